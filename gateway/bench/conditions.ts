import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { cpus, release, totalmem } from 'node:os';
import { BenchError } from './harness/errors.js';
import { peerVersion } from './harness/peers.js';
import type { Pinning } from './harness/pinning.js';
import type { Options } from './options.js';

function nodeVersion(node: string): string {
  const { status, stdout } = spawnSync(node, ['--version'], { encoding: 'utf8' });
  if (status !== 0) throw new BenchError(`Cannot run ${node}. --node takes the path of a Node.`);
  return stdout.trim();
}

function packageVersions({ gateways }: Options): string[] {
  const manifest = new URL('../../package.json', import.meta.url);
  const own: { name: string; version: string } = JSON.parse(readFileSync(manifest, 'utf8'));
  const peers = new Set(gateways.flatMap(({ packages }) => packages));
  return [`${own.name} ${own.version}`, ...[...peers].map(peerVersion)];
}

/** The machine, versions and settings of a run, as a Markdown list. */
export function describeConditions(options: Options, node: string, pinning: Pinning): string {
  const cores = cpus();
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const lines = [
    `Machine: ${cores[0]?.model}, ${cores.length} cores, ${memory}, Linux ${release()}`,
    `Cores: ${pinning.description}`,
    `Versions: Node ${nodeVersion(node)} for every gateway; ${packageVersions(options).join(', ')}`,
    `Load: ${options.connections} connections, ${options.warmup} s of warm-up, ` +
      `${options.duration} s measured in ${options.rounds} rounds`,
  ];
  if (options.weftNodeArgs.length > 0)
    lines.push(`Weft ran with ${options.weftNodeArgs.join(' ')}`);
  return lines.map((line) => `- ${line}`).join('\n');
}
