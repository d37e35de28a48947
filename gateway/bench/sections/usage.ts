import { weft, type Gateway } from '../gateways.js';
import { withGateways, type Bench } from '../harness/bench.js';
import { figure, percent, table, verdict } from '../harness/markdown.js';
import { measure } from '../harness/measure.js';
import { percentile } from '../harness/statistics.js';
import { repeatedTraffic } from '../harness/traffic.js';
import { feed } from '../workloads.js';

const withoutUsage: Gateway = {
  ...weft,
  title: 'Weft without usage',
  files: { 'weft.yaml': 'usage: { enabled: false }\n' },
};

export async function usage(bench: Bench): Promise<string> {
  if (!bench.gateways.includes(weft)) return '';
  // A few percent is near the noise, so this takes many short rounds.
  const longer = { ...bench, duration: bench.duration * 2.5, rounds: bench.rounds * 5 };
  const traffic = repeatedTraffic(bench.graph, feed, bench);
  const [on, off] = await withGateways(bench, [weft, withoutUsage], (processes) =>
    measure(longer, processes, traffic),
  );
  if (!on || !off) throw new Error('Expected a measurement of each gateway.');
  const extra = on.cost / off.cost - 1;
  const byRound = on.roundCosts.map((cost, round) => cost / (off.roundCosts[round] ?? NaN) - 1);
  return table([
    {
      'CPU per feed request, ms': figure(on.cost),
      'With usage off': figure(off.cost),
      'Cost of usage': percent(extra),
      'Middle half of the rounds': [25, 75]
        .map((rank) => percent(percentile(byRound, rank)))
        .join(' to '),
      Target: verdict('at most 5%', extra <= 0.05),
    },
  ]);
}
