import { sql } from '@weft-blog/kit';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { describe, expect, it } from 'vitest';
import { bearer, sampleLogins } from './blog.js';
import { engines } from './databases.js';
import {
  eventsDelivered,
  newComment,
  newPost,
  newUser,
  password,
  signUp,
  signUpInput,
  signUpMutation,
  times,
  unique,
  useBlog,
  withHeaders,
} from './fixtures.js';

const logIn = `mutation ($username: String!, $password: String!) {
  logIn(username: $username, password: $password) { token user { id email } }
}`;
const updateProfile =
  'mutation ($input: ProfileInput!) { updateProfile(input: $input) { name email avatar bio } }';

describe.each(engines)('accounts on %s', (engine) => {
  const administrator = { ADMIN_USERNAME: 'chief', ADMIN_PASSWORD: 'a long password' };
  const blog = useBlog({ engine, env: administrator });

  describe('signing up and logging in', () => {
    it('gives a token of 12 hours that verifies against the published keys', async () => {
      const input = signUpInput();
      const { token, expiresAt, user } = (await blog.data(signUpMutation, { input })).signUp;
      expect(user).toMatchObject({
        username: input.username,
        name: input.name,
        email: input.email,
      });
      const jwks = new URL('/.well-known/jwks.json', blog.services.users.url);
      const rules = { issuer: 'weft-blog', audience: 'weft-blog' };
      const { payload } = await jwtVerify(token, createRemoteJWKSet(jwks), rules);
      expect(payload.sub).toBe(user.id);
      expect(payload.scope).toBeUndefined();
      expect(payload.exp * 1000).toBe(Date.parse(expiresAt));
      expect(payload.exp - payload.iat).toBeCloseTo(12 * 60 * 60, -1);
      expect((await (await fetch(jwks)).json()).keys[0]).not.toHaveProperty('d');
      expect(await blog.data('{ me { id } }', {}, bearer(token))).toEqual({ me: { id: user.id } });

      const again = await blog.data(logIn, { username: input.username.toUpperCase(), password });
      expect(again.logIn.user).toEqual({ id: user.id, email: input.email });
      const [{ hash }] = await blog.services.users.sql(
        sql`select password_hash as hash from users where id = ${user.id}`,
      );
      expect(hash).toMatch(/^scrypt\$/);
    });

    it('gives a username to one of those who race for it, whatever its letter case', async () => {
      const name = unique('rival');
      const errors = await Promise.all(
        [name, name.toUpperCase()].map((username) =>
          blog.error(signUpMutation, { input: signUpInput({ username }) }),
        ),
      );
      expect(errors.filter(Boolean)).toMatchObject([{ code: 'CONFLICT', field: 'input.username' }]);
    });

    it.each([
      ['username', 'a'],
      ['username', 'a'.repeat(41)],
      ['username', 'two words'],
      ['username', 'line\n'],
      ['name', ' '],
      ['name', 'x'.repeat(101)],
      ['name', 'nul\0'],
      ['email', 'nobody'],
      ['email', `${'x'.repeat(250)}@a.bc`],
      ['password', '1234567'],
      ['password', 'x'.repeat(201)],
    ])('refuses a bad %s (%#), and adds nobody', async (field, value) => {
      const count = () => blog.services.users.sql(sql`select count(*) from users`);
      const before = await count();
      const error = await blog.error(signUpMutation, { input: signUpInput({ [field]: value }) });
      expect(error).toMatchObject({ code: 'BAD_USER_INPUT', field: `input.${field}` });
      expect(await count()).toEqual(before);
    });

    it('says the same of a wrong password and an unknown username', async () => {
      const wrong = await blog.query(logIn, { username: sampleLogins.user, password: 'wrong' });
      expect(wrong.errors[0].extensions.code).toBe('UNAUTHENTICATED');
      expect(await blog.query(logIn, { username: 'no\0body', password: 'wrong' })).toEqual(wrong);
    });

    it('stops after 10 guesses, even if they come at once, until the window ends', async () => {
      const { users } = blog.services;
      const attempt = (username, guess) => blog.error(logIn, { username, password: guess });
      await attempt('barnaby', 'wrong');
      // Spares the hashing of seven more guesses.
      await users.sql(sql`update password_attempts set count = 8`);
      const errors = await Promise.all(
        ['barnaby', 'Barnaby', 'BARNABY', 'barnabY', 'bArnaby'].map((name) =>
          attempt(name, 'wrong'),
        ),
      );
      expect(errors.filter(({ code }) => code === 'UNAUTHENTICATED')).toHaveLength(2);
      const refusal = await attempt('barnaby', sampleLogins.password);
      expect(refusal.code).toBe('RATE_LIMITED');
      expect(refusal.retryAfter).toBeLessThanOrEqual(300);
      expect(await attempt(sampleLogins.user, sampleLogins.password)).toBeUndefined();

      await users.sql(sql`update password_attempts set ends_at = now() - interval '1 second'`);
      expect(await attempt('barnaby', sampleLogins.password)).toBeUndefined();
    });

    it.each([
      [administrator.ADMIN_USERNAME, administrator.ADMIN_PASSWORD],
      [sampleLogins.administrator, sampleLogins.password],
    ])('gives %s the admin scope', async (username, secret) => {
      const { token } = (await blog.data(logIn, { username, password: secret })).logIn;
      expect((await blog.data('{ reports { id } }', {}, bearer(token))).reports).toHaveLength(2);
    });

    it('changes a password for one who knows it', async () => {
      const { username, data, error } = await signUp(blog);
      const change = `mutation ($current: String!, $next: String!) {
        changePassword(current: $current, next: $next) { user { username } }
      }`;
      const next = 'battery staple';
      expect(await error(change, { current: 'wrong', next })).toMatchObject({ field: 'current' });
      expect(await error(change, { current: password, next: 'x' })).toMatchObject({
        field: 'next',
      });
      expect((await data(change, { current: password, next })).changePassword.user).toEqual({
        username,
      });
      expect((await blog.error(logIn, { username, password })).code).toBe('UNAUTHENTICATED');
      expect(await blog.error(logIn, { username, password: next })).toBeUndefined();
    });
  });

  describe('profiles', () => {
    it('keeps an absent field, and clears avatar or bio with null', async () => {
      const user = await newUser(blog);
      const update = async (input) => (await user.data(updateProfile, { input })).updateProfile;
      const profile = {
        name: '🧵'.repeat(100),
        email: 'a@b.example',
        avatar: 'https://b.example/a',
        bio: 'Hi',
      };
      expect(await update(profile)).toEqual(profile);
      expect(await update({})).toEqual(profile);
      expect(await update({ bio: null })).toEqual({ ...profile, bio: null });
      expect(await update({ avatar: null })).toEqual({ ...profile, bio: null, avatar: null });
    });

    it.each([
      ['name', null],
      ['email', null],
      ['email', 'a@b'],
      ['avatar', 'javascript:alert(1)'],
      ['avatar', `https://a.example/${'x'.repeat(2000)}`],
      ['bio', 'x'.repeat(1001)],
      ['bio', '\ud800'],
    ])('refuses a bad %s (%#), and changes nothing', async (field, value) => {
      const user = await newUser(blog);
      const error = await user.error(updateProfile, { input: { name: 'Changed', [field]: value } });
      expect(error).toMatchObject({ code: 'BAD_USER_INPUT', field: `input.${field}` });
      expect((await user.data('{ me { name } }')).me.name).toBe(user.username);
    });

    it('shows a user as online for a minute after a heartbeat', async () => {
      const user = await newUser(blog);
      const online = async () =>
        (await blog.data('{ users(where: { online: true }) { id } }')).users;
      const { heartbeat } = await user.data('mutation { heartbeat { online lastSeenAt } }');
      expect(heartbeat).toEqual({ online: true, lastSeenAt: expect.any(String) });
      expect(await online()).toEqual([{ id: user.id }]);
      await blog.services.users.sql(
        sql`update users set last_seen_at = last_seen_at - interval '61 s'`,
      );
      expect(await online()).toEqual([]);
    });
  });

  describe('follows', () => {
    const counts = async ({ id }) =>
      (await blog.data(`{ user(id: ${id}) { followerCount followingCount followers { id } } }`))
        .user;

    it('fill the feed, and may be given or taken back twice', async () => {
      const [reader, writer] = [await newUser(blog), await newUser(blog)];
      const post = await newPost(writer);
      const feed = async () => (await reader.data('{ me { feed { id } } }')).me.feed;
      for (const [change, followerCount, expected] of [
        ['follow', 1, [{ id: post }]],
        ['follow', 1, [{ id: post }]],
        ['unfollow', 0, []],
        ['unfollow', 0, []],
      ]) {
        const data = await reader.data(
          `mutation { ${change}(userId: ${writer.id}) { followerCount } }`,
        );
        expect(data[change]).toEqual({ followerCount });
        expect(await feed()).toEqual(expected);
      }
      expect(await reader.error(`mutation { follow(userId: ${reader.id}) { id } }`)).toMatchObject({
        code: 'BAD_USER_INPUT',
        field: 'userId',
      });
    });

    it('keep their counts when all follow each other twice at once', async () => {
      const people = await Promise.all(times(4, () => newUser(blog)));
      const everyPair = (change) =>
        people.flatMap((user) =>
          people
            .filter((other) => other !== user)
            .map((other) =>
              user.data(`mutation ($id: ID!) { ${change}(userId: $id) { id } }`, { id: other.id }),
            ),
        );
      await Promise.all([...everyPair('follow'), ...everyPair('follow')]);
      for (const user of people) {
        expect(await counts(user)).toMatchObject({ followerCount: 3, followingCount: 3 });
      }
      await Promise.all([
        ...everyPair('unfollow'),
        ...everyPair('follow'),
        ...everyPair('unfollow'),
      ]);
      for (const user of people) {
        const { followerCount, followers } = await counts(user);
        expect(followerCount).toBe(followers.length);
      }
    });
  });

  describe('notifications', () => {
    const notificationsOf = async (user, args = 'limit: 20') => {
      await eventsDelivered(blog);
      const { me } = await user.data(`{ me { notifications(${args}) {
        __typename read actor { id }
        ... on LikeNotification { post { title } } ... on CommentNotification { comment { body } }
      } } }`);
      return me.notifications;
    };

    it('tell of follows, likes, comments and replies, once each and never of oneself', async () => {
      const [author, reader] = [await newUser(blog), await newUser(blog)];
      const post = await newPost(author, { title: 'Liked' });
      const like = `mutation { likePost(id: ${post}) { id } }`;
      await reader.data(`mutation { follow(userId: ${author.id}) { id } }`);
      for (const text of [like, like.replace('like', 'unlike'), like]) await reader.data(text);
      await author.data(like);
      await eventsDelivered(blog);
      const parentId = await newComment(reader, post, { body: 'First' });
      await newComment(author, post, { body: 'Reply', parentId });

      const by = ({ id }) => ({ read: false, actor: { id } });
      expect(await notificationsOf(author)).toEqual([
        { __typename: 'CommentNotification', ...by(reader), comment: { body: 'First' } },
        { __typename: 'LikeNotification', ...by(reader), post: { title: 'Liked' } },
        { __typename: 'FollowNotification', ...by(reader) },
      ]);
      await author.data('mutation { markNotificationsRead { id } }');
      expect(await notificationsOf(author, 'unreadOnly: true')).toEqual([]);
      expect(await notificationsOf(reader, 'unreadOnly: true')).toEqual([
        { __typename: 'CommentNotification', ...by(author), comment: { body: 'Reply' } },
      ]);

      await author.data(`mutation { deletePost(id: ${post}) }`);
      expect(await notificationsOf(author)).toMatchObject([
        { __typename: 'FollowNotification', read: true },
      ]);
      expect(await notificationsOf(reader)).toEqual([]);
    });
  });

  describe('a deleted account', () => {
    const deleteAccount = `mutation { deleteAccount(password: "${password}") }`;

    it('takes its posts, comments, likes and follows, and its token writes nothing more', async () => {
      const [leaver, other] = [await signUp(blog), await newUser(blog)];
      const [own, kept] = [await newPost(leaver), await newPost(other)];
      await newPost(leaver, { published: false });
      const onOwn = await newComment(other, own);
      const reply = await newComment(other, kept, { parentId: await newComment(leaver, kept) });
      await leaver.data(`mutation {
        likePost(id: ${kept}) { id } follow(userId: ${other.id}) { id } reportPost(postId: ${kept}, reason: "No")
      }`);
      await other.data(`mutation { follow(userId: ${leaver.id}) { id } }`);

      expect(await leaver.error('mutation { deleteAccount(password: "wrong") }')).toMatchObject({
        field: 'password',
      });
      expect(await leaver.data(deleteAccount)).toEqual({ deleteAccount: leaver.id });
      await eventsDelivered(blog);

      const admin = withHeaders(blog, await blog.as(37, { isAdmin: true }));
      expect(
        await admin.data(`{
          gone: user(id: ${leaver.id}) { id } own: post(id: ${own}) { id } comment(id: ${onOwn}) { id }
          post(id: ${kept}) { likeCount comments { id parent { id } } reports { reporter { id } } }
          user(id: ${other.id}) { followerCount followingCount }
        }`),
      ).toEqual({
        ...{ gone: null, own: null, comment: null },
        post: {
          likeCount: 0,
          comments: [{ id: reply, parent: null }],
          reports: [{ reporter: null }],
        },
        user: { followerCount: 0, followingCount: 0 },
      });
      expect(await leaver.data('{ me { id } posts(where: { published: false }) { id } }')).toEqual({
        me: null,
        posts: [],
      });
      for (const write of [
        'heartbeat { id }',
        'createPost(input: { title: "A", body: "B" }) { id }',
        `createComment(input: { postId: ${kept}, body: "B" }) { id }`,
        `reportPost(postId: ${kept}, reason: "B")`,
      ]) {
        expect(await leaver.error(`mutation { ${write} }`)).toMatchObject({
          code: 'UNAUTHENTICATED',
        });
      }
    });

    it('leaves nothing of what it wrote while it was being deleted', async () => {
      const leaver = await signUp(blog);
      const writeUntilRefused = async (write) => {
        for (;;) {
          const error = await leaver.error(`mutation { ${write} { id } }`);
          if (error) return error.code;
        }
      };
      const [, ...codes] = await Promise.all([
        leaver.data(deleteAccount),
        writeUntilRefused('createPost(input: { title: "A", body: "B" })'),
        writeUntilRefused('createComment(input: { postId: 1, body: "B" })'),
      ]);
      expect(codes).toEqual(['UNAUTHENTICATED', 'UNAUTHENTICATED']);
      const where = `where: { author: { eq: ${leaver.id} } }`;
      expect(
        await blog.data(`{ posts(${where}) { id } post(id: 1) { commentCount(${where}) } }`),
      ).toEqual({
        posts: [],
        post: { commentCount: 0 },
      });
    });

    it("reads no more as an administrator, if it was one's", async () => {
      const leaver = await signUp(blog);
      const admin = withHeaders(blog, await blog.as(leaver.id, { isAdmin: true }));
      const reads = ['{ reports { id } }', '{ user(id: 1) { email } }'];
      for (const text of reads) expect(await admin.error(text)).toBeUndefined();
      await leaver.data(deleteAccount);
      await eventsDelivered(blog);
      for (const text of reads)
        expect(await admin.error(text)).toMatchObject({ code: 'UNAUTHENTICATED' });
    });
  });
});
