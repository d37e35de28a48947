import { EventEmitter } from 'node:events';
import { json } from 'node:stream/consumers';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../test/subgraphs.js';
import { forumRoot, forumSubgraphs } from '../graph/forum.js';
import { startGraph } from '../graph/running-graph.js';
import { feed, workloads } from '../workloads.js';
import { sendLoad } from './load.js';
import { novelTraffic, repeatedTraffic } from './traffic.js';

const graph = await startGraph(forumSubgraphs(new EventEmitter()), forumRoot);
afterAll(() => graph.close());

/** Sends 5 feed requests on each of 3 connections to a server that answers `edit(right, nth)`. */
async function loadThrough(edit) {
  let count = 0;
  const server = await listen(async (request, response) => {
    const body = await json(request).catch(() => undefined);
    if (body) response.end(edit(graph.answer(body), ++count));
  });
  onTestFinished(server.close);
  const traffic = repeatedTraffic(graph, feed, { connections: 3 });
  return sendLoad({ title: 'Sample', origin: server.origin }, traffic, (turn) => turn < 5);
}

describe('load', () => {
  test('accepts a right answer however it is spaced', async () => {
    const latencies = await loadThrough((right, nth) =>
      JSON.stringify(JSON.parse(right), null, nth % 3),
    );
    expect(latencies).toHaveLength(15);
  });

  test.each([
    ['one wrong character', (right) => right.replace('"id":"c', '"id":"x')],
    ['errors beside the data', (right) => `{"errors":[{"message":"x"}],${right.slice(1)}`],
    ['a truncated body', (right) => right.slice(0, -1)],
  ])('fails on %s in the last answer', async (_name, spoil) => {
    const load = loadThrough((right, nth) => (nth === 15 ? spoil(right) : right));
    await expect(load).rejects.toThrow('Sample gave a wrong answer');
  });

  test("fails on another request's answer", async () => {
    let first;
    await expect(loadThrough((right) => (first ??= right))).rejects.toThrow('wrong answer');
  });
});

describe('traffic', () => {
  test.each(workloads)('no two requests of a $name cycle are equal', (workload) => {
    const { connections, cycle } = repeatedTraffic(graph, workload, { connections: 3 });
    const bodies = connections.flatMap((next) =>
      Array.from({ length: cycle }, (_, turn) => String(next(turn).body)),
    );
    expect(new Set(bodies).size).toBe(3 * cycle);
  });

  test('novel queries never repeat a text', () => {
    const { connections } = novelTraffic(graph, workloads);
    const texts = connections.flatMap((next) =>
      [0, 0, 1].map((turn) => JSON.parse(String(next(turn).body)).query),
    );
    expect(new Set(texts).size).toBe(12);
  });

  test.each([
    ['feed', 20_000],
    ['deep', 75_000],
    ['wide', 160_000],
  ])('a %s answer is about %i bytes, with awkward text', (name, bytes) => {
    const { query, variables } = workloads.find((workload) => workload.name === name);
    const answer = graph.answer({ query, variables: variables(0) });
    expect(Buffer.byteLength(answer) / bytes).toBeCloseTo(1, 1);
    for (const text of ['\\"', '\\n', 'é']) expect(answer).toContain(text);
  });
});
