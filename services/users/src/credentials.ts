import { createHash } from 'node:crypto';
import { clientError, isStorable, sql, type Queryable } from '@weft-blog/kit';
import { passwordMatches } from './passwords.js';

export interface Account {
  id: string;
  isAdmin: boolean;
}

const maxAttempts = 10;

/** Counts before the password is checked, so that guesses sent all at once are limited too. */
async function countAttempt(db: Queryable, usernameHash: string): Promise<void> {
  await db.query(sql`delete from password_attempts where ends_at <= now()`);
  const [attempts] = await db.query<{ count: number; retryAfter: number }>(sql`
    insert into password_attempts values (${usernameHash}, 1, now() + interval '5 minutes')
    on conflict (username_hash) do update set count = password_attempts.count + 1
    returning count, ceil(extract(epoch from ends_at - now()))::int as "retryAfter"`);
  if (!attempts || attempts.count <= maxAttempts) return;
  const { retryAfter } = attempts;
  const message = `Too many attempts for this username. Try again in ${retryAfter} s.`;
  throw clientError('RATE_LIMITED', message, { retryAfter });
}

/** The account that these open, if any. Every check of a password comes through here. */
export async function checkCredentials(
  db: Queryable,
  username: string,
  password: string,
): Promise<Account | undefined> {
  const [user] = await db.query<Account & { username: string; passwordHash: string }>(sql`
    select id, username, is_admin as "isAdmin", password_hash as "passwordHash" from users
    where lower(username) = lower(${isStorable(username) ? username : null})`);
  // Every spelling that finds an account shares its count. Hashed, as it may be a mistyped password.
  const spelling = (user?.username ?? username).toLowerCase();
  const usernameHash = createHash('sha256').update(spelling).digest('hex');
  await countAttempt(db, usernameHash);
  if (!(await passwordMatches(password, user?.passwordHash))) return undefined;
  await db.query(sql`delete from password_attempts where username_hash = ${usernameHash}`);
  return user;
}
