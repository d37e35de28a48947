import { weft } from '../gateways.js';
import { chosen, withEachGateway, type Bench } from '../harness/bench.js';
import type { GatewayProcess } from '../harness/gateway-process.js';
import { forSeconds, sendLoad } from '../harness/load.js';
import { blocks, figure, megabytes, percent, table, verdict } from '../harness/markdown.js';
import { residentBytes } from '../harness/proc.js';
import { median } from '../harness/statistics.js';
import { novelTraffic } from '../harness/traffic.js';

const slices = 10;
const samplesPerSlice = 10;

/** Memory is a median, since it rises and falls with each garbage collection. */
async function runSlice(bench: Bench, target: GatewayProcess) {
  const traffic = novelTraffic(bench.graph, bench.workloads);
  const seconds = bench.soakDuration / slices / samplesPerSlice;
  const samples: number[] = [];
  let queries = 0;
  while (samples.length < samplesPerSlice) {
    queries += (await sendLoad(target, traffic, forSeconds(seconds))).length;
    samples.push(residentBytes(target.pid));
  }
  return { queries, bytes: median(samples) };
}

async function soakReport(bench: Bench, target: GatewayProcess): Promise<string> {
  const results = [];
  while (results.length < slices) results.push(await runSlice(bench, target));
  const memory = results.map(({ bytes }) => bytes);
  // Caches are still filling at first, so the last three slices are held against the middle three.
  const growth = Math.max(...memory.slice(-3)) / Math.max(...memory.slice(2, 5)) - 1;
  const rows = results.map(({ queries, bytes }, index) => ({
    'Up to second': figure((bench.soakDuration * (index + 1)) / slices),
    'New query texts': figure(queries),
    "Weft's memory, MB": megabytes(bytes),
  }));
  return blocks(
    table(rows),
    `- ${verdict(`Growth in the second half (${percent(growth)}) at most 5%`, growth <= 0.05)}`,
  );
}

export async function soak(bench: Bench): Promise<string> {
  const gateways = chosen(bench, weft);
  return blocks(...(await withEachGateway(bench, gateways, (one) => soakReport(bench, one))));
}
