import { Option, type Command } from 'commander';
import type { UsageOptions } from '../insight/usage/command.js';
import { supergraphFlag } from './flags.js';

export function addUsageCommand(program: Command): void {
  program
    .command('usage')
    .description('show what clients use')
    .argument('<FILE|URL...>', "a usage.file, or a gateway's /admin/usage")
    .addOption(supergraphFlag())
    .option('--unused', 'list what no client uses')
    .addOption(
      new Option('--format <FORMAT>', 'the output').choices(['text', 'json']).default('text'),
    )
    .action(async (locations: string[], options: UsageOptions) => {
      const { usageOutput } = await import('../insight/usage/command.js');
      process.stdout.write(await usageOutput(locations, options));
    });
}
