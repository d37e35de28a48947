import type { EventEmitter } from 'node:events';
import { weft, type Gateway } from '../gateways.js';
import type { RunningGraph } from '../graph/running-graph.js';
import type { Workload } from '../workloads.js';
import { BenchError } from './errors.js';
import { freePort, GatewayProcess } from './gateway-process.js';
import { exchangeOf } from './traffic.js';

export interface Settings {
  gateways: Gateway[];
  workloads: Workload[];
  warmup: number;
  duration: number;
  rounds: number;
  connections: number;
  subscribers: number;
  soakDuration: number;
  weftNodeArgs: string[];
}

/** What every section works with. */
export interface Bench extends Settings {
  graph: RunningGraph;
  /** Where the comments subgraph hears of new comments. */
  events: EventEmitter;
  /** The command that runs Node on the gateways' core. */
  runner: string[];
}

/** Those of `candidates` that this run includes. */
export function chosen(bench: Bench, ...candidates: Gateway[]): Gateway[] {
  return candidates.filter((gateway) => bench.gateways.includes(gateway));
}

/** Starts the gateways one after another, and stops them when `use` is done. */
export async function withGateways<Result>(
  bench: Bench,
  gateways: readonly Gateway[],
  use: (processes: GatewayProcess[]) => Promise<Result>,
): Promise<Result> {
  const processes: GatewayProcess[] = [];
  try {
    for (const gateway of gateways) {
      const started = new GatewayProcess(gateway, {
        runner: [...bench.runner, ...(gateway.name === weft.name ? bench.weftNodeArgs : [])],
        supergraphSdl: bench.graph.supergraphSdl,
        port: await freePort(),
      });
      processes.push(started);
      await started.untilItAnswers(exchangeOf(bench.graph, { query: '{ __typename }' }));
    }
    return await use(processes);
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    const logs = processes.map(({ title, output }) => output && `${title} printed:\n${output}`);
    throw new BenchError([error.message, ...logs].filter(Boolean).join('\n\n'));
  } finally {
    await Promise.all(processes.map((started) => started.stop()));
  }
}

/** Runs `use` on each gateway in turn, with no other running. */
export async function withEachGateway<Result>(
  bench: Bench,
  gateways: readonly Gateway[],
  use: (process: GatewayProcess) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const gateway of gateways) {
    results.push(...(await withGateways(bench, [gateway], (one) => Promise.all(one.map(use)))));
  }
  return results;
}
