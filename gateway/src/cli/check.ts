import { Option, type Command } from 'commander';
import type { CheckOptions } from '../check/check.js';
import { formats } from '../check/formats/formats.js';
import { repeated, supergraphFlag } from './flags.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('find changes that would break clients')
    .addOption(supergraphFlag())
    .requiredOption('--against <BASE>', 'a SOURCE, a client-facing schema, or git:REF')
    .option('--subgraph <NAME=FILE>', "one subgraph's proposed schema; may be repeated", repeated)
    .option('--usage <FILE|URL>', "a gateway's usage data; may be repeated", repeated)
    .option('--min-usage <DURATION>', 'the time that usage data must cover (default: 1d)')
    .option('--operations <GLOB...>', "clients' .graphql and source files; may be repeated")
    .option('--approved <FILE>', 'coordinates whose break was agreed, one a line')
    .addOption(
      new Option('--format <FORMAT>', 'the form of the report')
        .choices(Object.keys(formats))
        .default('text'),
    )
    .action(async (options: CheckOptions & { format: keyof typeof formats }) => {
      const { check } = await import('../check/check.js');
      const report = await check(options);
      process.stdout.write(formats[options.format](report));
      process.exitCode = report.passed ? 0 : 1;
    });
}
