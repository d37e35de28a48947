import { weft, type Gateway } from '../gateways.js';
import { withGateways, type Bench } from '../harness/bench.js';
import { figure, percent, table, verdict } from '../harness/markdown.js';
import { measure, type Measurement } from '../harness/measure.js';
import { sum } from '../harness/statistics.js';
import { repeatedTraffic } from '../harness/traffic.js';
import { feed } from '../workloads.js';

const withoutUsage: Gateway = {
  ...weft,
  title: 'Weft without usage',
  files: { 'weft.yaml': 'usage: { enabled: false }\n' },
};

/** Two equal processes can differ by more than usage costs, so there are several pairs. */
const pairs = 4;

export async function usage(bench: Bench): Promise<string> {
  if (!bench.gateways.includes(weft)) return '';
  const inShortRounds = { ...bench, rounds: bench.rounds * 2 };
  const traffic = repeatedTraffic(bench.graph, feed, bench);
  const measured: Measurement[] = [];
  for (let pair = 0; pair < pairs; pair++) {
    const order = pair % 2 === 0 ? [weft, withoutUsage] : [withoutUsage, weft];
    measured.push(
      ...(await withGateways(bench, order, (two) => measure(inShortRounds, two, traffic))),
    );
  }
  const costsOf = (wanted: Gateway): number[] =>
    measured.filter(({ gateway }) => gateway === wanted).map(({ cost }) => cost);
  const [on, off] = [costsOf(weft), costsOf(withoutUsage)];
  const extra = sum(on) / sum(off) - 1;
  return table([
    {
      'CPU per feed request, ms': figure(sum(on) / pairs),
      'With usage off': figure(sum(off) / pairs),
      'Cost of usage': percent(extra),
      'In each pair': on.map((cost, pair) => percent(cost / (off[pair] ?? NaN) - 1)).join(', '),
      Target: verdict('at most 5%', extra <= 0.05),
    },
  ]);
}
