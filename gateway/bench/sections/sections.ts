import type { Bench } from '../harness/bench.js';
import { cold } from './cold.js';
import { latency } from './latency.js';
import { scaling } from './scaling.js';
import { soak } from './soak.js';
import { startup } from './startup.js';
import { subscribers } from './subscribers.js';
import { throughput } from './throughput.js';
import { usage } from './usage.js';

export interface Section {
  name: string;
  title: string;
  /** Gives Markdown, which is empty where none of the chosen gateways takes part. */
  run(bench: Bench): Promise<string>;
}

export const sections: Section[] = [
  { name: 'throughput', title: 'Throughput', run: throughput },
  { name: 'scaling', title: 'Cost by size of result', run: scaling },
  { name: 'latency', title: 'Latency with slow subgraphs', run: latency },
  { name: 'cold', title: 'A query never seen before', run: cold },
  { name: 'startup', title: 'Start-up and reload', run: startup },
  { name: 'usage', title: 'Cost of usage recording', run: usage },
  { name: 'subscribers', title: 'Subscribers', run: subscribers },
  { name: 'soak', title: 'Soak', run: soak },
];
