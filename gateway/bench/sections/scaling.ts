import { weft } from '../gateways.js';
import { chosen, withEachGateway, type Bench } from '../harness/bench.js';
import type { GatewayProcess } from '../harness/gateway-process.js';
import { figure, table, times, verdict, type Row } from '../harness/markdown.js';
import { measure } from '../harness/measure.js';
import { repeatedTraffic } from '../harness/traffic.js';
import { wide } from '../workloads.js';

async function scalingRows(bench: Bench, target: GatewayProcess): Promise<Row[]> {
  const rows: Row[] = [];
  let smaller: number | undefined;
  for (const limit of [100, 1000, 10_000]) {
    const traffic = repeatedTraffic(bench.graph, wide, { connections: 4, limit });
    for (const { cost } of await measure(bench, [target], traffic)) {
      const growth = smaller === undefined ? undefined : cost / smaller;
      rows.push({
        'Posts, each with its own author': figure(limit),
        "Weft's CPU per request, ms": figure(cost),
        'Against a tenth as many': growth === undefined ? '' : times(growth),
        Target: growth === undefined ? '' : verdict('at most 12×', growth <= 12),
      });
      smaller = cost;
    }
  }
  return rows;
}

export async function scaling(bench: Bench): Promise<string> {
  const rows = await withEachGateway(bench, chosen(bench, weft), (one) => scalingRows(bench, one));
  return table(rows.flat());
}
