#!/usr/bin/env node
// Each command's file imports what does its work only when it runs.
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import { GraphError, UserError } from '../core/errors.js';
import { addCheckCommand } from './check.js';
import { addComposeCommand } from './compose.js';
import { refuseEmptyFlags } from './flags.js';
import { addPlanCommand } from './plan.js';
import { addServeCommand } from './serve.js';
import { addUsageCommand } from './usage.js';

const { version } = createRequire(import.meta.url)('../../../package.json');

const program = new Command('weft')
  .description('A GraphQL Federation gateway')
  .version(version)
  .showHelpAfterError('Add --help to see the flags.')
  .exitOverride();
addServeCommand(program);
addComposeCommand(program);
addPlanCommand(program);
addCheckCommand(program);
addUsageCommand(program);
program.hook('preAction', (_, command) => refuseEmptyFlags(command));

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(new UserError(`Cannot write the output: ${error.message}`));
});

await program.parseAsync().catch(fail);

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  // Only a fault in Weft itself shows its stack.
  const message = error instanceof UserError ? error.message : inspect(error);
  process.stderr.write(`${message}\n`, () => process.exit(error instanceof GraphError ? 1 : 2));
}
