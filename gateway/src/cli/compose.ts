import type { Command } from 'commander';
import type { ComposeOptions } from '../supergraph/compose-command.js';
import { supergraphFlag } from './flags.js';

export function addComposeCommand(program: Command): void {
  program
    .command('compose')
    .description('compose the subgraphs and print the supergraph')
    .addOption(supergraphFlag())
    .option('--output <FILE>', 'write to a file, in place of standard output')
    .option('--api', 'print the schema that clients see')
    .action(async (options: ComposeOptions) => {
      const { compose } = await import('../supergraph/compose-command.js');
      const { supergraphSdl, apiSdl } = await compose(options);
      if (options.output === undefined) process.stdout.write(options.api ? apiSdl : supergraphSdl);
    });
}
