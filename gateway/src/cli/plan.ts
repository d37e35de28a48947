import { Option, type Command } from 'commander';
import { supergraphFlag } from './flags.js';

const formats = ['text', 'json', 'mermaid'] as const;

interface PlanFlags {
  readonly supergraph?: string;
  readonly format: (typeof formats)[number];
}

export function addPlanCommand(program: Command): void {
  program
    .command('plan')
    .description('show the subgraph fetches that each operation in a file would take')
    .argument('<QUERY_FILE>', 'a file of GraphQL operations')
    .addOption(supergraphFlag())
    .addOption(
      new Option('--format <FORMAT>', 'how to print them').choices(formats).default('text'),
    )
    .action(async (file: string, { supergraph, format }: PlanFlags) => {
      const { explain } = await import('../request/explain.js');
      const { planFormats } = await import('./plan-formats.js');
      process.stdout.write(`${planFormats[format](await explain(file, supergraph))}\n`);
    });
}
