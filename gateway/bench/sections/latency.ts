import { weft } from '../gateways.js';
import { withGateways, type Bench } from '../harness/bench.js';
import type { GatewayProcess } from '../harness/gateway-process.js';
import { forSeconds, sendLoad } from '../harness/load.js';
import { figure, percent, table, verdict, type Row } from '../harness/markdown.js';
import { warmUp } from '../harness/measure.js';
import { median } from '../harness/statistics.js';
import { repeatedTraffic } from '../harness/traffic.js';
import type { Workload } from '../workloads.js';

const subgraphDelay = 20;

async function latencyRow(bench: Bench, target: GatewayProcess, workload: Workload): Promise<Row> {
  const { meter } = bench.graph;
  const traffic = repeatedTraffic(bench.graph, workload, { connections: 1 });
  await warmUp([target], traffic, bench.warmup / 2);
  Object.assign(meter, { delay: subgraphDelay, fetches: 0, held: 0 });
  const latency = median(await sendLoad(target, traffic, forSeconds(bench.duration / 4)));
  meter.delay = 0;
  const chain = (workload.chain * meter.held) / meter.fetches;
  const excess = latency / chain - 1;
  return {
    Workload: workload.name,
    Gateway: target.title,
    'Longest chain': `${workload.chain} × ${figure(chain / workload.chain)} ms`,
    'p50, ms': figure(latency),
    'Over the chain': percent(excess),
    Target: target.gateway === weft ? verdict('at most 10%', excess <= 0.1) : '',
  };
}

export function latency(bench: Bench): Promise<string> {
  return withGateways(bench, bench.gateways, async (processes) => {
    const rows: Row[] = [];
    for (const workload of bench.workloads) {
      for (const target of processes) rows.push(await latencyRow(bench, target, workload));
    }
    return table(rows);
  });
}
