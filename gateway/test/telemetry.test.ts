import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { clientOf, spawnWeft, startGateway } from './gateway.js';
import { admin, adminGet, asClient, library, samplesOf } from './library.js';
import { listen, startSubgraphs } from './subgraphs.js';

const joined = 'query Shelf { books { title stars } }';
const hasLoadedTracing = () =>
  Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('exporter-trace'));

describe('metrics', () => {
  let gateway;
  const scrape = () => adminGet(gateway, '/admin/metrics');
  const samples = async () => samplesOf(await (await scrape()).text());

  beforeAll(async () => {
    const subgraphDefaults = { retries: 0, breaker: { failures: 1, coolDown: '1h' } };
    gateway = await startGateway({ subgraphs: library, config: { admin, subgraphDefaults } });
  });
  afterAll(() => gateway.close());

  test('count requests, errors, fetches, plans and loads', async () => {
    for (const text of [joined, joined, '{ broken }', '{ noSuchField }']) await gateway.query(text);
    expect((await scrape()).headers.get('content-type')).toMatch(/^text\/plain;.*version=0\.0\.4/);
    expect(await samples()).toMatchObject({
      'weft_requests_total{kind="query"}': 3,
      'weft_requests_total{kind="unknown"}': 1,
      'weft_request_errors_total{kind="query"}': 1,
      'weft_requests_refused_total{code="GRAPHQL_VALIDATION_FAILED"}': 1,
      'weft_request_duration_seconds_bucket{kind="query",le="+Inf"}': 3,
      'weft_subgraph_requests_total{subgraph="books",outcome="ok"}': 2,
      'weft_subgraph_requests_total{subgraph="books",outcome="errors"}': 1,
      'weft_subgraph_errors_total{subgraph="reviews"}': 0,
      'weft_subgraph_request_duration_seconds_count{subgraph="reviews"}': 2,
      'weft_subgraph_breaker_open{subgraph="reviews"}': 0,
      'weft_plan_cache_lookups_total{result="hit"}': 1,
      'weft_plan_cache_lookups_total{result="miss"}': 2,
      'weft_supergraph_loads_total{outcome="loaded"}': 1,
    });
  });

  test('need no OpenTelemetry', () => expect(hasLoadedTracing()).toBe(false));

  test('gain no series from what clients call themselves or their operations', async () => {
    await gateway.query(joined);
    const before = Object.keys(await samples());
    for (const name of ['A', 'B']) {
      await gateway.query(`query ${name} { books { stars } }`, {}, asClient(name, name));
    }
    expect(Object.keys(await samples())).toEqual(before);
  });

  test('show a subgraph that is down, and a reload that failed', async () => {
    await gateway.subgraphs.reviews.close();
    await gateway.query(joined);
    expect(await samples()).toMatchObject({
      'weft_subgraph_requests_total{subgraph="reviews",outcome="SUBGRAPH_UNAVAILABLE"}': 1,
      'weft_subgraph_breaker_open{subgraph="reviews"}': 1,
    });
    await writeFile(gateway.supergraphFile, 'type {');
    const failedLoads = async () =>
      (await samples())['weft_supergraph_loads_total{outcome="failed"}'];
    await expect.poll(failedLoads).toBeGreaterThan(0);
  });
});

/** Speaks OTLP over HTTP with JSON bodies, and lists the spans that it is sent. */
async function startReceiver() {
  const spans = [];
  const attributesOf = ({ attributes }) =>
    Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));
  const server = await listen(async (request, response) => {
    if (request.url !== '/v1/traces') return void response.writeHead(404).end();
    for (const { resource, scopeSpans } of (await json(request)).resourceSpans) {
      for (const span of scopeSpans.flatMap((scope) => scope.spans)) {
        spans.push({ ...span, attributes: attributesOf(span), resource: attributesOf(resource) });
      }
    }
    response.setHeader('content-type', 'application/json').end('{}');
  });
  onTestFinished(server.close);
  return { endpoint: server.origin, spans };
}

describe('traces', () => {
  const traceId = '0123456789abcdef0123456789abcdef';
  const parentId = '0123456789abcdef';

  /** Closing the gateway sends all its spans. They are given in the order of their names. */
  async function traced(send, settings = {}) {
    const { endpoint, spans } = await startReceiver();
    const tracing = { endpoint, ...settings };
    const gateway = await startGateway({ subgraphs: library, config: { tracing } });
    await send(gateway).finally(gateway.close);
    expect(hasLoadedTracing()).toBe(true);
    spans.sort((a, b) => a.name.localeCompare(b.name));
    return { spans, subgraphs: gateway.subgraphs };
  }

  test("continue the client's, with a span per fetch that the subgraph is told of", async () => {
    const headers = { traceparent: `00-${traceId}-${parentId}-01`, tracestate: 'shop=7' };
    const { spans, subgraphs } = await traced((gateway) => gateway.query(joined, {}, headers));
    const [books, reviews, request] = spans;
    expect(spans).toMatchObject([
      { name: 'fetch books', kind: 3, traceId, parentSpanId: request.spanId },
      { name: 'fetch reviews', kind: 3, traceId, parentSpanId: request.spanId },
      { name: 'query Shelf', kind: 2, traceId, parentSpanId: parentId },
    ]);
    expect(request.resource).toEqual({ 'service.name': 'weft' });
    expect(subgraphs.books.requests[0].headers).toMatchObject({
      traceparent: `00-${traceId}-${books.spanId}-01`,
      tracestate: 'shop=7',
      'x-request-id': request.attributes['weft.request.id'],
    });
    expect(subgraphs.reviews.requests[0].headers.traceparent).toContain(reviews.spanId);
  });

  test('begin anew after a bad traceparent, and mark errors without quoting them', async () => {
    vi.stubEnv('OTEL_SERVICE_NAME', 'edge');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { spans } = await traced(async (gateway) => {
      await gateway.query('{ broken(reason: "a-secret") }', {}, { traceparent: 'nonsense' });
      await gateway.query('{ "a-secret" }');
    });
    expect(spans).toMatchObject([
      { name: 'fetch books', status: { code: 2 }, resource: { 'service.name': 'edge' } },
      { name: 'GraphQL Operation', attributes: { 'error.type': 'GRAPHQL_PARSE_FAILED' } },
      { name: 'query', status: { code: 2 }, attributes: { 'weft.error.count': 1 } },
    ]);
    expect(spans[2].parentSpanId).toBeUndefined();
    expect(JSON.stringify(spans)).not.toContain('secret');
  });

  test("follow the client's choice to sample, and otherwise sampleRatio", async () => {
    const send = async (gateway) => {
      await gateway.query('query No { items { id } }');
      await gateway.query(
        'query Yes { items { id } }',
        {},
        { traceparent: `00-${traceId}-${parentId}-01` },
      );
    };
    const { spans, subgraphs } = await traced(send, { sampleRatio: 0 });
    expect(spans.map(({ name }) => name)).toEqual(['fetch books', 'query Yes']);
    expect(subgraphs.books.requests[0].headers.traceparent).toMatch(/-00$/);
  });
});

describe('the log of weft serve', () => {
  let lines, subgraphs, requestId;

  beforeAll(async () => {
    const graph = await startSubgraphs(library);
    const cwd = await mkdtemp(join(tmpdir(), 'weft-'));
    const tracing = { endpoint: graph.subgraphs.books.origin };
    graph.subgraphs.books.intercept = async (request, response, _, answer) => {
      if (request.url === '/v1/traces') return void response.writeHead(404).end();
      response.setHeader('content-type', 'application/json').end(JSON.stringify(await answer()));
    };
    const subgraphDefaults = { headers: { forward: ['authorization'] } };
    const config = { log: { level: 'debug' }, tracing, subgraphDefaults };
    await writeFile(join(cwd, 'weft.yaml'), JSON.stringify(config));
    await writeFile(join(cwd, 'graph.graphql'), graph.supergraphSdl);
    const weft = spawnWeft(['serve', '--supergraph', 'graph.graphql', '--port', '0'], { cwd });
    const closed = once(weft, 'close');
    try {
      await once(weft.stdout, 'data');
      await sendSecrets(clientOf(/http\S+/.exec(weft.output.stdout)[0]), graph.subgraphs.reviews);
    } finally {
      weft.kill();
      await Promise.all([closed, graph.close()]);
      await rm(cwd, { recursive: true });
    }
    lines = weft.output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    subgraphs = graph.subgraphs;
  });

  async function sendSecrets({ post, query }, reviews) {
    const headers = { authorization: 'Bearer a-secret', ...asClient('web') };
    await query('query ($r: String) { broken(reason: $r) }', { r: 'a-secret' }, headers);
    await query('query ($n: Int) { books(limit: $n) { id } }', { n: 'a-secret' }, headers);
    await query('{ books(limit: "a-secret") { id } }', {}, headers);
    await post('{"variables": a-secret}', headers);
    reviews.intercept = (request, response) =>
      response.writeHead(500).end(`No such token: ${request.headers.authorization}`);
    requestId = (await post({ query: joined }, headers)).headers.get('x-request-id');
  }

  test('has the request id that the client and the subgraphs got', () => {
    expect(subgraphs.reviews.requests[0].headers['x-request-id']).toBe(requestId);
    expect(lines.filter((line) => line.requestId === requestId)).toMatchObject([
      { level: 'warn', subgraph: 'reviews' },
      { level: 'debug', message: 'Request', operation: 'Shelf', client: 'web', errors: 1 },
    ]);
  });

  test('quotes no token, literal or variable, even where an error does', () => {
    expect(lines.filter(({ message }) => message === 'Request').length).toBeGreaterThanOrEqual(4);
    expect(JSON.stringify(lines)).not.toContain('secret');
  });

  test('says once that traces are not accepted', () => {
    expect(lines.filter(({ message }) => message.startsWith('Traces cannot'))).toHaveLength(1);
  });
});
