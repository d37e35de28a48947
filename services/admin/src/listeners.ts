import { markDeleted, sql, type ListenersOf } from '@weft-blog/kit';

export const listeners: ListenersOf<'admin'> = {
  async 'user.deleted'(tx, { userId }) {
    await markDeleted(tx, 'user', userId);
    await tx.query(sql`update reports set reporter_id = null where reporter_id = ${userId}`);
  },
  async 'post.deleted'(tx, { postId }) {
    await markDeleted(tx, 'post', postId);
    await tx.query(sql`delete from reports where post_id = ${postId}`);
  },
};
