// Weft contacts its subgraphs and nothing else, with no setting to turn telemetry off.
import { execFile } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from './files.js';
import { serveProject, startProject } from './process.js';
import { shop } from './shop.js';
import { listen } from './subgraphs.js';

const here = (name) => new URL(name, import.meta.url);
const recorder = ['--import', here('fixtures/record-network.js').href];
const query = '{ products(first: 1) { postage seller { name } } }';
const answer = { data: { products: [{ postage: 30, seller: { name: 'Ada' } }] } };
const node = (...args) =>
  promisify(execFile)(process.execPath, [...recorder, ...args], { timeout: 150_000 });
let project, subgraphs, ports;

beforeAll(async () => {
  project = await startProject(shop);
  subgraphs = Object.values(project.subgraphs).map(({ name, url }) => ({ name, url }));
  ports = subgraphs.map(({ url }) => new URL(url).port);
});
afterAll(() => project.close());

/** Sets the environment of the test's child processes. Returns what reads their attempts. */
function record() {
  const log = folderWith({ log: '' }).path('log');
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('APOLLO_TELEMETRY_DISABLED', undefined);
  vi.stubEnv('NETWORK_LOG', log);
  vi.stubEnv('ALLOWED_PORTS', ports.join());
  return async () => {
    const lines = (await readFile(log, 'utf8')).split('\n');
    // tsx, which runs the source, looks for a parent of its own on a pipe.
    return new Set(lines.filter((line) => line && !/^connect .*tsx-.*\.pipe$/.test(line)));
  };
}

const toSubgraphs = () => new Set(ports.map((port) => `connect 127.0.0.1:${port}`));

test('the recorder notes and stops connections and lookups, in threads too', async () => {
  const attempts = record();
  const others = await Promise.all([listen(), listen(), listen()]);
  const reached = vi.fn();
  for (const { server, close } of others) {
    server.on('connection', reached);
    onTestFinished(close);
  }
  const [first, second, third] = others.map(({ url }) => JSON.stringify(url));
  const { path } = folderWith({
    'thread.mjs': `await fetch(${third}).catch(() => {});`,
    'main.mjs': `
      import { lookup } from 'node:dns/promises';
      import { get } from 'node:https';
      import { Worker } from 'node:worker_threads';
      await fetch(${first}).catch(() => {});
      get(${second}.replace('http', 'https')).on('error', () => {});
      new Worker(new URL('thread.mjs', import.meta.url));
      try { await lookup('localhost'); } catch {}`,
  });
  await node(path('main.mjs'));
  const connections = others.map(({ url }) => `connect ${new URL(url).host}`);
  expect(await attempts()).toEqual(new Set([...connections, 'dns localhost']));
  expect(reached).not.toHaveBeenCalled();
});

test('weft serve composes, answers and stops', { timeout: 180_000 }, async () => {
  const attempts = record();
  const entries = subgraphs.map(({ name, url }) => [name, { schema: { subgraph_url: url } }]);
  await writeFile(
    join(project.folder, 'supergraph.yaml'),
    JSON.stringify({ subgraphs: Object.fromEntries(entries) }),
  );
  const gateway = await serveProject(
    project,
    ['--supergraph', 'supergraph.yaml', '--dev'],
    recorder,
  );
  onTestFinished(gateway.close);
  await expect.poll(() => gateway.query(query), { timeout: 120_000 }).toEqual(answer);
  gateway.child.kill('SIGTERM');
  expect(await gateway.ended).toEqual([0, null]);
  expect(await attempts()).toEqual(toSubgraphs());
});

test('WeftGateway answers, and does not keep its process alive', { timeout: 180_000 }, async () => {
  const attempts = record();
  const app = fileURLToPath(here('fixtures/embedded-app.js'));
  const { stdout } = await node(
    '--import',
    here('register.js').href,
    app,
    JSON.stringify(subgraphs),
    query,
  );
  expect(JSON.parse(stdout)).toEqual(answer);
  expect(await attempts()).toEqual(toSubgraphs());
});
