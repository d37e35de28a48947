// What the blog's test files share: one started blog, and people and posts to act on.
import { sql } from '@weft-blog/kit';
import { beforeAll, expect } from 'vitest';
import { startBlog } from './blog.js';

/** A blog that lasts for the enclosing `describe`. Takes `startBlog`'s options. */
export function useBlog(options?) {
  const blog = {};
  beforeAll(async () => Object.assign(blog, await startBlog(options)).close);
  return blog;
}

let made = 0;
export const unique = (prefix) => `${prefix}${++made}`;
export const ids = (rows) => rows.map(({ id }) => id);
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The caller's view of one endpoint: `data`, `error` and `query` with their token. */
export function withHeaders(client, headers) {
  const bound = (method) => (text, variables?) => client[method](text, variables, headers);
  return { headers, data: bound('data'), error: bound('error'), query: bound('query') };
}

/** A user with no password, which saves hashing one. `at(service)` calls that service directly. */
export async function newUser(blog, { isAdmin = false } = {}) {
  const username = unique('tester');
  const email = `${username}@test.example`;
  const [{ id }] = await blog.services.users.sql(sql`
    insert into users (username, name, email, password_hash, is_admin)
    values (${username}, ${username}, ${email}, '', ${isAdmin}) returning id`);
  const headers = await blog.as(id, { isAdmin });
  const at = (service) => withHeaders(service, headers);
  return { id, username, email, at, ...at(blog) };
}

export const password = 'correct horse';
export const signUpMutation = `mutation ($input: SignUpInput!) {
  signUp(input: $input) { token expiresAt user { id username name email } }
}`;

export function signUpInput(fields = {}) {
  const username = unique('member');
  return { username, name: 'A Member', email: `${username}@test.example`, password, ...fields };
}

/** A user who has a password. */
export async function signUp(client, fields?) {
  const { token, user } = (await client.data(signUpMutation, { input: signUpInput(fields) }))
    .signUp;
  const at = (other) => withHeaders(other, { authorization: `Bearer ${token}` });
  return { ...user, token, at, ...at(client) };
}

export async function newPost(caller, fields = {}) {
  const input = { title: unique('Post '), body: 'Some words.', ...fields };
  const text = 'mutation ($input: PostInput!) { createPost(input: $input) { id } }';
  return (await caller.data(text, { input })).createPost.id;
}

export const commentMutation =
  'mutation ($input: CommentInput!) { createComment(input: $input) { id } }';

export async function newComment(caller, postId, fields = {}) {
  const input = { postId, body: 'A remark.', ...fields };
  return (await caller.data(commentMutation, { input })).createComment.id;
}

export const entitiesQuery = (selection) =>
  `query ($keys: [_Any!]!) { _entities(representations: $keys) { ${selection} } }`;

/** Waits until the services have taken all of each other's events. Senders go in causal order. */
export async function eventsDelivered(blog) {
  const waiting = sql`select body from outbox where receiver not like 'http%'`;
  for (const service of Object.values(blog.services)) {
    await expect.poll(() => service.sql(waiting), { timeout: 40_000 }).toEqual([]);
  }
}
