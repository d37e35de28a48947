import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { BenchError } from './errors.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/** This Node, or else Node 24, installed on first use: Hive Gateway needs 22.15 or later. */
export function defaultNode(): string {
  if (process.versions.node.localeCompare('22.15', 'en', { numeric: true }) >= 0) {
    return process.execPath;
  }
  const install = ['.ci/install-node', '24', 'node_modules/.cache/bench-node'];
  const { status, stdout } = spawnSync('bash', install, {
    cwd: root,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status === 0) return stdout.trim();
  throw new BenchError('Hive Gateway needs Node 22.15 or later. Name one with --node.');
}
