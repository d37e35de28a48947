import { apollo, weft } from '../gateways.js';
import { withGateways, type Bench } from '../harness/bench.js';
import { blocks, figure, megabytes, percent, table, times, verdict } from '../harness/markdown.js';
import type { Row } from '../harness/markdown.js';
import { measure, type Measurement } from '../harness/measure.js';
import { percentile } from '../harness/statistics.js';
import { repeatedTraffic } from '../harness/traffic.js';
import type { Workload } from '../workloads.js';

function measurementRow(label: string, measured: Measurement): Row {
  return {
    Workload: label,
    Gateway: measured.gateway.title,
    'Requests per CPU second': figure(1000 / measured.cost),
    'p50, ms': figure(percentile(measured.latencies, 50)),
    'p99, ms': figure(percentile(measured.latencies, 99)),
    'Fetches per request': figure(measured.fetchesPerRequest),
    'Peak memory, MB': megabytes(measured.peakBytes),
    'Core busy': percent(measured.busy, 0),
  };
}

/** Empty unless both Weft and a peer were measured. */
export function comparisonRows(workload: Workload, all: readonly Measurement[]): Row[] {
  const ours = all.find(({ gateway }) => gateway === weft);
  const [best] = all.filter((other) => other !== ours).sort((a, b) => a.cost - b.cost);
  if (!ours || !best) return [];
  const ratio = best.cost / ours.cost;
  const row: Row = {
    Workload: workload.name,
    'Best peer': best.gateway.title,
    'Weft against it': times(ratio),
    Target: verdict(`at least ${workload.floor}×`, ratio >= workload.floor),
  };
  const baseline = all.find(({ gateway }) => gateway === apollo);
  if (baseline) {
    row["Peak memory against Apollo's"] = times(ours.peakBytes / baseline.peakBytes);
    row['Memory target'] = verdict('at most 1×', ours.peakBytes <= baseline.peakBytes);
  }
  return [row];
}

export function throughput(bench: Bench): Promise<string> {
  return withGateways(bench, bench.gateways, async (processes) => {
    const rows: Row[] = [];
    const comparisons: Row[] = [];
    for (const workload of bench.workloads) {
      console.error(`  ${workload.name}`);
      const traffic = repeatedTraffic(bench.graph, workload, bench);
      const measured = await measure(bench, processes, traffic);
      const answer = bench.graph.answer({ ...workload, variables: workload.variables(0) });
      const label = `${workload.name}, ${figure(Buffer.byteLength(answer) / 1000)} kB`;
      rows.push(...measured.map((one) => measurementRow(label, one)));
      comparisons.push(...comparisonRows(workload, measured));
    }
    return blocks(table(comparisons), table(rows));
  });
}
