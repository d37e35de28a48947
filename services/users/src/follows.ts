import {
  badInput,
  batched,
  idOrNull,
  notFound,
  sql,
  write,
  type Context,
  type Queryable,
  type Relation,
} from '@weft-blog/kit';
import { notify } from './notifications.js';
import { userTable } from './users.js';

export const followersOf = userTable.listBy({
  on: (id) => sql`users.id in (select follower_id from follows where followed_id = ${id})`,
});

const followed: Relation = {
  on: (id) => sql`users.id in (select followed_id from follows where follower_id = ${id})`,
};
export const followedBy = userTable.listBy(followed);
export const countFollowedBy = userTable.countBy(followed);

export const idsFollowedBy = batched<string[]>(async ({ store }, ids) => {
  const rows = await store.query<{ id: string; ids: string[] }>(sql`
    select follower_id as id, array_agg(followed_id::text order by followed_id) as ids
    from follows where follower_id = any(${ids}) group by follower_id`);
  return new Map(rows.map((row) => [row.id, row.ids]));
});

/** Also holds off that user's deletion until the transaction ends. */
async function requireUser(tx: Queryable, id: string): Promise<void> {
  const rows = await tx.query(sql`select from users where id = ${idOrNull(id)} for key share`);
  if (rows.length === 0) throw notFound('user');
}

export function follow(context: Context, followedId: string): Promise<void> {
  return write(context, async (tx, { id: followerId }) => {
    if (followedId === followerId) throw badInput('userId', 'must not be your own');
    await requireUser(tx, followedId);
    const added = await tx.query(sql`
      insert into follows values (${followerId}, ${followedId}) on conflict do nothing returning 1`);
    if (added.length === 0) return;
    await notify(tx, { kind: 'Follow', recipientId: followedId, actorId: followerId });
    await tx.emit('user.followed', [{ followerId, followedId }]);
  });
}

export function unfollow(context: Context, followedId: string): Promise<void> {
  return write(context, async (tx, { id: followerId }) => {
    await requireUser(tx, followedId);
    const removed = await tx.query(sql`
      delete from follows where follower_id = ${followerId} and followed_id = ${followedId}
      returning 1`);
    if (removed.length > 0) await tx.emit('user.unfollowed', [{ followerId, followedId }]);
  });
}
