// Kills and freezes each subgraph in turn, under load. FAULT_ROUNDS and FAULT_CLIENTS make it longer.
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../files.js';
import { serveProject } from '../process.js';
import { supergraphOf } from '../subgraphs.js';
import { names } from './graph.js';
import { Load } from './load.js';
import { subgraphProcess } from './subgraph-process.js';

const rounds = Number(process.env.FAULT_ROUNDS ?? 1);
const clientsEach = Number(process.env.FAULT_CLIENTS ?? 1);
const patiently = { timeout: 120_000 };
const megabyte = 1e6;

// A freeze lasts one timeout, which a healthy subgraph on a busy machine must never reach.
const config = {
  limits: { planningTime: '2m' },
  subgraphDefaults: { timeout: '5s', breaker: { coolDown: '200ms' } },
};

async function startAll() {
  const folder = folderWith({ 'weft.yaml': config, writes: '' });
  const file = folder.path('writes');
  const subgraphs = await Promise.all(names.map((name) => subgraphProcess(name, file)));
  for (const { close } of subgraphs) onTestFinished(close);
  folder.write({ 'supergraph.graphql': supergraphOf(subgraphs) });
  await Promise.all(subgraphs.map(({ start }) => start()));
  const probe = ['--expose-gc', '--import', new URL('heap-probe.js', import.meta.url).href];
  const gateway = await serveProject({ folder: folder.root }, [], probe);
  onTestFinished(gateway.close);
  const writes = () => readFileSync(file, 'utf8').split('\n').slice(0, -1).map(Number);
  return { subgraphs, gateway, writes };
}

async function bytesInUse({ child }) {
  child.output.stdout = '';
  child.kill('SIGUSR2');
  await expect.poll(() => child.output.stdout, patiently).toMatch(/in use: \d+\n/);
  return Number(/\d+/.exec(child.output.stdout));
}

test('the graph survives the loss of each subgraph', { timeout: rounds * 400_000 }, async () => {
  const { subgraphs, gateway, writes } = await startAll();
  const load = new Load(gateway);
  onTestFinished(() => load.stop());

  /** Waits for each count to grow, but fails at the first wrong answer. */
  async function waitForMore(amount, counts) {
    const before = counts();
    const hasGrown = () => counts().every((count, at) => count >= before[at] + amount);
    await expect.poll(() => load.wrong.length > 0 || hasGrown(), patiently).toBe(true);
    expect(load.wrong.slice(0, 3)).toEqual([]);
  }
  const answersFrom = (some) => () => some.map((name) => load.whole[name]);

  async function fault({ name }, { cause, code, cure }) {
    load.impair(name);
    await cause();
    await waitForMore(20, answersFrom(names.filter((other) => other !== name)));
    await waitForMore(1, () => [load.failures[code] ?? 0]);
    await cure();
    await waitForMore(20, answersFrom([name]));
    await load.heal();
  }

  load.start(clientsEach);
  await waitForMore(500, answersFrom(names));
  await load.stop();
  const before = await bytesInUse(gateway);

  load.start(clientsEach);
  for (let round = 0; round < rounds; round++) {
    for (const subgraph of subgraphs) {
      const { kill, start, freeze, thaw } = subgraph;
      await fault(subgraph, { cause: kill, code: 'SUBGRAPH_UNAVAILABLE', cure: start });
      await fault(subgraph, { cause: freeze, code: 'SUBGRAPH_TIMEOUT', cure: thaw });
    }
  }
  await waitForMore(50, answersFrom(names));
  await load.stop();
  const after = await bytesInUse(gateway);

  const arrived = writes();
  const distinct = new Set(arrived);
  if (process.env.FAULT_ROUNDS) {
    const memory = [before, after].map((bytes) => bytes / megabyte);
    console.log({ requests: load.sent, ...load.failures, mutations: arrived.length, memory });
  }
  expect(load.wrong).toEqual([]);
  expect(distinct.size).toBe(arrived.length);
  expect(load.acknowledged.filter((token) => !distinct.has(token))).toEqual([]);
  expect(after - before).toBeLessThan(6 * megabyte);
});
