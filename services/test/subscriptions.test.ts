// That nothing was sent is shown by a later event, which arrives with none before it.
import { sql } from '@weft-blog/kit';
import { beforeAll, describe, expect, it } from 'vitest';
import { bearer } from './blog.js';
import { engines } from './databases.js';
import { newComment, newPost, newUser, signUp, useBlog } from './fixtures.js';
import { openStream, subscribe } from './streams.js';

describe.each(engines)('subscriptions on %s', (engine) => {
  const blog = useBlog({ engine, sample: false });
  let author, reader;
  beforeAll(async () => {
    [author, reader] = [await newUser(blog), await newUser(blog)];
  });

  it('userCreated gives each new account, without its email', async () => {
    const results = await subscribe(
      blog,
      'subscription { userCreated { username email postCount } }',
    );
    const { username } = await signUp(blog);
    await expect
      .poll(() => results)
      .toEqual([{ userCreated: { username, email: null, postCount: 0 } }]);
  });

  it('postPublished gives a post when it is published, and no draft even to its author', async () => {
    const all = await subscribe(
      blog,
      'subscription { postPublished { title author { name } } }',
      author.headers,
    );
    const some = await subscribe(
      blog,
      `subscription { postPublished(authorId: ${reader.id}) { title } }`,
    );
    const draft = await newPost(author, { title: 'Second', published: false });
    await newPost(author, { title: 'First' });
    await author.data(
      `mutation { a: publishPost(id: ${draft}) { id } b: publishPost(id: ${draft}) { id } }`,
    );
    await newPost(reader, { title: 'Third' });
    const by = ({ username }, title) => ({ postPublished: { title, author: { name: username } } });
    await expect
      .poll(() => all)
      .toEqual([by(author, 'First'), by(author, 'Second'), by(reader, 'Third')]);
    await expect.poll(() => some).toEqual([{ postPublished: { title: 'Third' } }]);
  });

  it('postPublished gives nothing for a transaction that fails as it commits', async () => {
    await blog.services.posts.sql(sql`
      alter table posts add unique (image) deferrable initially deferred`);
    const results = await subscribe(blog, 'subscription { postPublished { title tags { name } } }');
    const image = 'https://a.example/once.png';
    await newPost(author, { title: 'Kept', image, tags: ['a'] });
    await expect(newPost(author, { title: 'Lost', image })).rejects.toThrow(
      'INTERNAL_SERVER_ERROR',
    );
    await newPost(author, { title: 'Last' });
    await expect
      .poll(() => results)
      .toEqual([
        { postPublished: { title: 'Kept', tags: [{ name: 'a' }] } },
        { postPublished: { title: 'Last', tags: [] } },
      ]);
  });

  it("commentAdded gives one post's comments with their joins, however large", async () => {
    const [post, other] = [await newPost(author, { title: 'Watched' }), await newPost(author)];
    const results = await subscribe(
      blog,
      `subscription { commentAdded(postId: ${post}) { body author { name } post { title } } }`,
    );
    const body = '🧵'.repeat(20_000);
    await newComment(reader, other);
    await newComment(reader, post, { body });
    await expect
      .poll(() => results)
      .toEqual([
        { commentAdded: { body, author: { name: reader.username }, post: { title: 'Watched' } } },
      ]);
  });

  it.each(['the gateway', 'the service'])(
    'notificationReceived, at %s, gives each user their own',
    async (route) => {
      const endpoint = route === 'the gateway' ? blog : blog.services.users;
      const [one, other] = [await newUser(blog), await newUser(blog)];
      const text = 'subscription { notificationReceived { __typename actor { id } } }';
      const [forOne, forOther] = [
        await subscribe(endpoint, text, one.headers),
        await subscribe(endpoint, text, other.headers),
      ];
      const notice = (__typename, { id }) => ({
        notificationReceived: { __typename, actor: { id } },
      });
      await other.data(`mutation { likePost(id: ${await newPost(one)}) { id } }`);
      await expect.poll(() => forOne).toEqual([notice('LikeNotification', other)]);
      await one.data(`mutation { follow(userId: ${other.id}) { id } }`);
      await expect.poll(() => forOther).toEqual([notice('FollowNotification', one)]);

      const anonymous = openStream(endpoint, text);
      await expect
        .poll(() => anonymous[0]?.errors)
        .toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]);
    },
  );

  it('a service refuses a bad token, and says what is wrong with a bad document', async () => {
    const { users } = blog.services;
    const forged = openStream(users, 'subscription { userCreated { id } }', bearer('nonsense'));
    const broken = openStream(users, 'subscription {');
    await expect.poll(() => forged).toEqual([{ closed: 4403 }]);
    await expect
      .poll(() => broken)
      .toMatchObject([{ errors: [{ message: expect.stringContaining('Syntax Error') }] }]);
  });

  it('a live query follows who is online', async () => {
    const results = openStream(
      blog,
      'query @live { users(where: {online: true}) { name lastSeenAt } }',
    );
    await expect.poll(() => results).toEqual([{ users: [] }]);
    const { heartbeat } = await reader.data('mutation { heartbeat { name lastSeenAt } }');
    await expect.poll(() => results).toEqual([{ users: [] }, { users: [heartbeat] }]);
    await blog.services.users.sql(
      sql`update users set last_seen_at = last_seen_at - interval '61 s'`,
    );
    await expect
      .poll(() => results)
      .toEqual([{ users: [] }, { users: [heartbeat] }, { users: [] }]);
  });
});
