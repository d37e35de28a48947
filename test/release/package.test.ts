import { readFileSync } from 'node:fs';
import { copyFile, mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { chromiumPath, launchBrowser, openConsole } from '../../gateway/test/browser.js';
import { clientOf } from '../../gateway/test/gateway.js';
import { shop } from '../../gateway/test/shop.js';
import { startSubgraphs } from '../../gateway/test/subgraphs.js';
import { blogPackages, copyCheckout, developmentTools, filesIn, packagesIn } from './shell.js';
import { run, scratchFolder, start, stopAll } from './shell.js';

const joined = '{ products(first: 1) { title postage seller { name } } }';
const answer = { data: { products: [{ title: 'Anvil', postage: 30, seller: { name: 'Ada' } }] } };

let folder, source, graph;

beforeAll(async () => {
  folder = await scratchFolder();
  source = join(folder, 'source');
  await copyCheckout(source);
  graph = await startSubgraphs(shop);
});

afterAll(async () => {
  await Promise.all([stopAll(), graph?.close()]);
  await rm(folder, { recursive: true, force: true });
});

/** Each resolves with what follows `npm install`. */
const origins = {
  async git() {
    const git = (...args) => run(['git', ...args], { cwd: source });
    await git('init');
    await git('add', '--all');
    const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
    await git(...author, 'commit', '--no-gpg-sign', '--no-verify', '--message', 'Release');
    return `git+${pathToFileURL(source)}`;
  },
  async tarball() {
    await run(['npm', 'ci', '--ignore-scripts'], { cwd: source });
    await run(['npm', 'pack'], { cwd: source });
    const { name, version } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8'));
    return join(source, `${name}-${version}.tgz`);
  },
};

describe.each(Object.keys(origins))('installed from %s', (origin) => {
  let cwd, installed;

  beforeAll(async () => {
    cwd = join(folder, origin);
    installed = join(cwd, 'node_modules/weft-gateway');
    await mkdir(cwd);
    // Without a prefix, npm would settle on any folder above that has a package.json.
    await run(['npm', 'install', '--prefix', '.', await origins[origin]()], { cwd });
    const subgraphs = Object.values(graph.subgraphs).map(({ name, url }) => [
      name,
      { routing_url: url, schema: { subgraph_url: url } },
    ]);
    const supergraph = { subgraphs: Object.fromEntries(subgraphs) };
    await writeFile(join(cwd, 'supergraph.yaml'), JSON.stringify(supergraph));
  });

  it('holds the built gateway and nothing of the blog or the tests', () => {
    const files = filesIn(installed).filter((file) => !file.startsWith('node_modules/'));
    const rest = files.filter((file) => !/^gateway\/dist\/|^README\.md$/.test(file));
    expect(rest.sort()).toEqual(['LICENSE', 'gateway/weft.schema.json', 'package.json']);
    expect(files.filter((file) => /\.test\.|\.tsbuildinfo$/.test(file))).toEqual([]);
  });

  it('brings no blog code, database or tool', () => {
    const packages = packagesIn(cwd);
    expect(packages).toContain('@apollo/query-planner');
    expect(packages.filter((p) => developmentTools.test(p) || blogPackages.test(p))).toEqual([]);
  });

  it('declares exactly the packages that its code imports', () => {
    const manifest = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
    const dist = join(installed, 'gateway/dist');
    const specifier =
      /(?:^(?:import|export) (?:.* from )?|\bimport\()['"]((?:@[\w-]+\/)?\w[\w.:-]*)/gm;
    const imported = filesIn(dist)
      .filter((file) => !file.startsWith('console/'))
      .flatMap((file) => [...readFileSync(join(dist, file), 'utf8').matchAll(specifier)])
      .map(([, name]) => name)
      .filter((name) => !name.startsWith('node:'));
    const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
    expect([...new Set(imported)].sort()).toEqual(declared.sort());
  });

  it("carries the licences of the console's libraries, all of them permissive", () => {
    const text = readFileSync(join(installed, 'gateway/dist/console/LICENSES.txt'), 'utf8');
    const entries = [...text.matchAll(/^([@a-z]\S*) \d+\.\d+\.\S+ \((.*)\)$/gm)];
    const names = entries.map(([, name]) => name);
    expect(names).toEqual(expect.arrayContaining(['react', 'graphiql', 'monaco-editor']));
    const permissive = /^(MIT|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0|BlueOak-1\.0\.0|OFL-1\.1)$/;
    expect(entries.filter(([, , id]) => !permissive.test(id)).map(([line]) => line)).toEqual([]);
  });

  describe('npx weft serve', () => {
    let url;

    beforeAll(async () => {
      const weft = start(['npx', '--no-install', 'weft', 'serve', '--dev', '--port', '0'], { cwd });
      [, url] = await weft.prints(/listening at (\S+\/graphql)/);
    });
    afterAll(stopAll);

    it("fronts the user's subgraphs", async () => {
      expect(await clientOf(url).query(joined)).toEqual(answer);
    });

    it("serves the console's page, and each file that the page names", async () => {
      const page = await (await fetch(new URL('/', url))).text();
      const paths = Array.from(page.matchAll(/(?:src|href)="([^"]+)"/g), ([, path]) => path);
      expect(paths).toContain('console/main.js');
      for (const path of paths) {
        const served = await (await fetch(new URL(path, url))).text();
        expect(served === readFileSync(join(installed, 'gateway/dist', path), 'utf8'), path).toBe(
          true,
        );
      }
    });

    it.skipIf(!chromiumPath)('runs a query from the console', async () => {
      const browser = await launchBrowser();
      onTestFinished(() => browser.close());
      const page = await openConsole(browser, new URL('/', url).href);
      await page.write(joined);
      await page.run();
      await expect.poll(page.result).toMatchObject(answer);
      expect(page.troubles).toEqual([]);
    });
  });

  it('lets nothing but its entry point be imported', async () => {
    const paths = ['gateway/dist/index.js', 'gateway/dist/server/serve.js', 'package.json'];
    for (const path of paths) {
      const { output } = await start(['node', '-e', `import('weft-gateway/${path}')`], { cwd })
        .ended;
      expect(output).toContain('ERR_PACKAGE_PATH_NOT_EXPORTED');
    }
  });

  describe('in an Apollo Server app', () => {
    beforeAll(async () => {
      const { packages } = JSON.parse(readFileSync(join(source, 'package-lock.json'), 'utf8'));
      const own = ['@apollo/server', 'graphql', 'typescript', '@types/node'].map(
        (name) => `${name}@${packages[`node_modules/${name}`].version}`,
      );
      await run(['npm', 'install', ...own], { cwd });
      await copyFile(new URL('app/main.ts', import.meta.url), join(cwd, 'main.mts'));
      await writeFile(join(cwd, 'supergraph.graphql'), graph.supergraphSdl);
    });

    it("type-checks under strict, and answers with the app's own graphql", async () => {
      const flags = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
      await run(['node_modules/.bin/tsc', ...flags, 'main.mts'], { cwd });
      const printed = await run(['node', 'main.mjs', joined], { cwd });
      expect(JSON.parse(printed.trim().split('\n').at(-1))).toEqual({
        body: { kind: 'single', singleResult: answer },
        usesOurGraphql: true,
      });
      expect(packagesIn(cwd).filter((name) => name === 'graphql')).toHaveLength(1);
    });
  });
});
