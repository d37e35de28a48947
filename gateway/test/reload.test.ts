import { existsSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import { queryObjects } from 'node:v8';
import { GraphQLSchema } from 'graphql';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { GraphError } from '../src/core/errors.js';
import { serve } from '../src/server/serve.js';
import { encodings, folderWith } from './files.js';
import { clientOf } from './gateway.js';
import { listen, startSubgraph, supergraphOf } from './subgraphs.js';
import { startTraffic } from './traffic.js';

vi.setConfig({ testTimeout: 180_000 });

const slowly = { timeout: 90_000 };
const schemaWith = (...fields) => `type Query {\n  a: Int\n  ${fields.join('\n  ')}\n}\n`;

async function startNumbers() {
  const resolvers = { Query: { a: () => 1, b: () => 2, c: () => 3 } };
  const numbers = await startSubgraph('numbers', {
    sdl: schemaWith('b: Int', 'c: Int'),
    resolvers,
  });
  onTestFinished(numbers.close);
  const composed = (sdl) => supergraphOf([{ name: 'numbers', url: numbers.url, sdl }]);
  const yaml = (schema) => ({ subgraphs: { numbers: { routing_url: numbers.url, schema } } });
  return { numbers, composed, yaml };
}

/** Serves a file of `folder`, or a URL. `logged` gathers the log's entries. */
async function serveFrom({ path }, source, config?) {
  const logged = [];
  const log = vi.spyOn(process.stderr, 'write').mockImplementation((line) => {
    if (String(line).startsWith('{')) logged.push(JSON.parse(String(line)));
    return true;
  });
  onTestFinished(() => log.mockRestore());
  const server = await serve({
    supergraph: source.startsWith('http') ? source : path(source),
    config: config ?? { supergraph: { pollInterval: '50ms', lastGood: path('kept.graphql') } },
    port: 0,
  });
  onTestFinished(server.close);
  const client = clientOf(server.url);
  return {
    ...client,
    ...server,
    logged,
    health: async (name) => (await fetch(new URL(`/health/${name}`, server.url))).status,
    answers: (text, data) => expect.poll(() => client.query(text), slowly).toEqual({ data }),
    logs: (reason) =>
      expect
        .poll(() => logged, slowly)
        .toContainEqual(expect.objectContaining({ reason: expect.stringMatching(reason) })),
  };
}

/** The threads that start from now on, for as long as each runs. */
function watchThreads() {
  const running = new Set();
  const onStart = (worker) => running.add(worker.once('exit', () => running.delete(worker)));
  process.on('worker', onStart);
  onTestFinished(() => void process.off('worker', onStart));
  return running;
}

describe('at start', () => {
  test('a subgraph_url that is down means unready at first, and later the last good supergraph', async () => {
    const { numbers, yaml } = await startNumbers();
    const refuse = (_request, response) => response.destroy();
    const folder = folderWith({ 'supergraph.yaml': yaml({ subgraph_url: numbers.url }) });

    numbers.intercept = refuse;
    const first = await serveFrom(folder, 'supergraph.yaml');
    expect([await first.health('live'), await first.health('ready')]).toEqual([200, 503]);
    expect((await first.post({ query: '{ a }' })).status).toBe(503);
    await first.logs(/Subgraph "numbers": Cannot read http/);
    numbers.intercept = undefined;
    await first.answers('{ a }', { a: 1 });
    expect(await first.health('ready')).toBe(200);
    await first.close();

    numbers.intercept = refuse;
    const second = await serveFrom(folder, 'supergraph.yaml');
    expect(await second.health('ready')).toBe(200);
    numbers.intercept = undefined;
    expect(await second.query('{ b }')).toEqual({ data: { b: 2 } });
    expect(second.logged.map(({ message }) => message)).toContain(
      'Started on the last good supergraph',
    );
  });

  test("another source's last good supergraph is not served", async () => {
    const { numbers, composed } = await startNumbers();
    const kept = `# Weft's last good supergraph (version 1) of "other.yaml"\n${composed(numbers.sdl)}`;
    const away = await listen((_request, response) => response.writeHead(503).end());
    onTestFinished(away.close);
    const gateway = await serveFrom(folderWith({ 'kept.graphql': kept }), away.url);
    expect(await gateway.health('ready')).toBe(503);
    await gateway.logs(/kept for another source/);
  });

  test('files that do not compose, or are missing, stop it', async () => {
    const { yaml } = await startNumbers();
    const folder = folderWith({ 'supergraph.yaml': yaml({ file: 'numbers.graphql' }) });
    await expect(serveFrom(folder, 'supergraph.yaml')).rejects.toThrow(
      /supergraph\.yaml:6: Cannot read .*numbers\.graphql: no such file/,
    );
    folder.write({ 'numbers.graphql': schemaWith('b: Missing') });
    await expect(serveFrom(folder, 'supergraph.yaml')).rejects.toThrow(GraphError);
  });
});

describe('a reload', () => {
  test('keeps the old schema through each kind of bad file, and logs why', async () => {
    const { yaml } = await startNumbers();
    const good = JSON.stringify(yaml({ file: 'numbers.graphql' }), null, 2);
    const folder = folderWith({ 'supergraph.yaml': good, 'numbers.graphql': schemaWith() });
    const gateway = await serveFrom(folder, 'supergraph.yaml');
    const traffic = startTraffic(gateway, '{ a }', 1);

    folder.write({ 'numbers.graphql': schemaWith('b: Missing') });
    await gateway.logs(/do not compose[^]*Missing[^]*numbers\.graphql:3/);
    folder.write({ 'numbers.graphql': schemaWith('b: Int').slice(0, -4) });
    await gateway.logs(/Syntax Error: Expected Name, found <EOF>/);
    rmSync(folder.path('numbers.graphql'));
    await gateway.logs(/numbers\.graphql: no such file/);
    folder.write({ 'supergraph.yaml': 'subgraphs:\n\tnumbers:' });
    await gateway.logs(/supergraph\.yaml:2: YAML is indented with spaces/);
    expect(await gateway.health('ready')).toBe(200);

    const asPowerShell = encodings["PowerShell's UTF-16"];
    folder.write({
      'numbers.graphql': asPowerShell(schemaWith('b: Int')),
      'supergraph.yaml': asPowerShell(good),
    });
    await gateway.answers('{ b }', { b: 2 });
    await traffic.stop();
    expect(traffic).toMatchObject({ latest: [{ a: 1 }], failures: [] });
    expect(existsSync(folder.path('kept.graphql'))).toBe(false);
  });

  test('follows a rename and a symlink swap, and no cached query outlives its schema', async () => {
    const { composed } = await startNumbers();
    const folder = folderWith({
      'v1/graph': composed(schemaWith()),
      'v2/graph': composed(schemaWith('b: Int')),
      next: composed(schemaWith('c: Int')),
    });
    const { path } = folder;
    // This is how Kubernetes mounts a ConfigMap.
    symlinkSync('v1', path('..data'));
    symlinkSync('..data/graph', path('graph'));
    const gateway = await serveFrom(folder, 'graph');

    symlinkSync('v2', path('..data_tmp'));
    renameSync(path('..data_tmp'), path('..data'));
    await gateway.answers('{ b }', { b: 2 });

    renameSync(path('next'), path('graph'));
    await gateway.answers('{ c }', { c: 3 });
    expect(await gateway.query('{ b }')).toMatchObject({
      errors: [{ extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } }],
    });
  });

  test('polls a URL, refuses half a supergraph, and lets a request end on the old one', async () => {
    const { numbers, composed } = await startNumbers();
    let published = composed(schemaWith('b: Int'));
    const store = await listen((_request, response) => response.end(published));
    onTestFinished(store.close);
    const gateway = await serveFrom(folderWith(), store.url);

    const held = new Promise((resolve) => (numbers.intercept = (_, response) => resolve(response)));
    const pending = gateway.query('{ b }');
    const response = await held;
    numbers.intercept = undefined;
    published = published.slice(0, published.indexOf('enum join__Graph'));
    await gateway.logs(/join__/);
    published = composed(schemaWith('c: Int'));
    await gateway.answers('{ c }', { c: 3 });
    response.setHeader('content-type', 'application/json').end('{"data":{"b":2}}');
    expect(await pending).toEqual({ data: { b: 2 } });
  });

  // Each reload starts a thread, which takes about a second.
  const reloads = Number(process.env.TEST_RELOADS ?? 10);

  test(
    `${reloads} times under load fails no request, and leaves no schema, thread or socket`,
    { timeout: reloads * 30_000 },
    async () => {
      const { numbers, composed } = await startNumbers();
      const first = composed(schemaWith('version0: Int'));
      const version = (n) => first.replace('version0', `version${n}`);
      const folder = folderWith({ graph: version(0) });
      const schemas = () => queryObjects(GraphQLSchema, { format: 'count' });
      const threads = watchThreads();
      const gateway = await serveFrom(folder, 'graph', { subgraphDefaults: { concurrency: 3 } });
      const schemasAtStart = schemas();
      const traffic = startTraffic(gateway, '{ a }', 2);

      for (let n = 1; n <= reloads; n++) {
        folder.write({ graph: version(n) });
        await gateway.answers(`{ a version${n} @skip(if: true) }`, { a: 1 });
      }
      await traffic.stop();
      expect(traffic).toMatchObject({ latest: [{ a: 1 }, { a: 1 }], failures: [] });
      const sockets = await promisify(numbers.server.getConnections).call(numbers.server);
      expect(sockets).toBeLessThanOrEqual(3);
      await expect.poll(() => threads.size, slowly).toBe(1);
      await expect.poll(schemas, slowly).toBeLessThanOrEqual(schemasAtStart);
    },
  );
});
