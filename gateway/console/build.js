// Bundles the console into gateway/dist/console, so that the package needs none of its libraries.
import { copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const outdir = join(here, '../dist/console');

/** GraphiQL's style sheet holds Monaco's, so Monaco's own imports would bundle it again. */
const withoutMonacoStyles = {
  name: 'without-monaco-styles',
  setup: (bundler) => bundler.onLoad({ filter: /monaco-editor.*\.css$/ }, () => ({ contents: '' })),
};

/** The libraries' licences ask that their text goes wherever their code does. */
async function licences(inputs) {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const texts = [...new Set(folders)].sort().map(async (relative) => {
    const folder = join(here, relative);
    const { name, version, license } = JSON.parse(await readFile(join(folder, 'package.json')));
    const file = (await readdir(folder)).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? await readFile(join(folder, file)) : ''}`;
  });
  return (await Promise.all(texts)).join(`\n${'-'.repeat(80)}\n`);
}

await rm(outdir, { recursive: true, force: true });
const { metafile } = await build({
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
  legalComments: 'none',
  plugins: [withoutMonacoStyles],
});
await Promise.all([
  ...['index.html', 'icon.svg'].map((file) => copyFile(join(here, file), join(outdir, file))),
  writeFile(join(outdir, 'LICENSES.txt'), await licences(Object.keys(metafile.inputs))),
]);
