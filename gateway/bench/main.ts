import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { describeConditions } from './conditions.js';
import { weft, weftMain } from './gateways.js';
import { forumRoot, forumSubgraphs } from './graph/forum.js';
import { startGraph } from './graph/running-graph.js';
import { BenchError } from './harness/errors.js';
import { defaultNode } from './harness/node.js';
import { installPeers } from './harness/peers.js';
import { pinToCores } from './harness/pinning.js';
import { parseOptions, type Options } from './options.js';

/** Makes sure that the chosen gateways can run, and gives the Node to run them on. */
function prepare(options: Options): string {
  if (process.platform !== 'linux') {
    throw new BenchError('The benchmark reads /proc, so it needs Linux. A container will do.');
  }
  if (options.gateways.includes(weft) && !existsSync(weftMain)) {
    throw new BenchError('Weft is not built. Run `npm run build` first.');
  }
  if (options.gateways.some((gateway) => gateway !== weft)) installPeers();
  const node = options.node ?? defaultNode();
  return node.includes('/') ? resolve(node) : node;
}

async function run(options: Options): Promise<void> {
  const node = prepare(options);
  const pinning = pinToCores();
  console.log(describeConditions(options, node, pinning));
  const events = new EventEmitter().setMaxListeners(0);
  const graph = await startGraph(forumSubgraphs(events), forumRoot);
  // Gateways run in temporary folders, where a profile would be lost.
  const weftNodeArgs = [`--diagnostic-dir=${process.cwd()}`, ...options.weftNodeArgs];
  const bench = { ...options, weftNodeArgs, graph, events, runner: [...pinning.prefix, node] };
  try {
    for (const section of options.sections) {
      console.error(`Measuring ${section.name}`);
      const report = (await section.run(bench)) || 'None of the chosen gateways takes part.';
      console.log(`\n### ${section.title}\n\n${report}`);
    }
  } finally {
    graph.close();
  }
}

// Exiting, unlike dying of the signal, runs the handlers that end the gateways.
process.once('SIGINT', () => process.exit(130));
process.once('SIGTERM', () => process.exit(143));

try {
  await run(parseOptions(process.argv));
} catch (error) {
  if (!(error instanceof BenchError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
