import { readFileSync } from 'node:fs';
import { ApolloGateway, IntrospectAndCompose, RemoteGraphQLDataSource } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { buildSchema, getIntrospectionQuery, parse, validate } from 'graphql';
import { beforeAll, describe, expect, it } from 'vitest';
import { generatedFiles } from '../dev/scripts/generated-files.js';
import { blogClient, readmeQuery, rootFile } from './blog.js';
import { entitiesQuery, times, useBlog } from './fixtures.js';

const blog = useBlog();
const fetchCount = () =>
  Object.values(blog.services).flatMap(({ paths }) => paths.filter((path) => path === '/graphql'))
    .length;

it("answers the README's query in at most 4 fetches", async () => {
  const before = fetchCount();
  const { posts } = await blog.data(readmeQuery);
  expect(fetchCount() - before).toBeLessThanOrEqual(4);
  const person = { username: expect.any(String), avatar: expect.any(String) };
  expect(posts).toEqual(
    times(20, () => ({
      title: expect.any(String),
      tags: times(2, () => ({ name: expect.any(String) })),
      author: person,
      comments: times(3, () => ({ body: expect.any(String), author: person })),
    })),
  );
});

it('has committed what `npm run generate -w services/dev` writes', async () => {
  for (const { path, text } of await generatedFiles()) {
    expect(readFileSync(path, 'utf8'), path).toBe(text);
  }
});

it('has examples that are valid', () => {
  const directives = 'directive @live on QUERY directive @defer on INLINE_FRAGMENT';
  const schema = buildSchema(readFileSync(rootFile('services/api.graphql'), 'utf8') + directives);
  expect(validate(schema, parse(readFileSync(rootFile('examples.graphql'), 'utf8')))).toEqual([]);
});

describe('the cost limit', () => {
  it.each([
    '{ posts(limit: 100) { tags { name } author { name } comments(limit: 100) { author { name } } } }',
    '{ posts { comments { author { name } replies { author { name } } } } }',
    '{ users { followers { name } posts { tags { name } comments { author { name } } } } }',
  ])('admits %s', async (text) => {
    expect(await blog.error(text)).toBeUndefined();
  });

  it('refuses five nested lists of 100 before any fetch, literal or variable', async () => {
    const nested = (size) =>
      `{ users(limit: ${size}) { followers(limit: ${size}) { posts(limit: ${size}) { comments(limit: ${size}) { replies(limit: ${size}) { id } } } } } }`;
    const before = fetchCount();
    const refusal = { code: 'COST_ESTIMATED_TOO_EXPENSIVE' };
    expect(await blog.error(nested(100))).toMatchObject(refusal);
    expect(await blog.error(`query ($n: Int!) ${nested('$n')}`, { n: 100 })).toMatchObject(refusal);
    expect(fetchCount()).toBe(before);
  });

  it('has a counterpart in the service, for a caller who goes round the gateway', async () => {
    const keys = times(4000, () => ({
      __typename: 'User',
      id: '2',
      followingIds: times(36, String),
    }));
    const text = entitiesQuery('... on User { feed(limit: 30) { id } }');
    expect(await blog.services.posts.error(text, { keys })).toMatchObject({ field: 'limit' });
  });
});

describe('the subgraph specification', () => {
  it.each(['users', 'posts', 'comments', 'admin'])('%s serves its own schema', async (name) => {
    const { _service } = await blog.services[name].data('{ _service { sdl } }');
    expect(_service.sdl).toMatch(/@link\(url: "https:\/\/specs.apollo.dev\/federation\/v2.9"/);
    expect(_service.sdl).toMatch(/type Post\s+@key\(fields: "id"/);
    expect(await blog.services[name].error(getIntrospectionQuery())).toBeUndefined();
  });

  it.each([
    ['users', 'User'],
    ['posts', 'Post'],
    ['comments', 'Comment'],
  ])('%s answers for each %s in its position, with null for a miss', async (name, __typename) => {
    const keys = ['3', '999999', '1', 'x', '3', null, undefined, {}, '2'].map((id) => ({
      __typename,
      id,
    }));
    const text = entitiesQuery(`... on ${__typename} { id }`);
    const { _entities } = await blog.services[name].data(text, { keys });
    expect(_entities.map((entity) => entity && entity.id)).toEqual([
      '3',
      null,
      '1',
      null,
      '3',
      null,
      null,
      null,
      '2',
    ]);
    expect(await blog.services[name].data(text, { keys: [] })).toEqual({ _entities: [] });
  });

  it.each([
    ['posts', 'User', 'posts'],
    ['comments', 'User', 'comments'],
    ['comments', 'Post', 'comments'],
    ['admin', 'Post', 'reports'],
  ])(
    '%s extends %s with %s, and gives null for a malformed key',
    async (name, __typename, field) => {
      const keys = [undefined, '999999', 'x'].map((id) => ({ __typename, id }));
      const text = entitiesQuery(`... on ${__typename} { ${field} { id } }`);
      const { _entities } = await blog.services[name].data(
        text,
        { keys },
        await blog.as(37, { isAdmin: true }),
      );
      expect(_entities).toEqual([null, { [field]: [] }, null]);
    },
  );

  it('takes several types in one request, and refuses one that it does not know', async () => {
    const { comments } = blog.services;
    const text = entitiesQuery('__typename');
    const keys = ['Post', 'Comment', 'User'].map((__typename) => ({ __typename, id: '1' }));
    expect((await comments.data(text, { keys }))._entities).toEqual(
      keys.map(({ __typename }) => ({ __typename })),
    );
    for (const key of [{ __typename: 'Tag', id: '1' }, { id: '1' }, 'Post']) {
      expect(await comments.error(text, { keys: [key] })).toMatchObject({ code: 'BAD_USER_INPUT' });
    }
  });

  it.each([
    ['malformed JSON', '{"query":', 400],
    ['no query', '{}', 400],
    ['a syntax error', '{"query":"{"}', 400],
    ['an unknown field', '{"query":"{ nothing }"}', 400],
    ['a document nested too deeply to parse', JSON.stringify({ query: '{a'.repeat(20_000) }), 400],
  ])('refuses %s without a stack trace', async (_, body, status) => {
    const response = await blog.services.posts.post(body);
    expect(response.status).toBe(status);
    const text = await response.text();
    expect(JSON.parse(text).errors).toHaveLength(1);
    expect(text).not.toMatch(/node_modules|stacktrace/);
  });
});

describe('the unmodified Apollo Gateway over users, posts and comments', () => {
  let apollo;
  beforeAll(async () => {
    const subgraphs = ['users', 'posts', 'comments'].map((name) => ({
      name,
      url: blog.services[name].url,
    }));
    const gateway = new ApolloGateway({
      supergraphSdl: new IntrospectAndCompose({ subgraphs }),
      buildService: ({ url }) =>
        Object.assign(new RemoteGraphQLDataSource({ url }), {
          willSendRequest({ request, context: { authorization } }) {
            if (authorization) request.http.headers.set('authorization', authorization);
          },
        }),
    });
    const server = new ApolloServer({ gateway, stopOnTerminationSignals: false });
    const { url } = await startStandaloneServer(server, {
      listen: { host: '127.0.0.1', port: 0 },
      context: async ({ req }) => ({ authorization: req.headers.authorization }),
    });
    apollo = blogClient(url);
    return () => server.stop();
  });

  it.each([
    [readmeQuery],
    ['{ __typename me { name email feed(limit: 5) { title likedByMe author { name } } } }'],
    [
      '{ users(limit: 8) { email feed(limit: 2) { commentCount author { following(limit: 2) { postCount } } } } }',
    ],
    [
      '{ tags { name postCount posts(limit: 2, orderBy: { likeCount: DESC }) { author { bio } } } }',
    ],
    [
      '{ comment(id: 9) { post { comments { parent { author { name } } replies { post { title } } } } } }',
    ],
    [
      '{ a: post(id: 1) { ...P } b: post(id: 999999) { ...P } } fragment P on Post { by: author { called: name } n: commentCount }',
    ],
    [
      '{ me { notifications { __typename read actor { postCount } ... on LikeNotification { post { title } } } } }',
    ],
    [
      '{ user(username: "wren") { one: posts(limit: 1) { id } two: posts(offset: 1) { createdAt } comments(limit: 2) { post { image } } } }',
    ],
    [
      'query ($where: PostFilter, $n: Int! = 2) { posts(where: $where) { title comments(limit: $n) { body } } }',
      {
        where: { or: [{ search: '"plum cake"' }, { publishedAt: { lt: '2025-02-01T00:00:00Z' } }] },
      },
    ],
    [
      'query ($yes: Boolean!) { posts(limit: 3) { author @skip(if: $yes) { name } ... @include(if: $yes) { commentCount } } }',
      { yes: true },
    ],
    [
      'mutation { likePost(id: 4) { likeCount author { name } } follow(userId: 9) { followerCount postCount } }',
    ],
    ['{ posts(limit: 101) { id } user(id: 1) { name } }'],
    ['{ posts(limit: 2) { title comments(after: "x") { id } } }'],
  ])('gives the same answer to %s', async (text, variables = {}) => {
    // Apollo Gateway leaves the path off an error from a join.
    const comparable = ({ data, errors }) =>
      JSON.stringify({
        data,
        errors: errors?.map((error) => [error.message, error.extensions.code]),
      });
    for (const headers of [await blog.as(1), {}]) {
      const expected = await apollo.query(text, variables, headers);
      expect(expected.data).toBeDefined();
      expect(comparable(await blog.query(text, variables, headers))).toBe(comparable(expected));
    }
  });
});
