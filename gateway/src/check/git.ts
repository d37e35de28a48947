import { execFile } from 'node:child_process';
import { dirname, relative, sep } from 'node:path';
import { promisify } from 'node:util';
import { isUrl } from '../config/fetch-text.js';
import type { SourceFiles } from '../config/supergraph-file.js';
import { decodeText, readTextFile } from '../config/text-file.js';
import { valueAt } from '../config/tree.js';
import { messageOf, UserError } from '../core/errors.js';

/** Files as they were at `ref`, in the repository that holds `source`. */
export async function filesAtCommit(ref: string, source: string): Promise<SourceFiles> {
  if (isUrl(source)) throw new UserError(`git:${ref} needs --supergraph to be a file, not a URL.`);
  const folder = dirname(source);
  const commit = await resolveCommit(ref, folder);
  const read = async (path: string) => {
    const name = `${commit}:./${relative(folder, path).split(sep).join('/')}`;
    const output = await git(folder, ['cat-file', '--batch', '--follow-symlinks'], `${name}\n`);
    const start = output.indexOf('\n') + 1;
    if (/^[0-9a-f]+ blob \d+\n$/.test(output.toString('latin1', 0, start))) {
      return decodeText(output.subarray(start, -1), path);
    }
    throw new UserError(`Cannot read ${path}: git has no such file at ${ref}.`);
  };
  // A secret named by ${file.PATH} is not committed, so the one on disk stands in.
  return { read, readValue: (path) => read(path).catch(() => readTextFile(path)) };
}

async function resolveCommit(ref: string, folder: string): Promise<string> {
  await git(folder, ['rev-parse', '--git-dir']);
  const args = ['rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`];
  const commit = await git(folder, args).catch(() => {
    throw new UserError(`git has no commit "${ref}". In a shallow clone, fetch it first.`);
  });
  return commit.toString().trim();
}

async function git(folder: string, args: readonly string[], input?: string): Promise<Buffer> {
  const options = { encoding: 'buffer', maxBuffer: Infinity } as const;
  const running = promisify(execFile)('git', ['-C', folder, ...args], options);
  // Where git leaves before it reads, its exit status tells why.
  running.child.stdin?.on('error', () => undefined).end(input);
  try {
    return (await running).stdout;
  } catch (error) {
    const said = String(valueAt(error, ['stderr']) ?? '').trim();
    throw new UserError(`Cannot run git in ${folder}: ${said || messageOf(error)}`);
  }
}
