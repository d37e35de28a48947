import { createClient } from 'graphql-sse';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { serveProject } from '../../gateway/test/process.js';
import { listen } from '../../gateway/test/subgraphs.js';
import { blogClient, readmeQuery, rootFile, startBlog } from './blog.js';

/** `weft serve` with the blog's own supergraph.yaml and weft.yaml. */
async function serveBlog(urls, ...flags) {
  for (const [name, url] of Object.entries(urls)) vi.stubEnv(name, url);
  const args = ['--supergraph', 'supergraph.yaml', ...flags];
  const weft = await serveProject({ folder: rootFile('') }, args);
  return { ...blogClient(weft.url), close: weft.close };
}

async function twoEvents(url, query) {
  const client = createClient({ url, retryAttempts: 0 });
  onTestFinished(() => client.dispose());
  const events = client.iterate({ query });
  return [(await events.next()).value, (await events.next()).value];
}

/** Stands at the address of each mocked service. */
let absent;
const calls = [];
beforeAll(async () => {
  absent = await listen((request, response) => {
    calls.push(request.url);
    response.writeHead(503).end();
  });
  return absent.close;
});

describe('weft serve --mock', () => {
  let weft;
  const start = () => {
    const names = ['USERS_URL', 'POSTS_URL', 'COMMENTS_URL', 'ADMIN_URL'];
    return serveBlog(Object.fromEntries(names.map((name) => [name, absent.url])), '--mock');
  };
  beforeAll(async () => void (weft = await start()));
  afterAll(() => weft?.close());

  test('answers across subgraphs with no service, within each limit', async () => {
    const { posts } = await weft.data(readmeQuery);
    expect(posts.map(({ comments }) => comments.length)).toEqual(Array(20).fill(3));
    const sized = 'query ($n: Int!) { users(limit: $n) { posts(limit: $n) { id } } }';
    const { users } = await weft.data(sized, { n: 7 });
    expect(users.map((user) => user.posts.length)).toEqual(Array(7).fill(7));
    expect(calls).not.toContain('/graphql');
  });

  test('gives values that fit their type and name, custom scalars too', async () => {
    const { me } = await weft.data('{ me { name email avatar createdAt online followerCount } }');
    expect(me).toEqual({
      name: expect.stringMatching(/^[A-Z]\w+ [A-Z]\w+$/),
      email: expect.stringMatching(/^[\w.]+@example\.com$/),
      avatar: expect.stringMatching(/^https:\/\//),
      createdAt: new Date(me.createdAt).toISOString(),
      online: expect.any(Boolean),
      followerCount: expect.toSatisfy(Number.isInteger),
    });
  });

  test('gives an entity the same values on every path', async () => {
    const user = 'id username name email postCount comments(limit: 2) { id body }';
    const { posts } = await weft.data(
      `{ posts(limit: 2) { author { ${user} } comments(limit: 2) { author { ${user} } } } }`,
    );
    for (const { author } of posts.flatMap((post) => [post, ...post.comments])) {
      const [comment] = author.comments;
      const found = await weft.data(`{
        byId: user(id: "${author.id}") { ${user} }
        byName: user(username: "${author.username}") { ${user} }
        comment(id: "${comment.id}") { id body }
      }`);
      expect(found).toEqual({ byId: author, byName: author, comment });
    }
  });

  test('gives each type of an interface, with its joins', async () => {
    const { me } = await weft.data(`{ me { notifications(limit: 12) {
      __typename ... on LikeNotification { post { title } }
    } } }`);
    const types = new Set(me.notifications.map(({ __typename }) => __typename));
    expect(types.size).toBe(3);
    expect(me.notifications).toContainEqual({
      __typename: 'LikeNotification',
      post: { title: expect.any(String) },
    });
  });

  test('answers a mutation with its input', async () => {
    const { post } = await weft.data('{ post(id: 5) { id title } }');
    const { createComment } = await weft.data(
      'mutation { createComment(input: { postId: "5", body: "Hi" }) { body post { id title } } }',
    );
    expect(createComment).toEqual({ body: 'Hi', post });
  });

  test('sends events to a subscription', async () => {
    const { post } = await weft.data('{ post(id: 5) { title } }');
    const query = 'subscription { commentAdded(postId: 5) { id post { title } } }';
    const events = await twoEvents(weft.url, query);
    const event = { data: { commentAdded: { id: expect.any(String), post } } };
    expect(events).toEqual([event, event]);
    expect(events[0]).not.toEqual(events[1]);
  });

  test("keeps the gateway's access rules", async () => {
    expect(await weft.error('{ reports { id } }')).toMatchObject({
      code: 'UNAUTHORIZED_FIELD_OR_TYPE',
    });
  });

  test('gives the same values after a restart', async () => {
    const before = await weft.data(readmeQuery);
    await weft.close();
    weft = await start();
    expect(await weft.data(readmeQuery)).toEqual(before);
  });
});

describe('weft serve --mock comments', () => {
  let blog, weft;
  const start = () => {
    const urls = Object.entries(blog.env).filter(([name]) =>
      /^(USERS|POSTS|ADMIN)_URL$/.test(name),
    );
    return serveBlog(
      { ...Object.fromEntries(urls), COMMENTS_URL: absent.url },
      '--mock',
      'comments',
    );
  };
  beforeAll(async () => {
    blog = await startBlog({ gateway: false, only: ['users', 'posts'] });
    weft = await start();
  });
  afterAll(() => Promise.all([weft?.close(), blog?.close()]));

  test('gives real posts mocked comments, by real users', async () => {
    const { posts } = await weft.data(readmeQuery);
    expect({ posts }).toMatchObject(
      await blog.services.posts.data('{ posts(limit: 20) { title } }'),
    );
    const { users } = await blog.services.users.data('{ users(limit: 100) { username avatar } }');
    const comments = posts.flatMap((post) => post.comments);
    expect(comments).toHaveLength(60);
    for (const { author } of comments) expect(users).toContainEqual(author);
    expect(calls).not.toContain('/graphql');
  });

  test('joins a mocked mutation and subscription to the real post', async () => {
    const { post } = await blog.services.posts.data('{ post(id: 120) { title } }');
    const { createComment } = await weft.data(
      'mutation { createComment(input: { postId: 120, body: "Hi" }) { body post { title } } }',
    );
    expect(createComment).toEqual({ body: 'Hi', post });
    const query = 'subscription { commentAdded(postId: 120) { post { title } author { name } } }';
    const event = { data: { commentAdded: { post, author: { name: expect.any(String) } } } };
    expect(await twoEvents(weft.url, query)).toEqual([event, event]);
  });

  test('gives the same values after a restart', async () => {
    const before = await weft.data(readmeQuery);
    await weft.close();
    weft = await start();
    expect(await weft.data(readmeQuery)).toEqual(before);
  });
});
