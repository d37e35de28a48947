import { markDeleted, sql, type ListenersOf } from '@weft-blog/kit';
import { removePosts } from './writing.js';

export const listeners: ListenersOf<'posts'> = {
  async 'user.deleted'(tx, { userId }) {
    await markDeleted(tx, 'user', userId);
    await removePosts(tx, sql`author_id = ${userId}`);
    await tx.query(sql`delete from likes where user_id = ${userId}`);
  },
};
