import { spawnSync } from 'node:child_process';
import { coreRange } from './proc.js';

export interface Pinning {
  /** Goes before a gateway's command. */
  prefix: string[];
  description: string;
}

function unpinned(reason: string): Pinning {
  return {
    prefix: [],
    description: `**not pinned** (${reason}): load and gateway compete, so these figures are rough`,
  };
}

/** Moves this process, and so load and subgraphs, to one core, and keeps another for gateways. */
export function pinToCores(): Pinning {
  const [ours, theirs] = coreRange(process.pid);
  if (ours === theirs) return unpinned('only one core');
  const result = spawnSync('taskset', ['-a', '-c', '-p', String(ours), String(process.pid)]);
  if (result.error) return unpinned('`taskset`, from util-linux, is missing');
  if (result.status !== 0) return unpinned(result.stderr.toString().trim());
  return {
    prefix: ['taskset', '-c', String(theirs)],
    description: `gateway on core ${theirs}; load and subgraphs on core ${ours}`,
  };
}
