import {
  allOf,
  alphabetical,
  batched,
  booleanFilter,
  combinators,
  idFilter,
  isStorable,
  rangeFilter,
  sql,
  stringFilter,
  Table,
  type Condition,
  type Context,
} from '@weft-blog/kit';
import type { UserFilter, UserOrder } from './generated/schema.js';

export interface UserRow {
  id: string;
  username: string;
  name: string;
  email: string | null;
  avatar: string | null;
  bio: string | null;
  followerCount: number;
  createdAt: Date;
  lastSeenAt: Date | null;
  online: boolean;
  /** The caller has just given this user's password, and so sees what a token would show. */
  loggedIn?: boolean;
}

const isOnline = sql`users.last_seen_at > now() - interval '1 minute'`;

const filter: Condition<UserFilter> = allOf<UserFilter>({
  id: idFilter(sql`users.id`),
  username: stringFilter(sql`users.username`),
  name: stringFilter(sql`users.name`),
  createdAt: rangeFilter(sql`users.created_at`),
  online: booleanFilter(isOnline),
  ...combinators(() => filter),
});

export const userTable = new Table<UserRow, UserFilter, keyof UserOrder>({
  name: 'users',
  columns: () => sql`id, username, name, email, avatar, bio, follower_count as "followerCount",
    created_at as "createdAt", last_seen_at as "lastSeenAt", (${isOnline}) is true as online`,
  filter,
  sortKeys: {
    createdAt: sql`users.created_at`,
    username: alphabetical(sql`users.username`),
    name: alphabetical(sql`users.name`),
    followerCount: sql`users.follower_count`,
  },
  defaultOrder: { createdAt: 'DESC' },
});

const idsByUsername = batched<string>(async ({ store }, usernames) => {
  const rows = await store.query<{ wanted: string; id: string }>(sql`
    select wanted, id from unnest(${usernames.filter(isStorable)}::text[]) as wanted
    join users on lower(username) = lower(wanted)`);
  return new Map(rows.map(({ wanted, id }) => [wanted, id]));
});

export async function userNamed(context: Context, username: string): Promise<UserRow | null> {
  return userTable.byId(context, await idsByUsername(context, username));
}
