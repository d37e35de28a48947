// One set of metrics and usage, across workers and across replicas.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { request } from 'undici';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { mergeUsageReports } from '../src/insight/usage/format.js';
import { summarizeUsage } from '../src/insight/usage/summary.js';
import { spawnWeft, startGateway } from './gateway.js';
import { admin, adminGet, library, samplesOf } from './library.js';
import { redisServer, startRedis } from './redis.js';
import { startSubgraphs } from './subgraphs.js';

const query = '{ books { id } }';
const countOf = (report) => summarizeUsage(report).total.count;
let graph;

beforeAll(async () => (graph = await startSubgraphs(library)));
afterAll(() => graph.close());

test("workers give one set of metrics and usage, which outlasts each worker's death", async () => {
  const cwd = await mkdtemp(join(tmpdir(), 'weft-'));
  const config = { log: { level: 'debug' }, admin, usage: { file: 'usage.json' } };
  await writeFile(join(cwd, 'weft.yaml'), JSON.stringify(config));
  await writeFile(join(cwd, 'graph.graphql'), graph.supergraphSdl);
  const weft = spawnWeft('serve --supergraph graph.graphql --port 0 --workers 2'.split(' '), {
    cwd,
  });
  const closed = once(weft, 'close');
  onTestFinished(async () => {
    weft.kill();
    await closed;
    await rm(cwd, { recursive: true });
  });
  await once(weft.stdout, 'data');
  const { origin } = new URL(/http\S+/.exec(weft.output.stdout)[0]);

  // Each request has a connection of its own, so that the workers take turns.
  const headers = { authorization: `Bearer ${admin.token}`, 'content-type': 'application/json' };
  const call = async (path, options = {}) =>
    (await request(origin + path, { headers, reset: true, ...options })).body.text();
  let sent = 0;
  const send = () =>
    call('/graphql', { method: 'POST', body: JSON.stringify({ query }) }).then(() => sent++);
  const logged = (message) =>
    weft.output.stderr
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line))
      .filter((line) => line.message === message);
  const busyWorkers = () => [...new Set(logged('Request').map(({ pid }) => pid))];
  const counts = async () => [
    samplesOf(await call('/admin/metrics'))['weft_requests_total{kind="query"}'],
    countOf(JSON.parse(await call('/admin/usage'))),
  ];

  while (busyWorkers().length < 2) await send();
  await expect.poll(counts).toEqual([sent, sent]);

  for (const pid of busyWorkers().slice(0, 1)) process.kill(pid, 'SIGKILL');
  await vi.waitUntil(() => logged('A worker is listening').length === 3, { timeout: 90_000 });
  while (busyWorkers().length < 3) await send();
  await expect.poll(counts).toEqual([sent, sent]);

  await send();
  weft.kill();
  await closed;
  expect(countOf(JSON.parse(await readFile(join(cwd, 'usage.json'), 'utf8')))).toBe(sent);
}, 240_000);

describe.skipIf(!redisServer)('replicas on one Redis', () => {
  const usageOf = async (gateway) => (await adminGet(gateway, '/admin/usage')).json();
  const seenBy = (...gateways) =>
    Promise.all(gateways.map(usageOf)).then((reports) =>
      reports.map((report) => `${countOf(report)}${report.complete ? '' : ' incomplete'}`),
    );

  async function setUp() {
    const redis = await startRedis();
    onTestFinished(redis.stop);
    const config = { admin, redis: { url: redis.url } };
    const start = () => startGateway({ supergraphSdl: graph.supergraphSdl, config });
    const a = await start();
    onTestFinished(a.close);
    return { redis, a, start };
  }

  test('share usage, go on alone while it is away, and refill it with nothing counted twice', async () => {
    const { redis, a, start } = await setUp();
    const b = await start();
    onTestFinished(b.close);
    await Promise.all([a.query(query), b.query(query), b.query(query)]);
    await expect.poll(() => seenBy(a, b)).toEqual(['3', '3']);
    expect(countOf(mergeUsageReports([await usageOf(a), await usageOf(b)]))).toBe(3);

    await redis.stop();
    expect(await a.query(query)).toEqual({ data: { books: [{ id: 'b1' }] } });
    expect(await seenBy(a, b)).toEqual(['4 incomplete', '3 incomplete']);

    await redis.start();
    await b.query(query);
    await expect.poll(() => seenBy(a, b)).toEqual(['5', '5']);
  });

  test('keep the usage of one that has stopped', async () => {
    const { a, start } = await setUp();
    const b = await start();
    await expect.poll(() => seenBy(b)).toEqual(['0']);
    await b.query(query);
    await b.close();
    await expect.poll(() => seenBy(a)).toEqual(['1']);
  });
});
