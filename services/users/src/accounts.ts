import {
  accountIsGone,
  assignments,
  badInput,
  clientError,
  markDeleted,
  parseArguments,
  requireViewer,
  sql,
  unauthenticated,
  write,
  type Context,
  type Transaction,
} from '@weft-blog/kit';
import { checkCredentials, type Account } from './credentials.js';
import type {
  MutationChangePasswordArgs,
  MutationSignUpArgs,
  MutationUpdateProfileArgs,
} from './generated/schema.js';
import { passwordArguments, profileArguments, signUpArguments } from './inputs.js';
import { hashPassword } from './passwords.js';
import { userTable, type UserRow } from './users.js';

export const newUsersTopic = 'users';

interface NewUser extends Pick<UserRow, 'username' | 'name' | 'email'> {
  passwordHash: string;
  isAdmin: boolean;
}

/** Undefined if the username is taken. */
export async function addUser(tx: Transaction, user: NewUser): Promise<Account | undefined> {
  const { username, name, email, passwordHash, isAdmin } = user;
  const [added] = await tx.query<{ id: string }>(sql`
    insert into users (username, name, email, password_hash, is_admin)
    values (${username}, ${name}, ${email}, ${passwordHash}, ${isAdmin})
    on conflict (lower(username)) do nothing returning id`);
  if (!added) return undefined;
  await tx.emit('user.created', [{ userId: added.id, username }]);
  await tx.announce([{ id: added.id, topics: [newUsersTopic] }]);
  return { id: added.id, isAdmin };
}

export async function signUp({ store }: Context, args: MutationSignUpArgs): Promise<Account> {
  const { password, ...profile } = parseArguments(signUpArguments, args).input;
  const user = { ...profile, passwordHash: await hashPassword(password), isAdmin: false };
  const account = await store.transaction((tx) => addUser(tx, user));
  if (account) return account;
  throw clientError('CONFLICT', 'That username is taken.', { field: 'input.username' });
}

export function updateProfile(context: Context, args: MutationUpdateProfileArgs): Promise<void> {
  return write(context, async (tx, { id }) => {
    const { input } = parseArguments(profileArguments, args);
    if (Object.keys(input).length === 0) return;
    const updated = await tx.query<{ userId: string; username: string }>(sql`
      update users set ${assignments(input)} where id = ${id} returning id as "userId", username`);
    await tx.emit('user.updated', updated);
  });
}

export function heartbeat(context: Context): Promise<unknown> {
  return write(context, (tx, { id }) =>
    tx.query(sql`update users set last_seen_at = now() where id = ${id}`),
  );
}

async function confirmPassword(
  context: Context,
  field: string,
  password: string,
): Promise<Account> {
  const user = await userTable.byId(context, requireViewer(context).id);
  if (!user) throw unauthenticated(accountIsGone);
  const account = await checkCredentials(context.store, user.username, password);
  if (account?.id !== user.id) throw badInput(field, 'is not your password');
  return account;
}

export async function changePassword(
  context: Context,
  args: MutationChangePasswordArgs,
): Promise<Account> {
  requireViewer(context);
  const { current, next } = parseArguments(passwordArguments, args);
  const account = await confirmPassword(context, 'current', current);
  const hash = await hashPassword(next);
  await write(context, (tx) =>
    tx.query(sql`update users set password_hash = ${hash} where id = ${account.id}`),
  );
  return account;
}

export async function deleteAccount(context: Context, password: string): Promise<string> {
  const { id } = await confirmPassword(context, 'password', password);
  await context.store.transaction(async (tx) => {
    await markDeleted(tx, 'user', id);
    const deleted = await tx.query<{ userId: string }>(sql`
      delete from users where id = ${id} returning id as "userId"`);
    await tx.emit('user.deleted', deleted);
  });
  return id;
}
