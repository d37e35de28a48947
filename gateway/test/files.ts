// Folders of files that last for one test.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Takes `{ 'relative/path': content }`. An object is written as JSON, which is YAML too. */
export function folderWith(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'weft-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      const isData = typeof content === 'object' && !Buffer.isBuffer(content);
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), isData ? JSON.stringify(content, null, 2) : content);
    }
  };
  write(files);
  return { root, path, write };
}

/** A supergraph.yaml and its schema files, for `{ name: sdl }`. */
export function graphFiles(schemas, folder = '.') {
  const subgraphs = Object.keys(schemas).map((name) => [
    name,
    { routing_url: `http://127.0.0.1/${name}`, schema: { file: `${name}.graphql` } },
  ]);
  return Object.fromEntries([
    [`${folder}/supergraph.yaml`, { subgraphs: Object.fromEntries(subgraphs) }],
    ...Object.entries(schemas).map(([name, sdl]) => [`${folder}/${name}.graphql`, sdl]),
  ]);
}

/** The ways in which editors and shells save one text. */
export const encodings = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  "PowerShell's UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
};
