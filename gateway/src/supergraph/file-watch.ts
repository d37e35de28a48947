import { stat } from 'node:fs/promises';
import { readTextFile, type ReadFile } from '../config/text-file.js';

/**
 * Notices changes to the files read through it. It compares `stat` results, since change events
 * miss symlink swaps, and never come on many network and container mounts.
 */
export class FileWatch {
  private readonly whenRead = new Map<string, string>();
  private lastSeen = '';

  /** Watches a file that is missing too, so that its arrival is a change. */
  readonly read: ReadFile = async (path) => {
    if (!this.whenRead.has(path)) this.whenRead.set(path, await fingerprint(path));
    return readTextFile(path);
  };

  /** A change has `settled` once two calls in a row see the same: until then, it may be half made. */
  async state(): Promise<'unchanged' | 'changing' | 'settled'> {
    const now = (await Promise.all([...this.whenRead.keys()].map(fingerprint))).join();
    const before = this.lastSeen;
    this.lastSeen = now;
    if (now === [...this.whenRead.values()].join()) return 'unchanged';
    return now === before ? 'settled' : 'changing';
  }
}

async function fingerprint(path: string): Promise<string> {
  const file = await stat(path, { bigint: true }).catch(() => undefined);
  return file ? `${file.ino} ${file.size} ${file.mtimeNs} ${file.ctimeNs}` : 'missing';
}
