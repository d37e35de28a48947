// WeftGateway inside Apollo Server, beside the ApolloGateway that it replaces.
import { ApolloGateway } from '@apollo/gateway';
import { ApolloServer } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import { startStandaloneServer } from '@apollo/server/standalone';
import {
  buildClientSchema,
  getIntrospectionQuery,
  GraphQLError,
  lexicographicSortSchema,
  parse,
  printSchema,
} from 'graphql';
import { createHash } from 'node:crypto';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  IntrospectAndCompose,
  LocalGraphQLDataSource,
  RemoteGraphQLDataSource,
  WeftGateway,
} from '../src/index.js';
import { chat, gate, newRoom, subscription } from './chat.js';
import { clientOf } from './gateway.js';
import { shop } from './shop.js';
import { listen, startSubgraphs, supergraphOf } from './subgraphs.js';
import { auth, bearer } from './tokens.js';

const quiet = () => ({ debug: vi.fn(), info: vi.fn(), warn: vi.fn(), error: vi.fn() });
const joined = '{ products(first: 1) { title postage seller { name } } }';
const answer = { data: { products: [{ title: 'Anvil', postage: 30, seller: { name: 'Ada' } }] } };
let graph, subgraphs, list;

beforeAll(async () => {
  // ApolloGateway reports to Apollo unless this is set.
  expect(process.env.APOLLO_TELEMETRY_DISABLED).toBe('true');
  graph = await startSubgraphs(shop);
  subgraphs = Object.values(graph.subgraphs);
  list = subgraphs.map(({ name, url }) => ({ name, url }));
});
afterEach(() => subgraphs.forEach((subgraph) => (subgraph.intercept = undefined)));
afterAll(() => graph.close());

async function startApp(gateway, options = {}) {
  const settings = {
    introspection: true,
    includeStacktraceInErrorResponses: false,
    logger: quiet(),
  };
  const server = new ApolloServer({
    gateway,
    stopOnTerminationSignals: false,
    ...settings,
    ...options,
  });
  const { url } = await startStandaloneServer(server, {
    listen: { host: '127.0.0.1', port: 0 },
    context: async ({ req }) => ({ user: req.headers['x-user'], seen: [] }),
  });
  return { ...clientOf(url), gateway, stop: () => server.stop() };
}

async function startWeft(options) {
  const app = await startApp(new WeftGateway({ logger: quiet(), ...options }));
  onTestFinished(app.stop);
  return app;
}

function sendsHeaders(name, headers) {
  graph.subgraphs[name].intercept = async (_request, response, _body, result) =>
    response
      .writeHead(200, { 'content-type': 'application/json', ...headers })
      .end(JSON.stringify(await result()));
}

/** The same subgraphs, with `Person.name` gone and `Query.motto` added. */
const nextPeople = shop.people.sdl
  .replace('name: String! ', '')
  .replace('type Query {', '$& motto: String');
const nextSupergraph = () =>
  supergraphOf(
    subgraphs.map((each) => (each.name === 'people' ? { ...each, sdl: nextPeople } : each)),
  );

class AppError extends Error {}

class Authenticated extends RemoteGraphQLDataSource {
  override willSendRequest({ kind, request, context, incomingRequestContext }) {
    if (kind !== 'incoming operation') return;
    if (context.user === 'banned') throw new AppError('Go away.');
    if (context.user === 'unknown') {
      throw new GraphQLError('Log in.', {
        extensions: { code: 'UNAUTHENTICATED', http: { status: 401 } },
      });
    }
    request.http.headers.set(
      'x-user',
      `${context.user} in ${incomingRequestContext.operationName}`,
    );
  }

  override didReceiveResponse({ response, context, pathInIncomingRequest }) {
    context.seen?.push(pathInIncomingRequest.join('.'));
    if (context.user === 'loud')
      response.data.person.name = response.data.person.name.toUpperCase();
    return response;
  }
}

describe('an app with its own data sources and plugins', () => {
  const events = { weft: [], apollo: [] };
  let weft, apollo;

  function startWith(Gateway, log) {
    const note = (name) => async () => void log.push(name);
    const plugin = {
      requestDidStart: async () => ({
        didResolveOperation: note('resolved'),
        executionDidStart: async () => ({ executionDidEnd: note('executed') }),
        didEncounterErrors: async ({ errors }) => void log.push(errors[0].message),
        async willSendResponse({ response, contextValue }) {
          response.http.headers.set('x-seen', JSON.stringify(contextValue.seen.sort()));
        },
      }),
    };
    const formatError = (formatted, error) =>
      [error, unwrapResolverError(error), error.originalError].some(
        (each) => each instanceof AppError,
      )
        ? {
            message: `The app says: ${formatted.message}`,
            extensions: { code: formatted.extensions.code },
          }
        : formatted;
    const gateway = new Gateway({
      logger: quiet(),
      supergraphSdl: new IntrospectAndCompose({ subgraphs: list }),
      buildService: ({ url }) => new Authenticated({ url }),
    });
    return startApp(gateway, { plugins: [plugin], formatError });
  }

  beforeAll(async () => {
    [weft, apollo] = await Promise.all([
      startWith(WeftGateway, events.weft),
      startWith(ApolloGateway, events.apollo),
    ]);
  });
  afterAll(() => Promise.all([weft?.stop(), apollo?.stop()]));

  /** Expects the same of both gateways, but for what only Weft adds to an error. Returns that. */
  async function same(body, user = 'ada') {
    const [ours, theirs] = await Promise.all(
      [weft, apollo].map(async (app) => {
        const response = await app.post(body, { 'x-user': user });
        const { data, errors } = await response.json();
        return {
          status: response.status,
          cacheControl: response.headers.get('cache-control'),
          seen: JSON.parse(response.headers.get('x-seen')),
          data,
          errors: errors?.map(({ message, extensions }) => [message, extensions.code]),
        };
      }),
    );
    expect(ours).toEqual(theirs);
    return ours;
  }

  test.each([
    ['joins and @requires', { query: '{ all: products { title postage by: seller { name } } }' }],
    [
      'variables',
      { query: 'query ($n: Int) { products(first: $n) { sku } }', variables: { n: 2 } },
    ],
    ['a mutation', { query: 'mutation { greet(id: 1) }' }],
    [
      'one of two operations',
      { query: 'query A { __typename } query B { products { sku } }', operationName: 'B' },
    ],
    ['an invalid query', { query: '{ nope }' }],
    [
      'an invalid variable',
      { query: 'query ($n: Int) { products(first: $n) { sku } }', variables: { n: 'x' } },
    ],
    ['@defer, which Apollo Server lacks', { query: '{ ... @defer { __typename } }' }],
    ["a subgraph's error", { query: '{ products { seller { name } } person(id: 1) { fault } }' }],
  ])('answers as with ApolloGateway: %s', async (_, body) => {
    const { data, errors } = await same(body);
    expect(data ?? errors).toBeDefined();
  });

  test('shows the same schema', async () => {
    const printed = (schema) => printSchema(lexicographicSortSchema(schema));
    const [ours, theirs] = await Promise.all(
      [weft, apollo].map((app) => app.query(getIntrospectionQuery())),
    );
    expect(printed(buildClientSchema(ours.data))).toBe(printed(buildClientSchema(theirs.data)));
    expect(printed(weft.gateway.schema)).toBe(printed(apollo.gateway.schema));
  });

  test("gives willSendRequest and didReceiveResponse the request's context", async () => {
    const query =
      'query Shelf { all: products(first: 1) { postage seller { header(name: "x-user") } } }';
    const { data, seen } = await same({ query });
    expect([data.all[0].seller.header, seen]).toEqual([
      'ada in Shelf',
      ['', 'all.@', 'all.@.seller'],
    ]);
    expect((await same({ query: '{ person(id: 1) { name } }' }, 'loud')).data.person.name).toBe(
      'ADA',
    );
  });

  test('hands what a data source throws to formatError, and lets it set the status', async () => {
    const body = { query: '{ person(id: 1) { name } }' };
    expect((await same(body, 'banned')).errors).toEqual([
      ['The app says: Go away.', 'INTERNAL_SERVER_ERROR'],
    ]);
    expect(await same(body, 'unknown')).toMatchObject({
      status: 401,
      errors: [['Log in.', 'UNAUTHENTICATED']],
    });
  });

  test.each([
    [401, 'UNAUTHENTICATED'],
    [400, 'INTERNAL_SERVER_ERROR'],
  ])("reports a subgraph's status of %i as the data source does", async (status, code) => {
    graph.subgraphs.people.intercept = (_, response) => response.writeHead(status).end();
    expect((await same({ query: '{ person(id: 1) { name } }' })).errors[0][1]).toBe(code);
  });

  test("names a subgraph's error by serviceName, and calls the plugins", async () => {
    events.weft.length = events.apollo.length = 0;
    const [ours, theirs] = await Promise.all(
      [weft, apollo].map((app) => app.query('{ person(id: 1) { fault } }')),
    );
    expect(ours).toMatchObject(theirs);
    expect(ours.errors[0].extensions).toMatchObject({ serviceName: 'people', subgraph: 'people' });
    expect(events.weft).toEqual(['resolved', 'No such luck', 'executed']);
    expect(events.weft).toEqual(events.apollo);
  });

  test('passes on the strictest cache-control hint', async () => {
    const query = '{ products { seller { name } } }';
    sendsHeaders('products', { 'cache-control': 'max-age=60, public' });
    expect((await same({ query })).cacheControl).toBe('no-store');
    sendsHeaders('people', { 'cache-control': 'max-age=20, public' });
    expect((await same({ query })).cacheControl).toBe('max-age=20, public');
    sendsHeaders('people', { 'cache-control': 'max-age=90, private' });
    expect((await same({ query })).cacheControl).toBe('max-age=60, private');
  });

  test("works with Apollo Server's persisted queries", async () => {
    const sha256Hash = createHash('sha256').update(joined).digest('hex');
    const extensions = { persistedQuery: { version: 1, sha256Hash } };
    await same({ query: joined, extensions });
    expect((await same({ extensions })).data).toEqual(answer.data);
  });

  test('answers serviceHealthCheck', async () => {
    const results = await weft.gateway.serviceHealthCheck();
    const healthy = list.map(({ name }) => ({ name, response: { data: { __typename: 'Query' } } }));
    expect(results).toMatchObject(healthy);
  });
});

describe('the supergraph', () => {
  test('is polled for by IntrospectAndCompose, until the server stops', async () => {
    const manager = new IntrospectAndCompose({
      subgraphs: list,
      pollIntervalInMs: 100,
      subgraphHealthCheck: true,
    });
    const app = await startWeft({ supergraphSdl: manager });
    expect(await app.query(joined)).toEqual(answer);
    graph.subgraphs.people.intercept = async (_request, response, { query }, result) => {
      const body = query.includes('_service')
        ? { data: { _service: { sdl: nextPeople } } }
        : await result();
      response.setHeader('content-type', 'application/json').end(JSON.stringify(body));
    };
    const code = async () => (await app.query(joined)).errors?.[0].extensions.code;
    await expect.poll(code).toBe('GRAPHQL_VALIDATION_FAILED');
    await app.stop();
    expect([app.gateway.supergraphManager, manager.state]).toEqual([manager, { phase: 'stopped' }]);
  });

  test('may come from a function, with update, healthCheck, getDataSource and cleanup', async () => {
    let hooks;
    const [cleanup, didUpdate, listener] = [vi.fn(async () => undefined), vi.fn(), vi.fn()];
    const app = await startWeft({
      supergraphSdl: async (given) => (
        (hooks = given),
        { supergraphSdl: graph.supergraphSdl, cleanup }
      ),
      experimental_didUpdateSupergraph: didUpdate,
    });
    app.gateway.onSchemaLoadOrUpdate(listener);
    expect(hooks.getDataSource(list[0])).toBeInstanceOf(RemoteGraphQLDataSource);

    expect(() => hooks.update('type Query { a: Int }')).toThrow('not a valid supergraph');
    expect(await app.query(joined)).toEqual(answer);

    const next = nextSupergraph();
    await hooks.healthCheck(next);
    graph.subgraphs.shipping.intercept = (_, response) => response.writeHead(503).end();
    await expect(hooks.healthCheck(next)).rejects.toThrow(
      '"shipping" failed its health check: 503',
    );

    hooks.update(next);
    const sent = graph.subgraphs.people.requests.length;
    await app.query('{ motto }');
    expect(graph.subgraphs.people.requests[sent].query).toContain('motto');
    expect((await app.query(joined)).errors[0].extensions.code).toBe('GRAPHQL_VALIDATION_FAILED');
    expect(listener.mock.calls).toMatchObject([[{ coreSupergraphSdl: next }]]);
    expect(didUpdate.mock.lastCall).toMatchObject([
      { supergraphSdl: next },
      { supergraphSdl: graph.supergraphSdl },
    ]);

    expect(cleanup).not.toHaveBeenCalled();
    await app.stop();
    expect(cleanup).toHaveBeenCalledOnce();
    expect(() => hooks.update(graph.supergraphSdl)).toThrow('has stopped');
  });

  test('may come from serviceList, beside a supergraphSdl that is undefined', async () => {
    const introspectionHeaders = { 'x-key': 'k' };
    const app = await startWeft({
      supergraphSdl: undefined,
      serviceList: list,
      introspectionHeaders,
    });
    expect(graph.subgraphs.people.requests.at(-1).headers).toMatchObject(introspectionHeaders);
    expect(await app.query(joined)).toEqual(answer);
  });

  test('may come from localServiceList, with subgraphs in the same process', async () => {
    const before = subgraphs.map(({ requests }) => requests.length);
    const app = await startWeft({
      localServiceList: subgraphs.map(({ name, sdl }) => ({ name, typeDefs: parse(sdl) })),
      buildService: ({ name }) => new LocalGraphQLDataSource(graph.subgraphs[name].schema),
    });
    expect(await app.query(joined)).toEqual(answer);
    const extensions = {
      code: 'DOWNSTREAM_SERVICE_ERROR',
      serviceName: 'people',
      subgraph: 'people',
    };
    expect((await app.query('{ products(first: 1) { seller { fault } } }')).errors).toEqual([
      { message: 'No such luck', path: ['products', 0, 'seller', 'fault'], extensions },
    ]);
    expect(subgraphs.map(({ requests }) => requests.length)).toEqual(before);
  });

  test("may come from Apollo's Uplink, where the app has a key", async () => {
    const routerConfig = {
      __typename: 'RouterConfigResult',
      id: '1',
      supergraphSdl: graph.supergraphSdl,
      minDelaySeconds: 600,
    };
    const uplink = await listen((_, response) =>
      response
        .setHeader('content-type', 'application/json')
        .end(JSON.stringify({ data: { routerConfig } })),
    );
    onTestFinished(uplink.close);
    const gateway = new WeftGateway({ logger: quiet(), uplinkEndpoints: [uplink.url] });
    onTestFinished(() => gateway.stop());
    const { schema } = await gateway.load({
      apollo: { key: 'key', keyHash: 'hash', graphRef: 'shop@test' },
    });
    expect(schema.getType('Product')).toBeDefined();
  });

  test.each([
    ['is not given', {}, 'has no supergraph'],
    ['is not valid', { supergraphSdl: 'type Query { a: Int }' }, /supergraph/],
    ['is a Buffer', { supergraphSdl: Buffer.from('') }, 'supergraphSdl must be a string'],
    [
      'is not returned',
      { supergraphSdl: async () => 'type Query' },
      'must resolve to { supergraphSdl',
    ],
    [
      'cannot be fetched',
      { supergraphSdl: () => Promise.reject(new Error('No registry')) },
      'No registry',
    ],
  ])('stops the server from starting where it %s', async (_, options, message) => {
    const gateway = new WeftGateway({ logger: quiet(), ...options });
    await expect(new ApolloServer({ gateway, logger: quiet() }).start()).rejects.toThrow(message);
  });
});

describe('with config', () => {
  let chatGraph, app;
  beforeAll(async () => {
    chatGraph = await startSubgraphs(chat);
    const headers = { forward: ['authorization'], return: ['set-cookie'] };
    const config = {
      auth,
      limits: { depth: 3, cost: { max: 1000 } },
      subgraphDefaults: { headers },
    };
    app = await startApp(
      new WeftGateway({ logger: quiet(), supergraphSdl: chatGraph.supergraphSdl, config }),
    );
  });
  afterAll(() => app?.stop().then(chatGraph.close));

  const person = (fields) => `{ person(id: "${newRoom().id}") { ${fields} } }`;
  async function refusal(query, headers?) {
    const response = await app.post({ query }, headers);
    return [response.status, (await response.json()).errors[0].extensions];
  }

  test('auth verifies tokens, and enforces scopes', async () => {
    const headers = await bearer({ scope: 'email' });
    expect((await app.query(person('email asker'), {}, headers)).data.person).toEqual({
      email: 'ada@example.com',
      asker: headers.authorization,
    });
    expect(await refusal(person('email'), await bearer())).toEqual([
      200,
      { code: 'UNAUTHORIZED_FIELD_OR_TYPE' },
    ]);
    expect(await refusal(person('name'), await bearer({ iss: 'another' }))).toEqual([
      401,
      { code: 'UNAUTHENTICATED' },
    ]);
  });

  test('limits apply', async () => {
    const deep = '{ __schema { types { fields { type { name } } } } }';
    expect(await refusal(deep)).toEqual([400, { code: 'LIMIT_EXCEEDED', limit: 'depth' }]);
    expect(await refusal(person('portrait'))).toMatchObject([
      400,
      { code: 'COST_ESTIMATED_TOO_EXPENSIVE' },
    ]);
  });

  test("subgraphs' cookies and cache hints reach the client, never as public with a token", async () => {
    const room = newRoom();
    const query = `{ person(id: "${room.id}") { name } }`;
    let sent = { 'cache-control': 'max-age=30' };
    chatGraph.subgraphs.people.intercept = async (_request, response, _body, result) =>
      response.writeHead(200, sent).end(JSON.stringify(await result()));
    expect((await app.post({ query })).headers.get('cache-control')).toBe('max-age=30, public');
    expect((await app.post({ query }, await bearer())).headers.get('cache-control')).toBe(
      'max-age=30, private',
    );
    sent = { 'set-cookie': ['a=1', 'b=2'] };
    const { headers } = await app.post({ query });
    expect([headers.getSetCookie(), headers.get('cache-control')]).toEqual([
      ['a=1', 'b=2'],
      'no-store',
    ]);
  });

  test('a subscription is refused, with the way to have one', async () => {
    expect((await app.query(subscription(newRoom()))).errors[0].message).toContain('weft serve');
  });

  test('a request that is under way when the gateway stops is answered', async () => {
    chatGraph.subgraphs.people.intercept = undefined;
    const [room, held] = [newRoom(), gate()];
    room.onFetch = () => held.opened;
    const result = app.query(`{ person(id: "${room.id}") { name } }`);
    await expect.poll(() => room.fetched).toHaveLength(1);
    const stopped = app.gateway.stop();
    expect((await app.query('{ __typename }')).errors[0].message).toContain('not running');
    held.open();
    expect([await result, await stopped]).toEqual([
      { data: { person: { name: 'Ada' } } },
      undefined,
    ]);
  });

  test("a subgraph's url is the one that its data source and health check get", async () => {
    const moved = supergraphOf(
      subgraphs.map((each) => ({ ...each, url: `${graph.subgraphs.shipping.origin}/old` })),
    );
    const buildService = vi.fn(({ url }) => new RemoteGraphQLDataSource({ url }));
    const config = { subgraphs: Object.fromEntries(list.map(({ name, url }) => [name, { url }])) };
    const { gateway, query } = await startWeft({ supergraphSdl: moved, buildService, config });
    await gateway.serviceHealthCheck();
    expect([await query(joined), buildService.mock.calls.flat()]).toEqual([answer, list]);
  });

  test.each([
    ['cors', { cors: { origins: ['*'] } }],
    ['admin', { admin: { token: 'a' } }],
    ['introspection', { introspection: false }],
    [
      'limits.bodyBytes, limits.rate',
      { limits: { bodyBytes: 1, rate: { requests: 1, per: '1s' } } },
    ],
    ['trustedDocuments', { trustedDocuments: { manifest: 'a.json' } }],
    ['live', { live: { pollInterval: '1s' } }],
    ['subscriptions', { subgraphs: { people: { subscriptions: { protocol: 'sse' } } } }],
  ])('refuses %s', (key, config) => {
    expect(() => new WeftGateway({ config })).toThrow(`only Weft's own server honours ${key}.`);
  });

  test('refuses a key that is unknown, or that data sources would not keep to', () => {
    expect(() => new WeftGateway({ config: { limit: {} } })).toThrow('limits');
    const config = { limits: { subgraphResponseBytes: 1000 } };
    expect(() => new WeftGateway({ config, buildService: vi.fn() })).toThrow('with buildService');
  });
});

test("warns of ApolloGateway's options that have no effect", () => {
  const logger = quiet();
  new WeftGateway({ logger, queryPlannerConfig: {}, serviceHealthCheck: true });
  expect(logger.warn.mock.calls).toEqual([
    [expect.stringMatching(/no effect.*\["queryPlannerConfig"\]/)],
  ]);
});
