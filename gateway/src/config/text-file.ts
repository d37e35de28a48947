import { randomUUID } from 'node:crypto';
import { mkdir, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, join } from 'node:path';
import { messageOf, UserError } from '../core/errors.js';

/** Where a source's files come from: the disk, or a commit. */
export type ReadFile = (path: string) => Promise<string>;

export async function readTextFile(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UserError(`Cannot read ${path}: ${fileProblem(error)}`, { cause: error });
  });
  return decodeText(bytes, path);
}

/** Takes UTF-8 or UTF-16, with or without a byte-order mark. Every line comes back ending in LF. */
export function decodeText(bytes: Uint8Array, origin: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    const lines = new TextDecoder(encoding).decode(bytes).split('\n');
    const line = lines.findIndex((text) => text.includes('\ufffd')) + 1;
    throw new UserError(`${origin}:${line}: this is not valid text. Save the file as UTF-8.`);
  }
}

/** With no mark, UTF-16 shows in the zero byte of its first character, which here is ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/** A reader sees the old file or the new, never a part. */
export async function writeTextFile(path: string, text: string): Promise<void> {
  try {
    const old = await stat(path).catch(() => undefined);
    // A rename would put a plain file in the place of a link, a pipe or /dev/null.
    if (old && !old.isFile()) await writeFile(path, text);
    else await replaceFile(old ? await realpath(path) : path, text, old?.mode);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${fileProblem(error)}`, { cause: error });
  }
}

async function replaceFile(path: string, text: string, mode: number | undefined): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, text, { flush: true, mode });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** A path that was written in `file`. It stays relative where both are, for shorter messages. */
export function pathFrom(file: string, path: string): string {
  return isAbsolute(path) ? path : join(dirname(file), path);
}

const fileProblems: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EROFS: 'the file system is read-only',
};

function fileProblem(error: unknown): string {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return fileProblems[code] ?? messageOf(error);
}
