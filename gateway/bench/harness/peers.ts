// The other gateways live in a package of their own, installed on first use.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { BenchError } from './errors.js';

interface Lockfile {
  packages: Record<string, { version?: string } | undefined>;
}

export function peerPath(path: string): string {
  return fileURLToPath(new URL(`../peers/${path}`, import.meta.url));
}

function lockedPackages(path: string): Lockfile['packages'] {
  const lockfile: Lockfile = JSON.parse(readFileSync(peerPath(path), 'utf8'));
  return lockfile.packages;
}

export function peerVersion(name: string): string {
  return `${name} ${lockedPackages('package-lock.json')[`node_modules/${name}`]?.version}`;
}

function peersAreInstalled(): boolean {
  // npm writes this file last, so an interrupted install has none.
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(peerPath(record))) return false;
  const wanted = lockedPackages('package-lock.json');
  return Object.entries(lockedPackages(record)).every(
    ([path, installed]) => installed?.version === wanted[path]?.version,
  );
}

export function installPeers(): void {
  if (peersAreInstalled()) return;
  console.error('Installing the other gateways, once.');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  const { status } = spawnSync('npm', ['ci', '--prefix', peerPath(''), ...flags], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) throw new BenchError(`npm could not install the packages in ${peerPath('')}.`);
}
