// Follows docs/other-services.md from top to bottom, as a reader would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from './files.js';
import { runWeft } from './gateway.js';
import { serveProject } from './process.js';

const page = readFileSync(new URL('../../docs/other-services.md', import.meta.url), 'utf8');
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```$/gms)].map(([, language, text]) => ({
  language,
  text,
  file: /^(?:#|\/\/) (\w+\.\w+)\n/.exec(text)?.[1],
}));

/** The page's supergraph.yaml finds books.mjs at $BOOKS_PORT. */
async function startService(path) {
  const child = spawn(process.execPath, [path], { env: { PORT: '0' } });
  const ended = once(child, 'close');
  onTestFinished(() => (child.kill(), ended));
  const [address] = await Promise.race([once(child.stdout, 'data'), ended]);
  vi.stubEnv(`${basename(path, '.mjs').toUpperCase()}_PORT`, /port: (\d+)/.exec(address)[1]);
}

afterEach(() => vi.unstubAllEnvs());

test('its examples give the answers that it shows', { timeout: 240_000 }, async () => {
  const { root, path, write } = folderWith();
  symlinkSync(fileURLToPath(new URL('../../node_modules', import.meta.url)), path('node_modules'));
  const source = ['--supergraph', 'supergraph.yaml'];
  let gateway;
  onTestFinished(() => gateway?.close());
  let answered = 0;
  for (const [at, { language, text, file }] of blocks.entries()) {
    if (file) {
      await gateway?.close();
      gateway = undefined;
      write({ [file]: text });
      if (language === 'js') await startService(path(file));
    } else if (language === 'graphql') {
      gateway ??= await serveProject({ folder: root }, source);
      expect(await gateway.query(text)).toEqual(JSON.parse(blocks[at + 1].text));
      answered++;
    }
  }
  expect(answered).toBe(3);

  const config = readFileSync(path('weft.yaml'), 'utf8');
  write({ 'weft.yaml': config.replace('{args.id}', '{args.isbn}') });
  const { code, stderr } = await runWeft(['serve', '--port', '0'], { cwd: root });
  expect(stderr).toContain(blocks.at(-1).text);
  expect(code).toBe(2);
});
