import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { weft } from '../gateways.js';
import { forumRoot, forumSubgraphs } from '../graph/forum.js';
import { startGraph } from '../graph/running-graph.js';
import { workloads } from '../workloads.js';
import { withGateways } from './bench.js';
import { measure } from './measure.js';
import { repeatedTraffic } from './traffic.js';

const graph = await startGraph(forumSubgraphs(new EventEmitter()), forumRoot);
afterAll(() => graph.close());

const bench = {
  graph,
  runner: [process.execPath],
  weftNodeArgs: ['--import', new URL('../../test/register.js', import.meta.url).href],
  warmup: 0,
  duration: 0,
  rounds: 2,
  connections: 2,
};
const source = fileURLToPath(new URL('../../src/cli/main.ts', import.meta.url));
const weftFromSource = {
  ...weft,
  command: (file, port) => weft.command(file, port).with(0, source),
};

describe.runIf(process.platform === 'linux')('measuring, on Linux only', () => {
  test('Weft answers every workload rightly, and is stopped afterwards', async () => {
    const fetches = {};
    const pid = await withGateways(bench, [weftFromSource], async (processes) => {
      for (const workload of workloads) {
        const [measured] = await measure(bench, processes, repeatedTraffic(graph, workload, bench));
        expect(measured.latencies).toHaveLength(4);
        fetches[workload.name] = measured.fetchesPerRequest;
      }
      return processes[0].pid;
    });
    expect(fetches).toMatchObject({ lookup: 1, wide: 3 });
    expect(existsSync(`/proc/${pid}`)).toBe(false);
  }, 240_000);

  test('a gateway that exits is reported with what it printed', async () => {
    const broken = { title: 'Broken', command: () => ['-e', 'throw "no schema"'] };
    await expect(withGateways(bench, [broken], async () => {})).rejects.toThrow(
      /Broken has exited.*no schema/s,
    );
  });
});
