import { apollo, weft } from '../gateways.js';
import { chosen, withGateways, type Bench } from '../harness/bench.js';
import { figure, table, times, verdict, type Row } from '../harness/markdown.js';
import { measure, type Measurement } from '../harness/measure.js';
import { novelTraffic } from '../harness/traffic.js';
import type { Workload } from '../workloads.js';

function coldRow(workload: Workload, measured: readonly Measurement[]): Row {
  const row: Row = { Shape: workload.name };
  for (const { gateway, cost } of measured) row[`${gateway.title}, CPU ms`] = figure(cost);
  const [ours, theirs] = measured;
  if (!ours || !theirs) return row;
  const ratio = ours.cost / theirs.cost;
  return { ...row, Ratio: times(ratio), Target: verdict('at most 1.25×', ratio <= 1.25) };
}

export async function cold(bench: Bench): Promise<string> {
  const gateways = chosen(bench, weft, apollo);
  if (gateways.length === 0) return '';
  const shorter = { ...bench, warmup: bench.warmup / 2, duration: bench.duration / 2 };
  return withGateways(bench, gateways, async (processes) => {
    const rows: Row[] = [];
    for (const workload of bench.workloads) {
      const traffic = novelTraffic(bench.graph, new Array<Workload>(4).fill(workload));
      rows.push(coldRow(workload, await measure(shorter, processes, traffic)));
    }
    return table(rows);
  });
}
