// Bundles the console into gateway/dist/console, so that the package needs none of its libraries.
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const outdir = join(here, '../dist/console');

/** GraphiQL's style sheet holds Monaco's, so Monaco's own imports would bundle it again. */
const withoutMonacoStyles = {
  name: 'without-monaco-styles',
  setup: (bundler) => bundler.onLoad({ filter: /monaco-editor.*\.css$/ }, () => ({ contents: '' })),
};

/** GraphiQL embeds its text fonts without their licences, so fonts.css takes their place. */
const withoutEmbeddedFonts = {
  name: 'without-embedded-fonts',
  setup: (bundler) =>
    bundler.onLoad({ filter: /node_modules.@?graphiql.*\.css$/ }, async ({ path }) => {
      const css = await readFile(path, 'utf8');
      const contents = css.replace(/@font-face\s*\{[^}]*\}/g, (rule) =>
        /font-family:\s*["']?(Roboto|Fira Code)/.test(rule) ? '' : rule,
      );
      return { contents, loader: 'css' };
    }),
};

const iconCredit = `codicon, Monaco's icon font (CC-BY-4.0)

Copyright Microsoft Corporation. https://creativecommons.org/licenses/by/4.0/
`;

/** The libraries' licences ask that their text goes wherever their code does. */
async function licences(inputs) {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const texts = [...new Set(folders)].sort().map(async (relative) => {
    const folder = join(here, relative);
    const { name, version, license } = JSON.parse(await readFile(join(folder, 'package.json')));
    const notices = (await readdir(folder))
      .filter((file) => /^(licen[cs]e|notice|third.?party)/i.test(file))
      .map((file) => readFile(join(folder, file), 'utf8'));
    return [`${name} ${version} (${license})`, ...(await Promise.all(notices))].join('\n\n');
  });
  return [...(await Promise.all(texts)), iconCredit].join(`\n${'-'.repeat(80)}\n`);
}

/** Replaces only the files that differ, each at once: a running gateway may be serving them. */
async function publish(files) {
  await mkdir(outdir, { recursive: true });
  const draft = `${outdir}.${process.pid}`;
  for (const [name, content] of files) {
    const before = await readFile(join(outdir, name)).catch(() => undefined);
    if (before?.equals(Buffer.from(content))) continue;
    await writeFile(draft, content);
    await rename(draft, join(outdir, name));
  }
  const stale = (await readdir(outdir)).filter((name) => !files.has(name));
  await Promise.all(stale.map((name) => rm(join(outdir, name), { force: true })));
}

const { metafile, outputFiles } = await build({
  absWorkingDir: here,
  entryPoints: {
    main: './main.tsx',
    style: './style.css',
    'editor.worker': 'monaco-editor/editor/editor.worker.js',
    'json.worker': 'monaco-editor/languages/features/json/json.worker.js',
    'graphql.worker': 'monaco-graphql/esm/graphql.worker.js',
  },
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  metafile: true,
  write: false,
  legalComments: 'eof',
  loader: { '.woff2': 'dataurl' },
  plugins: [withoutMonacoStyles, withoutEmbeddedFonts],
});
const files = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
for (const name of ['index.html', 'icon.svg']) files.set(name, await readFile(join(here, name)));
files.set('LICENSES.txt', await licences(Object.keys(metafile.inputs)));
await publish(files);
