// The last supergraph that was served, kept for a start at which its source is away.
import { existsSync } from 'node:fs';
import { normalize } from 'node:path';
import { displayName, isUrl } from '../config/fetch-text.js';
import { readTextFile, writeTextFile } from '../config/text-file.js';
import { UserError } from '../core/errors.js';
import { composedFile, type Composed } from './source.js';

const anyHeading = /^# Weft's last good supergraph\b.*\n/;

function headingFor(source: string): string {
  const name = isUrl(source) ? displayName(source) : normalize(source);
  return `# Weft's last good supergraph (version 1) of ${JSON.stringify(name)}\n`;
}

export function saveLastGood(file: string, source: string, sdl: string): Promise<void> {
  return writeTextFile(file, headingFor(source) + sdl);
}

/** A file with no heading was put there by the user, and serves for any source. */
export async function readLastGood(file: string, source: string): Promise<Composed | undefined> {
  if (!existsSync(file)) return undefined;
  const text = await readTextFile(file);
  const [heading = ''] = anyHeading.exec(text) ?? [];
  if (heading && heading !== headingFor(source)) {
    throw new UserError(`${file} was kept for another source than ${displayName(source)}.`);
  }
  return composedFile({ sdl: text.slice(heading.length), file });
}
