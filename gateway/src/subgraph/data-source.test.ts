import { RemoteGraphQLDataSource } from '@apollo/gateway';
import { GraphQLError } from 'graphql';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../test/subgraphs.js';
import { callOf, contextWith, upstreamWith } from '../../test/upstream.js';
import { DataSourceSubgraph } from './data-source.js';

function adapt(source, subgraphDefaults = {}) {
  const { upstream } = upstreamWith({ subgraphDefaults });
  const apollo = { context: { user: 'ada' }, overallCachePolicy: { restrict: vi.fn() } };
  const context = contextWith({ apollo, headers: { 'x-team': 'red' } });
  const fetch = (text = '{a}') =>
    new DataSourceSubgraph(upstream, source).fetch(callOf(text, '{"n":1}'), context);
  return { fetch, context, upstream };
}

async function remote(handler, overrides = {}) {
  const server = await listen(handler);
  onTestFinished(server.close);
  return new RemoteGraphQLDataSource({ url: server.url, ...overrides });
}

test("runs a RemoteGraphQLDataSource with the app's context, and the header rules", async () => {
  const cookies = ['a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'b=2'];
  const source = await remote(
    (request, response) => {
      response.setHeader('content-type', 'application/json').setHeader('set-cookie', cookies);
      response
        .setHeader('cache-control', 'max-age=30')
        .end(JSON.stringify({ data: request.headers }));
    },
    { willSendRequest: ({ request, context }) => request.http.headers.set('x-user', context.user) },
  );
  const { fetch, context } = adapt(source, {
    headers: { forward: ['x-team'], return: ['set-cookie'] },
  });
  const { data } = await fetch();
  expect(data).toMatchObject({ 'x-user': 'ada', 'x-team': 'red', 'x-request-id': 'request-1' });
  expect(context.returnedHeaders.get('set-cookie')).toEqual(cookies);
  const hints = context.apollo.overallCachePolicy.restrict.mock.calls.flat();
  expect(hints).toEqual([{ scope: 'PRIVATE' }, { maxAge: 30 }]);
});

test('copies a result that is frozen, shared and without a prototype', async () => {
  const thing = Object.freeze(Object.assign(Object.create(null), { at: new Date(0) }));
  const process = vi.fn(async () => ({ data: Object.freeze({ things: [thing, thing] }) }));
  const { data } = await adapt({ process }).fetch();
  data.things[0].joined = true;
  const at = '1970-01-01T00:00:00.000Z';
  expect(data).toStrictEqual({ things: [{ at, joined: true }, { at }] });
  expect(process.mock.calls[0][0]).toMatchObject({
    kind: 'incoming operation',
    request: { query: '{a}', variables: { n: 1 } },
  });
});

test("the app's own errors pass through, and do not open the breaker", async () => {
  for (const error of [new GraphQLError('Log in first.'), new Error('a bug')]) {
    const process = () => Promise.reject(error);
    const { fetch, upstream } = adapt({ process }, { breaker: { failures: 1 } });
    const carried = { message: error.message, extensions: { originalError: error } };
    await expect(fetch()).rejects.toMatchObject(carried);
    expect(upstream.breaker.isOpen).toBe(false);
  }
});

test.each([
  ['a lost connection', (request) => request.socket.destroy()],
  ['a 503', (_, response) => response.writeHead(503).end()],
])(
  'after %s a query is retried, a mutation is not, and the breaker counts both',
  async (_, fail) => {
    const handler = vi.fn(fail);
    const { fetch, upstream } = adapt(await remote(handler), { breaker: { failures: 2 } });
    await expect(fetch()).rejects.toMatchObject({ code: 'SUBGRAPH_UNAVAILABLE' });
    expect(handler).toHaveBeenCalledTimes(2);
    await expect(fetch('mutation{a}')).rejects.toMatchObject({ code: 'SUBGRAPH_UNAVAILABLE' });
    expect(handler).toHaveBeenCalledTimes(3);
    expect(upstream.breaker.isOpen).toBe(true);
  },
);

test('a data source that never answers times out', async () => {
  const { fetch } = adapt({ process: () => new Promise(() => undefined) }, { timeout: '20ms' });
  await expect(fetch()).rejects.toMatchObject({ code: 'SUBGRAPH_TIMEOUT' });
});
