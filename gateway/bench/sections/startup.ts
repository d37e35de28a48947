import { apollo, weft, type Gateway } from '../gateways.js';
import * as large from '../graph/large.js';
import { startGraph, type RunningGraph } from '../graph/running-graph.js';
import { chosen, withEachGateway, type Bench } from '../harness/bench.js';
import type { GatewayProcess } from '../harness/gateway-process.js';
import { blocks, figure, megabytes, table, type Row } from '../harness/markdown.js';
import { peakResidentBytes } from '../harness/proc.js';
import { median } from '../harness/statistics.js';
import { exchangeOf } from '../harness/traffic.js';

interface Run {
  gateway: Gateway;
  start: number;
  reload: number;
  longestWait: number;
  peakBytes: number;
}

async function startAndReload(graph: RunningGraph, target: GatewayProcess): Promise<Run> {
  await target.untilItAnswers(exchangeOf(graph, large.joinedQuery));
  const start = performance.now() - target.startedAt;
  const exchange = exchangeOf(graph, large.releaseQuery);
  target.deploy(graph.supergraphSdl);
  const deployedAt = performance.now();
  const longestWait = await target.untilItAnswers(exchange);
  const reload = performance.now() - deployedAt;
  const peakBytes = peakResidentBytes(target.pid);
  return { gateway: target.gateway, start, reload, longestWait, peakBytes };
}

function startupRow(gateway: Gateway, all: readonly Run[]): Row {
  const runs = all.filter((run) => run.gateway === gateway);
  return {
    Gateway: gateway.title,
    'Start-up, ms': figure(median(runs.map((run) => run.start))),
    'Reload, ms': figure(median(runs.map((run) => run.reload))),
    'Longest wait during it, ms': figure(median(runs.map((run) => run.longestWait))),
    'Peak memory, MB': megabytes(median(runs.map((run) => run.peakBytes))),
  };
}

export async function startup(bench: Bench): Promise<string> {
  const gateways = chosen(bench, weft, apollo);
  if (gateways.length === 0) return '';
  const graph = await startGraph(large.largeSubgraphs, large.largeRoot);
  try {
    const earlier = { ...graph, supergraphSdl: large.earlierRelease(graph.supergraphSdl) };
    const turns = Array.from({ length: Math.min(bench.rounds, 3) }, () => gateways).flat();
    const runs = await withEachGateway({ ...bench, graph: earlier }, turns, (target) =>
      startAndReload(graph, target),
    );
    const size = figure(graph.supergraphSdl.length / 1000);
    return blocks(
      `${large.subgraphCount} subgraphs, ${figure(large.typeCount)} types, ${size} kB of supergraph.`,
      table(gateways.map((gateway) => startupRow(gateway, runs))),
    );
  } finally {
    graph.close();
  }
}
