import {
  allOf,
  booleanFilter,
  isDeleted,
  markDeleted,
  sql,
  Table,
  write,
  type Context,
  type ListenersOf,
  type Transaction,
} from '@weft-blog/kit';

export interface NotificationRow {
  id: string;
  kind: 'Follow' | 'Like' | 'Comment';
  actorId: string;
  postId: string | null;
  commentId: string | null;
  read: boolean;
  createdAt: Date;
}

export const notificationTable = new Table<NotificationRow, { read: boolean }, 'createdAt'>({
  name: 'notifications',
  columns: () => sql`id, kind, actor_id as "actorId", post_id as "postId",
    comment_id as "commentId", read, created_at as "createdAt"`,
  visible: (viewerId) => sql`notifications.recipient_id = ${viewerId}`,
  filter: allOf({ read: booleanFilter(sql`notifications.read`) }),
  sortKeys: { createdAt: sql`notifications.created_at` },
  defaultOrder: { createdAt: 'DESC' },
});

export const notificationsOf = notificationTable.listBy({
  on: (id) => sql`notifications.recipient_id = ${id}`,
});

export const notificationTopic = (userId: string): string => `notifications:${userId}`;

interface Notice extends Pick<NotificationRow, 'kind' | 'actorId'> {
  recipientId: string;
  postId?: string;
  commentId?: string;
}

export async function notify(tx: Transaction, notice: Notice): Promise<void> {
  const { kind, recipientId, actorId, postId = null, commentId = null } = notice;
  if (recipientId === actorId) return;
  if (postId && (await isDeleted(tx, 'post', postId))) return;
  if (commentId && (await isDeleted(tx, 'comment', commentId))) return;
  const [added] = await tx.query<{ id: string }>(sql`
    insert into notifications (recipient_id, actor_id, kind, post_id, comment_id)
    select recipient.id, actor.id, ${kind}, ${postId}, ${commentId}
    from users as recipient, users as actor
    where recipient.id = ${recipientId} and actor.id = ${actorId} for key share
    on conflict do nothing returning id`);
  if (added) await tx.announce([{ id: added.id, topics: [notificationTopic(recipientId)] }]);
}

export function markNotificationsRead(context: Context): Promise<unknown> {
  return write(context, (tx, { id }) =>
    tx.query(sql`update notifications set read = true where recipient_id = ${id} and not read`),
  );
}

export const listeners: ListenersOf<'users'> = {
  'post.liked': (tx, { postId, authorId, userId }) =>
    notify(tx, { kind: 'Like', recipientId: authorId, actorId: userId, postId }),

  async 'comment.created'(tx, { commentId, postId, authorId, postAuthorId, parentAuthorId }) {
    for (const recipientId of new Set([postAuthorId, parentAuthorId ?? postAuthorId])) {
      await notify(tx, { kind: 'Comment', recipientId, actorId: authorId, postId, commentId });
    }
  },

  async 'post.deleted'(tx, { postId }) {
    await markDeleted(tx, 'post', postId);
    await tx.query(sql`delete from notifications where post_id = ${postId}`);
  },

  async 'comment.deleted'(tx, { commentId }) {
    await markDeleted(tx, 'comment', commentId);
    await tx.query(sql`delete from notifications where comment_id = ${commentId}`);
  },
};
