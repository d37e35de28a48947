import { Command, InvalidArgumentError, Option } from 'commander';
import { gateways } from './gateways.js';
import type { Settings } from './harness/bench.js';
import { sections, type Section } from './sections/sections.js';
import { workloads } from './workloads.js';

export interface Options extends Settings {
  sections: Section[];
  node?: string;
}

function seconds(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError('Expected a number of seconds above 0.');
}

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected a whole number above 0.');
}

/** A flag that picks from `all` by name, with commas between. */
function choice(flag: string, all: readonly { name: string }[], defaults = all): Option {
  const known = [...all.map(({ name }) => name), 'all'];
  const parse = (text: string) => {
    const names = text.split(',').map((name) => name.trim());
    if (names.every((name) => known.includes(name))) {
      return all.filter(({ name }) => names.includes(name) || names.includes('all'));
    }
    throw new InvalidArgumentError(`Choose from ${known.join(', ')}.`);
  };
  return new Option(`${flag} <names>`, known.join(', '))
    .argParser(parse)
    .default(defaults, defaults.map(({ name }) => name).join(','));
}

const words = (text: string) => text.split(/\s+/).filter(Boolean);

export function parseOptions(argv: readonly string[]): Options {
  return new Command('npm run bench --')
    .description('Measures Weft beside other gateways, and prints Markdown.')
    .addOption(choice('--sections', sections, sections.slice(0, 1)))
    .addOption(choice('--gateways', gateways))
    .addOption(choice('--workloads', workloads))
    .option('--warmup <seconds>', 'load before measuring, per gateway and workload', seconds, 5)
    .option('--duration <seconds>', 'measured load, per gateway and workload', seconds, 10)
    .option('--rounds <count>', 'turns that the duration is split into', count, 10)
    .option('--connections <count>', 'requests under way at once', count, 16)
    .option('--subscribers <count>', 'clients of the subscription', count, 5000)
    .option('--soak-duration <seconds>', 'length of the soak', seconds, 600)
    .option('--node <path>', 'the Node that runs every gateway')
    .option('--weft-node-args <args>', "Node's arguments for Weft, such as --cpu-prof", words, [])
    .parse(argv)
    .opts<Options>();
}
