import type { Command } from 'commander';
import { steadyHeapGrowth } from '../server/heap.js';
import type { ServeOptions } from '../server/serve.js';
import { supergraphFlag, wholeNumber } from './flags.js';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the gateway')
    .addOption(supergraphFlag())
    .option('--config <FILE>', 'settings (default: ./weft.yaml, where that exists)')
    .option('--host <HOST>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <N>', 'the port (default: $PORT, or 4000)', wholeNumber(0, 65_535))
    .option('--workers <N>', 'processes that share the port (default: 1)', wholeNumber(1, 256))
    .option(
      '--dev',
      'introspection, the console, open admin routes, detailed errors, readable logs',
    )
    .option('--mock [SUBGRAPH...]', 'make up the data of these subgraphs, or of all')
    .action(serveUntilStopped);
}

async function serveUntilStopped(options: ServeOptions): Promise<void> {
  const stopped = stopSignal();
  steadyHeapGrowth();
  const { serve } = await import('../server/serve.js');
  const server = await Promise.race([serve(options), stopped]);
  if (server) {
    process.stdout.write(`Weft is listening at ${server.url}\n`);
    await stopped;
    await server.close();
  }
  process.exit(0);
}

/** Later signals are ignored: a terminal and a parent such as npm each send one. */
function stopSignal(): Promise<undefined> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve(undefined));
  });
}
