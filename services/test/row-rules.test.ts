// Each rule is tried through the gateway, and against the service that holds it.
import { readFileSync } from 'node:fs';
import { sql } from '@weft-blog/kit';
import { buildSchema } from 'graphql';
import { generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { beforeAll, describe, expect, it } from 'vitest';
import { bearer, rootFile } from './blog.js';
import { engines } from './databases.js';
import { entitiesQuery, newComment, newPost, newUser, useBlog } from './fixtures.js';

/** Every mutation that needs a token, by its service. */
const mutations = {
  users: [
    'updateProfile(input: {}) { id }',
    'changePassword(current: "a", next: "b") { token }',
    'deleteAccount(password: "a")',
    'follow(userId: 1) { id }',
    'unfollow(userId: 1) { id }',
    'heartbeat { id }',
    'markNotificationsRead { id }',
  ],
  posts: [
    'createPost(input: { title: "A", body: "B" }) { id }',
    'createPosts(inputs: []) { id }',
    'updatePost(id: 1, input: {}) { id }',
    'publishPost(id: 1) { id }',
    'deletePost(id: 1)',
    'likePost(id: 1) { id }',
    'unlikePost(id: 1) { id }',
  ],
  comments: [
    'createComment(input: { postId: 1, body: "B" }) { id }',
    'updateComment(id: 1, body: "B") { id }',
    'deleteComment(id: 1)',
  ],
  admin: ['reportPost(postId: 1, reason: "R")'],
};

it('lists every mutation here', () => {
  const schema = buildSchema(readFileSync(rootFile('services/api.graphql'), 'utf8'));
  const listed = Object.values(mutations).flatMap((fields) =>
    fields.map((field) => /\w+/.exec(field)[0]),
  );
  expect([...listed, 'signUp', 'logIn', 'resolveReport'].sort()).toEqual(
    Object.keys(schema.getMutationType().getFields()).sort(),
  );
});

describe.each(engines)('row rules on %s', (engine) => {
  const blog = useBlog({ engine, sample: false });
  const nobody = { at: (client) => client };
  let author, follower, admin, published, draft;
  beforeAll(async () => {
    [author, follower, admin] = await Promise.all(
      [false, false, true].map((isAdmin) => newUser(blog, { isAdmin })),
    );
    await follower.data(`mutation { follow(userId: ${author.id}) { id } }`);
    published = await newPost(author, { tags: ['shared'] });
    draft = await newPost(author, {
      title: 'Surprise',
      tags: ['shared', 'secret'],
      published: false,
    });
  });

  describe.each(['through the gateway', 'at the service'])('%s', (route) => {
    const direct = route === 'at the service';
    const via = (caller, service) => caller.at(direct ? blog.services[service] : blog);
    const code = async (caller, service, text) => (await via(caller, service).error(text))?.code;

    /** The fields that `service` adds to a user or a post. */
    async function extension(caller, service, key, selection) {
      const { __typename, id } = key;
      const { data, errors } = await via(caller, service).query(
        direct
          ? entitiesQuery(`... on ${__typename} { ${selection} }`)
          : `{ entity: ${__typename.toLowerCase()}(id: ${id}) { ${selection} } }`,
        direct ? { keys: [key] } : {},
      );
      return errors?.[0].extensions.code ?? (direct ? data._entities[0] : data.entity);
    }

    it('a draft exists for its author alone, on every path and in every count', async () => {
      const seenBy = async (caller) => ({
        ...(await via(caller, 'posts').data(`{
          post(id: ${draft}) { id }
          posts(where: { tag: { eq: "shared" } }) { id }
          byId: posts(where: { id: { eq: ${draft} } }) { id }
          search: posts(where: { search: "surprise" }) { id }
          negated: posts(where: { not: { published: true } }) { id }
          either: posts(where: { or: [{ published: false }, { title: { eq: "Surprise" } }] }) { id }
          tags { name postCount posts { id } }
        }`)),
        entity: await extension(caller, 'posts', { __typename: 'Post', id: draft }, 'id'),
        author: await extension(
          caller,
          'posts',
          { __typename: 'User', id: author.id },
          'posts(where: { tag: { eq: "shared" } }) { id } postCount(where: { published: false })',
        ),
        after: await code(caller, 'posts', `{ posts(after: ${draft}) { id } }`),
      });
      const [open, hidden] = [{ id: published }, { id: draft }];
      expect(await seenBy(author)).toEqual({
        ...{ post: hidden, entity: hidden, posts: [hidden, open], after: undefined },
        ...{ byId: [hidden], search: [hidden], negated: [hidden], either: [hidden] },
        tags: [
          { name: 'secret', postCount: 1, posts: [hidden] },
          { name: 'shared', postCount: 2, posts: [hidden, open] },
        ],
        author: { posts: [hidden, open], postCount: 1 },
      });
      for (const caller of [nobody, follower, admin]) {
        expect(await seenBy(caller)).toEqual({
          ...{ post: null, entity: null, posts: [open], after: 'BAD_USER_INPUT' },
          ...{ byId: [], search: [], negated: [], either: [] },
          tags: [{ name: 'shared', postCount: 1, posts: [open] }],
          author: { posts: [open], postCount: 0 },
        });
      }
    });

    it('a draft is in no feed', async () => {
      const key = { __typename: 'User', id: follower.id, followingIds: [author.id] };
      for (const caller of [author, follower]) {
        expect(await extension(caller, 'posts', key, 'feed(where: { tag: {} }) { id }')).toEqual({
          feed: [{ id: published }],
        });
      }
    });

    it('a draft is not found by any change from another, and takes no comment or report', async () => {
      for (const caller of [follower, admin]) {
        for (const field of mutations.posts.filter((field) => field.includes('id: 1'))) {
          expect(await code(caller, 'posts', `mutation { ${field.replace('1', draft)} }`)).toBe(
            'NOT_FOUND',
          );
        }
      }
      for (const service of ['comments', 'admin']) {
        const text = `mutation { ${mutations[service][0].replace('1', draft)} }`;
        for (const caller of [author, follower])
          expect(await code(caller, service, text)).toBe('NOT_FOUND');
      }
    });

    it('an email is for its user and administrators, and notifications for their user', async () => {
      const seenBy = async (caller) => {
        const fields = 'email notifications { __typename }';
        const { user, users, other } = await via(caller, 'users').data(`{
          user(id: ${author.id}) { ${fields} }
          users(where: { id: { eq: ${author.id} } }) { ${fields} }
          other: user(id: ${follower.id}) { following { ${fields} } }
        }`);
        const key = { __typename: 'User', id: author.id, loggedIn: true };
        expect([
          users[0],
          other.following[0],
          await extension(caller, 'users', key, fields),
        ]).toEqual([user, user, user]);
        return user;
      };
      expect(await seenBy(nobody)).toEqual({ email: null, notifications: null });
      expect(await seenBy(follower)).toEqual({ email: null, notifications: null });
      expect(await seenBy(admin)).toEqual({ email: author.email, notifications: null });
      expect(await seenBy(author)).toMatchObject({
        email: author.email,
        notifications: expect.arrayContaining([{ __typename: 'FollowNotification' }]),
      });
      const theirs = '{ me { notifications(after: 1) { id } } }';
      expect(await code(author, 'users', theirs)).toBeUndefined();
      expect(await code(follower, 'users', theirs)).toBe('BAD_USER_INPUT');
    });

    it('only the author edits, and an administrator may also delete', async () => {
      const post = await newPost(author);
      const comment = await newComment(author, post);
      const edits = [
        ['posts', `updatePost(id: ${post}, input: { title: "Mine" }) { id }`],
        ['posts', `publishPost(id: ${post}) { id }`],
        ['comments', `updateComment(id: ${comment}, body: "Mine") { id }`],
      ];
      const deletes = [
        ['comments', `deleteComment(id: ${comment})`],
        ['posts', `deletePost(id: ${post})`],
      ];
      for (const [caller, changes, expected] of [
        [follower, [...edits, ...deletes], 'FORBIDDEN'],
        [admin, edits, 'FORBIDDEN'],
        [author, edits, undefined],
        [admin, deletes, undefined],
      ]) {
        for (const [service, field] of changes) {
          expect(await code(caller, service, `mutation { ${field} }`), field).toBe(expected);
        }
      }
    });

    it('reports need the admin scope', async () => {
      const { reportPost: id } = await follower.data(
        `mutation { reportPost(postId: ${published}, reason: "R") }`,
      );
      const tries = async (caller) => [
        await code(caller, 'admin', '{ reports { id } }'),
        await code(caller, 'admin', `mutation { resolveReport(id: ${id}) { id } }`),
        await extension(
          caller,
          'admin',
          { __typename: 'Post', id: published },
          'reports(limit: 1) { id }',
        ),
      ];
      const refusals = (own) => Array(3).fill(direct ? own : 'UNAUTHORIZED_FIELD_OR_TYPE');
      expect(await tries(nobody)).toEqual(refusals('UNAUTHENTICATED'));
      expect(await tries(author)).toEqual(refusals('FORBIDDEN'));
      expect(await tries(admin)).toEqual([undefined, undefined, { reports: [{ id }] }]);
    });

    it('every other change needs a token', async () => {
      for (const [service, fields] of Object.entries(mutations)) {
        for (const field of fields) {
          expect(await code(nobody, service, `mutation { ${field} }`), field).toBe(
            'UNAUTHENTICATED',
          );
        }
      }
    });

    it('a token that does not verify is refused, not taken for none', async () => {
      const [{ key }] = await blog.services.users.sql(
        sql`select private_jwk as key from signing_key`,
      );
      const good = {
        sub: author.id,
        iss: 'weft-blog',
        aud: 'weft-blog',
        exp: Math.floor(Date.now() / 1000) + 3600,
      };
      const sign = (claims, by = key) =>
        new SignJWT({ ...good, ...claims }).setProtectedHeader({ alg: 'ES256' }).sign(by);
      const bad = [
        'nonsense',
        new UnsecuredJWT(good).encode(),
        await sign({ exp: 1_000_000 }),
        await sign({ iss: 'another' }),
        await sign({ aud: 'another' }),
        await sign({}, (await generateKeyPair('ES256')).privateKey),
      ];
      for (const client of direct ? Object.values(blog.services) : [blog]) {
        const status = async (token) =>
          (await client.post({ query: '{ __typename }' }, bearer(token))).status;
        expect(await status(await sign({}))).toBe(200);
        for (const token of bad) expect(await status(token)).toBe(401);
      }
    });
  });
});
