import { markDeleted, sql, type ListenersOf } from '@weft-blog/kit';
import { removeComments } from './writing.js';

export const listeners: ListenersOf<'comments'> = {
  async 'user.deleted'(tx, { userId }) {
    await markDeleted(tx, 'user', userId);
    await removeComments(tx, sql`author_id = ${userId}`);
  },
  async 'post.deleted'(tx, { postId }) {
    await markDeleted(tx, 'post', postId);
    await removeComments(tx, sql`post_id = ${postId}`);
  },
};
