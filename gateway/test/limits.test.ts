import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { folderWith } from './files.js';
import { startGateway } from './gateway.js';
import { admin, adminGet, samplesOf } from './library.js';
import { federation2 } from './subgraphs.js';
import { auth, bearer } from './tokens.js';
import { answered, exceeded, outcomeOf, repeat, tree } from './tree.js';

async function gatewayWith(config, subgraphs = { tree }) {
  const gateway = await startGateway({ subgraphs, config });
  onTestFinished(gateway.close);
  return gateway;
}

describe('with small limits', () => {
  const limits = {
    bodyBytes: 1000,
    tokens: 60,
    depth: 5,
    fields: 9,
    subgraphResponseBytes: 500,
    cost: { max: 50 },
  };
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({ subgraphs: { tree }, config: { limits, admin } });
  });
  afterAll(() => gateway.close());

  const send = (query, variables?) => outcomeOf(gateway.post({ query, variables }));
  const nested = (depth) => JSON.parse('['.repeat(depth) + ']'.repeat(depth));
  const bodyOf = (bytes) => '{"query": "{ node { id } }"}'.padEnd(bytes);
  const postRaw = (body, headers?) =>
    fetch(gateway.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body,
      duplex: 'half',
    });
  const compressed = (encoding, compress) => (n) =>
    outcomeOf(postRaw(compress(bodyOf(n)), { 'content-encoding': encoding }));

  test.each([
    ['bodyBytes', 'stated', (n) => outcomeOf(postRaw(bodyOf(n)))],
    ['bodyBytes', 'chunked', (n) => outcomeOf(postRaw(new Blob([bodyOf(n)]).stream()))],
    ['bodyBytes', 'gzip', compressed('gzip', gzipSync)],
    ['bodyBytes', 'deflate', compressed('deflate', deflateSync)],
    ['bodyBytes', 'brotli', compressed('br', brotliCompressSync)],
    ['tokens', 'a list', (n) => send(`{ node { name(any: [${'1 '.repeat(n - 12)}]) } }`)],
    ['depth', 'fields', (n) => send(`{ node ${'{ next '.repeat(n - 2)} { id ${'}'.repeat(n)}`)],
    ['depth', 'a literal', (n) => send(`{ node { name(any: ${JSON.stringify(nested(n))}) } }`)],
    [
      'depth',
      'a variable',
      (n) => send('query ($a: JSON) { node { name(any: $a) } }', { a: nested(n) }),
    ],
    ['fields', 'aliases', (n) => send(`{ node { ${repeat(n - 1, (at) => `a${at}: id`)} } }`)],
  ])('%s (%s) admits its value, and not one more', async (limit, _kind, attempt) => {
    expect(await attempt(limits[limit])).toEqual(answered);
    expect(await attempt(limits[limit] + 1)).toEqual(exceeded(limit));
  });

  test('subgraphResponseBytes admits its value, and not one more', async () => {
    const length = limits.subgraphResponseBytes - '{"data":{"text":""}}'.length;
    expect(await send(`{ text(length: ${length}) }`)).toEqual(answered);
    expect(await send(`{ text(length: ${length + 1}) }`)).toMatchObject({
      status: 200,
      code: 'SUBGRAPH_BAD_RESPONSE',
    });
  });

  test('cost admits its value, and not one more; no limit, however odd, gets under it', async () => {
    const tooExpensive = { status: 400, code: 'COST_ESTIMATED_TOO_EXPENSIVE' };
    const query = 'query ($n: Int) { node { children(limit: $n) { id } } }';
    expect(await send(query, { n: 49 })).toEqual(answered);
    expect(await send(query, { n: 50 })).toMatchObject(tooExpensive);
    for (const n of [-1000, 2 ** 31 - 1]) {
      const paired = (size) =>
        `{ node { a: children(limit: 60) { id } b: children(limit: ${size}) { id } } }`;
      expect(await send(paired(n))).toMatchObject(tooExpensive);
      expect(await send(`query ($n: Int) ${paired('$n')}`, { n })).toMatchObject(tooExpensive);
    }
  });

  test('a new query from 100 clients is planned once', async () => {
    const plans = async () =>
      samplesOf(await (await adminGet(gateway, '/admin/metrics')).text())[
        'weft_plan_cache_lookups_total{result="miss"}'
      ] ?? 0;
    const before = await plans();
    const outcomes = await Promise.all(
      Array.from({ length: 100 }, () => send('{ new: node { id } }')),
    );
    expect(outcomes).toEqual(Array(100).fill(answered));
    expect(await plans()).toBe(before + 1);
  });

  test('a GET meets the same limits', async () => {
    const query = `{ node { ${repeat(limits.fields, (at) => `a${at}: id`)} } }`;
    const response = fetch(`${gateway.url}?${new URLSearchParams({ query })}`);
    expect(await outcomeOf(response)).toEqual(exceeded('fields'));
  });

  test('an error suggests no names while introspection is off', async () => {
    const results = await Promise.all([
      gateway.query('{ nod { id } }'),
      gateway.query('query ($f: Filter) { node { name(filter: $f) } }', {
        f: { colour: 'CRIMSO' },
      }),
      gateway.query('{ __schema { types { name } } }'),
    ]);
    expect(results.map(({ errors }) => errors[0].extensions.code)).toEqual([
      'GRAPHQL_VALIDATION_FAILED',
      'BAD_USER_INPUT',
      'GRAPHQL_VALIDATION_FAILED',
    ]);
    expect(JSON.stringify(results)).not.toMatch(/node|CRIMSON/);
  });

  test('a mutation by GET or by a form is refused', async () => {
    const query = 'mutation { write }';
    const form = new FormData();
    form.set('query', query);
    gateway.subgraphs.tree.requests.length = 0;
    const responses = await Promise.all([
      fetch(`${gateway.url}?${new URLSearchParams({ query })}`),
      ...[new URLSearchParams({ query }), form, JSON.stringify({ query })].map((body) =>
        fetch(gateway.url, { method: 'POST', body }),
      ),
    ]);
    expect(responses.map(({ ok }) => ok)).toEqual([false, false, false, false]);
    expect(gateway.subgraphs.tree.requests).toEqual([]);
  });

  test('a WebSocket from a foreign origin is refused', async () => {
    const open = (origin) => new WebSocket(gateway.url, 'graphql-transport-ws', { origin });
    await expect(once(open('https://other.example'), 'open')).rejects.toThrow('403');
    const own = open(gateway.origin);
    await once(own, 'open');
    own.close();
  });

  test('a persisted query is sent once, and then found by GET', async () => {
    const query = '{ persisted: node { id } }';
    const sha256Hash = createHash('sha256').update(query).digest('hex');
    const extensions = { persistedQuery: { version: 1, sha256Hash } };
    const get = () => outcomeOf(fetch(`${gateway.url}?extensions=${JSON.stringify(extensions)}`));
    expect(await get()).toEqual({ status: 200, code: 'PERSISTED_QUERY_NOT_FOUND' });
    expect(await outcomeOf(gateway.post({ query, extensions }))).toEqual(answered);
    expect(await get()).toEqual({ status: 200, data: { persisted: { id: '1' } } });
  });
});

describe('the rate limit', () => {
  const limits = { rate: { requests: 2, per: '1h' } };
  const query = '{ __typename }';

  async function statusesOf(gateway, headerSets) {
    const statuses = [];
    for (const headers of headerSets)
      statuses.push((await gateway.post({ query }, headers)).status);
    return statuses;
  }
  const from = (...addresses) => addresses.map((address) => ({ 'x-forwarded-for': address }));

  test('counts by subject, else by address, whatever X-Forwarded-For claims', async () => {
    const gateway = await gatewayWith({ limits, auth });
    const forged = from('192.0.2.1', '192.0.2.2', '192.0.2.3');
    expect(await statusesOf(gateway, forged)).toEqual([200, 200, 429]);
    const callers = ['ada', 'ada', 'ada', 'bo'].map((sub, jti) => bearer({ sub, jti: `${jti}` }));
    expect(await statusesOf(gateway, await Promise.all(callers))).toEqual([200, 200, 429, 200]);
    const refused = await gateway.post({ query });
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(3000);
    expect(await outcomeOf(refused)).toEqual({ status: 429, code: 'RATE_LIMITED' });
    expect((await fetch(`${gateway.origin}/health/ready`)).status).toBe(200);
  });

  test('believes a trusted proxy, about the last hop only', async () => {
    const gateway = await gatewayWith({ limits, trustedProxies: ['127.0.0.0/8'] });
    const hops = from('192.0.2.1', '192.0.2.8, 192.0.2.1', '192.0.2.9, 192.0.2.1', '192.0.2.2');
    expect(await statusesOf(gateway, hops)).toEqual([200, 200, 429, 200]);
  });
});

test('a closed API runs its trusted documents, and nothing else', async () => {
  const operations = [{ id: 'one', name: 'One', type: 'query', body: 'query One { node { id } }' }];
  const format = 'apollo-persisted-query-manifest';
  const manifest = folderWith({ 'all.json': { format, version: 1, operations } }).path('all.json');
  const gateway = await gatewayWith({ trustedDocuments: { manifest, only: true } });
  const extensions = { persistedQuery: { version: 1, sha256Hash: 'one' } };
  expect(await outcomeOf(gateway.post({ extensions }))).toEqual(answered);
  expect(await outcomeOf(gateway.post({ query: '{ node { name } }' }))).toEqual({
    status: 400,
    code: 'PERSISTED_QUERY_NOT_IN_LIST',
  });
});

test('planningTime stops a plan that would take minutes, and others go on meanwhile', async () => {
  // `next` is elsewhere for every type, so the planner's choices multiply with each level.
  const types = (body) =>
    repeat(8, (n) => `type T${n} implements I @key(fields: "id") { ${body} }`);
  const subgraphs = {
    roots: {
      sdl: federation2(`interface I { id: ID } ${types('id: ID')} type Query { i: I n: Int }`),
      resolvers: { Query: { n: () => 1 } },
    },
    links: { sdl: federation2(`interface I { id: ID next: I } ${types('id: ID next: I')}`) },
    ends: { sdl: federation2(`interface I { id: ID end: I } ${types('id: ID end: I')}`) },
  };
  const gateway = await gatewayWith({ limits: { planningTime: '3s' } }, subgraphs);
  const quick = () => outcomeOf(gateway.post({ query: '{ n }' }));
  expect(await quick()).toEqual(answered);
  const query = `{ i { ${'next { end { '.repeat(8)} id ${'} }'.repeat(8)} } }`;
  let stopped;
  void outcomeOf(gateway.post({ query })).then((outcome) => (stopped = outcome));
  let answeredMeanwhile = 0;
  const askAgain = async () => {
    if ((await quick()).data) answeredMeanwhile++;
    return stopped;
  };
  await expect.poll(askAgain).toEqual(exceeded('planningTime'));
  expect(answeredMeanwhile).toBeGreaterThan(2);
});

describe('clientTimeout', () => {
  const head = (length) =>
    `POST /graphql HTTP/1.1\r\nhost: weft\r\ncontent-type: application/json\r\ncontent-length: ${length}\r\n\r\n`;
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({
      subgraphs: { tree },
      config: { limits: { clientTimeout: '2s' } },
    });
  });
  afterAll(() => gateway.close());

  function send(request) {
    const socket = connect(new URL(gateway.url).port, '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    socket.write(request);
    return socket;
  }

  test('ends a request whose headers or body stall', async () => {
    const stalled = [head(100).slice(0, 30), `${head(100)}{"query"`];
    const replies = await Promise.all(stalled.map((request) => text(send(request))));
    for (const reply of replies) expect(reply).toMatch(/^HTTP\/1.1 408/);
  });

  test('ends 200 requests that trickle in, and answers another meanwhile', async () => {
    const sockets = Array.from({ length: 200 }, () => send(head(100_000)));
    // A byte that crosses the server's closing is answered with a reset.
    for (const socket of sockets) socket.on('error', () => undefined).resume();
    const timer = setInterval(() => sockets.forEach((socket) => socket.write(' ')), 200);
    onTestFinished(() => clearInterval(timer));
    expect(await outcomeOf(gateway.post({ query: '{ node { id } }' }))).toEqual(answered);
    await expect.poll(() => sockets.filter(({ destroyed }) => !destroyed).length).toBe(0);
  });

  test('drops a client that does not read its answer', async () => {
    const body = JSON.stringify({ query: '{ text(length: 12000000) }' });
    const socket = send(head(body.length) + body).on('error', () => undefined);
    // A client that is not reading learns that it was dropped only by writing.
    await expect
      .poll(() => (socket.write('\r\n'), socket.destroyed), { timeout: 50_000 })
      .toBe(true);
    expect(socket.bytesRead).toBeLessThan(12_000_000);
  });

  test('leaves out the time that a subgraph takes', async () => {
    const { tree: subgraph } = gateway.subgraphs;
    subgraph.intercept = async (_request, response, _body, answer) => {
      await text(send(head(100)));
      response.setHeader('content-type', 'application/json').end(JSON.stringify(await answer()));
    };
    onTestFinished(() => void (subgraph.intercept = undefined));
    expect(await outcomeOf(gateway.post({ query: '{ node { id } }' }))).toEqual(answered);
  });
});
