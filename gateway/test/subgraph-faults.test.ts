import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { startGateway } from './gateway.js';
import { federation2, startSubgraphs } from './subgraphs.js';

const ids = ['1', '2', '3'];
const definitions = {
  books: {
    sdl: federation2('type Query { books: [Book] } type Book @key(fields: "id") { id: ID! }'),
    resolvers: { Query: { books: () => ids.map((id) => ({ id })) } },
  },
  prices: {
    sdl: federation2(`
      type Query { currency(padding: String): String }
      type Mutation { discount: Int }
      type Book @key(fields: "id") { id: ID! price: Int }`),
    resolvers: {
      Query: { currency: () => 'EUR' },
      Mutation: { discount: () => 5 },
      Book: { price: ({ id }) => id * 10 },
    },
  },
};
const joined = '{ books { id price } }';
const whole = { data: { books: ids.map((id) => ({ id, price: id * 10 })) } };
const replyLimit = 10_000;

let graph, prices, gateway;

function gatewayWith(settings) {
  const config = { limits: { subgraphResponseBytes: replyLimit }, subgraphs: { prices: settings } };
  return startGateway({ supergraphSdl: graph.supergraphSdl, config });
}

async function ownGateway(settings) {
  const own = await gatewayWith(settings);
  onTestFinished(own.close);
  return own;
}

function reply(status, body, headers = {}) {
  return (_, response) => response.writeHead(status, headers).end(body);
}
const hangUp = (request) => request.socket.destroy();
const codeOf = (result) => result.errors?.[0].extensions.code;

/** Keeps each request waiting. `answer()` on one lets it through. */
function hold() {
  const held = [];
  prices.intercept = (_, response, __, answer) =>
    held.push({ response, answer: async () => response.end(JSON.stringify(await answer())) });
  return held;
}

function expectPricesLost(result, code) {
  expect(result.data).toEqual({ books: ids.map((id) => ({ id, price: null })) });
  expect(result.errors.map(({ path, extensions }) => ({ path, extensions }))).toEqual(
    ids.map((_, at) => ({
      path: ['books', at, 'price'],
      extensions: { code, subgraph: 'prices' },
    })),
  );
  expect(JSON.stringify(result)).not.toMatch(/127\.0\.0\.1|internal|ECONN|_entities/);
}

beforeAll(async () => {
  graph = await startSubgraphs(definitions);
  prices = graph.subgraphs.prices;
  gateway = await gatewayWith({ breaker: { failures: 1000 } });
});
afterAll(() => gateway.close().then(graph.close));
beforeEach(() => {
  prices.intercept = undefined;
  prices.requests.length = 0;
});

describe('a fetch with no GraphQL reply costs only its own fields', () => {
  const half = (then) => (request, response) =>
    response.writeHead(200, { 'content-length': 99 }).write('{"data":', () => then(request));
  const entities = (count) =>
    JSON.stringify({ data: { _entities: Array(count).fill({ price: 1 }) } });
  const large = JSON.stringify({ data: { _entities: [], internal: 'x'.repeat(replyLimit) } });

  test.each([
    ['a hang-up', 'SUBGRAPH_UNAVAILABLE', hangUp],
    ['a hang-up halfway', 'SUBGRAPH_UNAVAILABLE', half(hangUp)],
    ['HTML with 502', 'SUBGRAPH_UNAVAILABLE', reply(502, '<html>internal</html>')],
    ['HTML with 500', 'SUBGRAPH_BAD_RESPONSE', reply(500, '<html>internal</html>')],
    ['HTML with 200', 'SUBGRAPH_BAD_RESPONSE', reply(200, '<html>internal</html>')],
    ['an empty body', 'SUBGRAPH_BAD_RESPONSE', reply(200, '')],
    ['{}', 'SUBGRAPH_BAD_RESPONSE', reply(200, '{}')],
    ['null data, and no error', 'SUBGRAPH_BAD_RESPONSE', reply(200, '{"data":null,"errors":[]}')],
    ["a proxy's JSON", 'SUBGRAPH_BAD_RESPONSE', reply(401, '{"errors":["internal"]}')],
    ['no HTTP', 'SUBGRAPH_BAD_RESPONSE', (request) => request.socket.end('internal\r\n\r\n')],
    ['too few entities', 'SUBGRAPH_BAD_RESPONSE', reply(200, entities(2))],
    ['too many entities', 'SUBGRAPH_BAD_RESPONSE', reply(200, entities(4))],
    ['too many bytes', 'SUBGRAPH_BAD_RESPONSE', reply(200, large)],
    [
      'broken gzip',
      'SUBGRAPH_BAD_RESPONSE',
      reply(200, entities(3), { 'content-encoding': 'gzip' }),
    ],
    [
      'an unknown encoding',
      'SUBGRAPH_BAD_RESPONSE',
      reply(200, entities(3), { 'content-encoding': 'x' }),
    ],
    ['a redirect', 'SUBGRAPH_BAD_RESPONSE', reply(307, entities(3), { location: '/internal' })],
  ])('%s', async (_, code, intercept) => {
    prices.intercept = intercept;
    expectPricesLost(await gateway.query(joined), code);
    expect(prices.requests).toHaveLength(code === 'SUBGRAPH_UNAVAILABLE' ? 2 : 1);
    prices.intercept = undefined;
    expect(await gateway.query(joined)).toEqual(whole);
  });

  test('a refused connection', async () => {
    // Port 0 cannot be listened on, so no other test can be there.
    const own = await ownGateway({ url: 'http://127.0.0.1:0/graphql' });
    expectPricesLost(await own.query(joined), 'SUBGRAPH_UNAVAILABLE');
  });

  test('silence, a stop halfway, a trickle and endless retries all end at the timeout', async () => {
    const own = await ownGateway({ timeout: '300ms', retries: 1000 });
    const trickle = (_, response) => {
      const timer = setInterval(() => response.write(' '), 20);
      response.on('close', () => clearInterval(timer));
    };
    for (const intercept of [() => undefined, half(() => undefined), trickle]) {
      prices.intercept = intercept;
      expectPricesLost(await own.query(joined), 'SUBGRAPH_TIMEOUT');
    }
    prices.intercept = hangUp;
    expect(codeOf(await own.query(joined))).toMatch(/^SUBGRAPH_(TIMEOUT|UNAVAILABLE)$/);
  });

  test('--dev says what happened', async () => {
    const own = await startGateway({ supergraphSdl: graph.supergraphSdl, dev: true });
    onTestFinished(own.close);
    prices.intercept = reply(500, 'out of memory');
    const { detail } = (await own.query(joined)).errors[0].extensions;
    expect(detail).toBe(`POST ${prices.url}: status 500. It begins: out of memory`);
  });
});

test.each([400, 401, 500, 503])('a GraphQL body with status %i is passed on', async (status) => {
  const error = { message: 'Stale rates.', extensions: { code: 'STALE' } };
  prices.intercept = reply(status, JSON.stringify({ data: { currency: 'EUR' }, errors: [error] }));
  expect(await gateway.query('{ currency }')).toMatchObject({
    data: { currency: 'EUR' },
    errors: [error],
  });
});

describe.each([
  ['identity', (text) => text],
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
])('a reply in %s', (encoding, compress) => {
  const ofSize = (bytes) => {
    const currency = '€'.padEnd(bytes - '{"data":{"currency":""}}'.length - 2, 'x');
    const body = compress(JSON.stringify({ data: { currency } }));
    prices.intercept = reply(200, body, { 'Content-Encoding': encoding });
    return { data: { currency } };
  };

  test('is read up to the limit, and no further', async () => {
    const expected = ofSize(replyLimit);
    expect(await gateway.query('{ currency }')).toEqual(expected);
    ofSize(replyLimit + 1);
    expect(codeOf(await gateway.query('{ currency }'))).toBe('SUBGRAPH_BAD_RESPONSE');
  });
});

test('a reply may have early hints, a byte-order mark, and a character split between chunks', async () => {
  const bytes = Buffer.from('\ufeff{"data":{"currency":"€"}}');
  prices.intercept = (_, response) => {
    response.writeEarlyHints({ link: '</a>; rel=preload' });
    response.write(bytes.subarray(0, -4), () => response.end(bytes.subarray(-4)));
  };
  expect(await gateway.query('{ currency }')).toEqual({ data: { currency: '€' } });
});

describe.each([
  ['a kept-alive socket is closed', hangUp],
  ['a 502', reply(502)],
  ['a 503', reply(503)],
  ['a 504', reply(504)],
])('after %s', (_, fail) => {
  beforeEach(async () => {
    await gateway.query('{ currency }');
    prices.requests.length = 0;
    prices.intercept = (request, response) => {
      prices.intercept = undefined;
      fail(request, response);
    };
  });

  test('a query is retried', async () => {
    expect(await gateway.query(joined)).toEqual(whole);
    expect(prices.requests).toHaveLength(2);
  });

  test('a mutation is not sent again', async () => {
    expect(codeOf(await gateway.query('mutation { discount }'))).toBe('SUBGRAPH_UNAVAILABLE');
    expect(prices.requests).toHaveLength(1);
  });
});

test('behind a slow subgraph the queue is bounded, and other subgraphs are unaffected', async () => {
  const own = await ownGateway({ concurrency: 2, queue: 3, breaker: { failures: 1 } });
  const held = hold();
  const results = [];
  const all = Array.from({ length: 9 }, async () => results.push(await own.query('{ currency }')));
  await expect.poll(() => [results.length, held.length]).toEqual([4, 2]);
  expect(results.map(codeOf)).toEqual(Array(4).fill('SUBGRAPH_UNAVAILABLE'));
  expect((await own.query('{ books { id } }')).errors).toBeUndefined();
  prices.intercept = undefined;
  for (const { answer } of held) await answer();
  await Promise.all(all);
  expect(results.slice(4)).toEqual(Array(5).fill({ data: { currency: 'EUR' } }));
});

test("a client's hang-up aborts its query, not its mutation, and is no failure", async () => {
  const own = await ownGateway({ breaker: { failures: 1, coolDown: '1h' } });
  const held = hold();
  const client = new AbortController();
  const send = (query) =>
    fetch(own.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
      signal: client.signal,
    }).catch(() => undefined);
  void send('mutation { discount }');
  await expect.poll(() => held).toHaveLength(1);
  void send('{ currency }');
  await expect.poll(() => held).toHaveLength(2);
  client.abort();
  await expect.poll(() => held[1].response.destroyed).toBe(true);
  prices.intercept = undefined;
  expect(await own.query(joined)).toEqual(whole);
  expect(held[0].response.destroyed).toBe(false);
  await held[0].answer();
});

describe('the breaker', () => {
  test('opens after transport failures, and then calls nothing', async () => {
    const own = await ownGateway({ retries: 0, breaker: { failures: 3, coolDown: '1h' } });
    prices.intercept = hangUp;
    for (let count = 0; count < 6; count++) {
      expectPricesLost(await own.query(joined), 'SUBGRAPH_UNAVAILABLE');
    }
    expect(prices.requests).toHaveLength(3);
  });

  test('closes when a trial is answered', async () => {
    const own = await ownGateway({ breaker: { failures: 1, coolDown: '50ms' } });
    prices.intercept = reply(503);
    await own.query(joined);
    prices.intercept = undefined;
    await expect.poll(() => own.query(joined)).toEqual(whole);
    expect(await Promise.all(ids.map(() => own.query(joined)))).toEqual(ids.map(() => whole));
  });

  test('stays closed for all that a client can provoke from a working subgraph', async () => {
    const own = await ownGateway({ breaker: { failures: 1, coolDown: '1h' } });
    for (const [intercept, padding] of [
      [reply(200, '{"errors":[{"message":"No."}]}')],
      [reply(503, '{"errors":[{"message":"No."}]}')],
      [reply(500, 'a crash')],
      [reply(413, 'too large')],
      [reply(200, ' '.repeat(replyLimit + 1))],
      [hangUp, 'x'.repeat(200_000)],
    ]) {
      prices.intercept = intercept;
      const result = await own.query('query ($padding: String) { currency(padding: $padding) }', {
        padding,
      });
      expect(result.errors).toHaveLength(1);
    }
    prices.intercept = undefined;
    expect(await own.query(joined)).toEqual(whole);
  });

  test('stays closed when one query fails while others are answered', async () => {
    const own = await ownGateway({ retries: 0, breaker: { failures: 1, coolDown: '1h' } });
    const held = hold();
    const doomed = own.query('{ currency }');
    await expect.poll(() => held).toHaveLength(1);
    prices.intercept = undefined;
    await own.query(joined);
    held[0].response.destroy();
    expect(codeOf(await doomed)).toBe('SUBGRAPH_UNAVAILABLE');
    expect(await own.query(joined)).toEqual(whole);
  });
});
