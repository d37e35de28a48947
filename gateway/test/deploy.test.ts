// One running `weft serve`, in the order of a team's work: check, deploy, break, mend, move a field, stop.
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { graphql, parse } from 'graphql';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { runWeft } from './gateway.js';
import { admin, asClient } from './library.js';
import { serveProject, startProject } from './process.js';
import { federation2 } from './subgraphs.js';
import { startTraffic } from './traffic.js';

vi.setConfig({ testTimeout: 180_000 });

const slowly = { timeout: 90_000 };
const feed = 'query Feed { post { title likes } }';

const posts = (fields) => ({
  sdl: federation2(`type Query { post: Post }\ntype Post @key(fields: "id") { id: ID! ${fields} }`),
  resolvers: { Query: { post: () => ({ id: '1', title: 'from posts', draft: false }) } },
});
const likes = (fields) => ({
  sdl: federation2(`type Post @key(fields: "id") { id: ID! ${fields} }`),
  resolvers: {
    Post: { __resolveReference: ({ id }) => ({ id, likes: 7, shares: 2, title: 'from likes' }) },
  },
});

let project, gateway;

beforeAll(async () => {
  const subgraphs = { posts: posts('title: String draft: Boolean'), likes: likes('likes: Int') };
  project = await startProject(subgraphs, { admin, supergraph: { pollInterval: '100ms' } });
  const entries = Object.values(project.subgraphs).map(({ name, url }) => [
    name,
    { schema: { subgraph_url: url } },
  ]);
  await write('supergraph.yaml', JSON.stringify({ subgraphs: Object.fromEntries(entries) }));
  gateway = await serveProject(project, ['--supergraph', 'supergraph.yaml']);
});
afterAll(() => Promise.all([gateway?.close(), project.close()]));

const write = (name, text) => writeFile(join(project.folder, name), text);
const urlOf = (path) => new URL(path, gateway.url).href;
const statusOf = async (path) => (await fetch(urlOf(path))).status;
const log = () => gateway.child.output.stderr;

/** From now on, the subgraph's address answers with this version. */
function deploy(name, { sdl, resolvers }) {
  const schema = buildSubgraphSchema([{ typeDefs: parse(sdl), resolvers }]);
  project.subgraphs[name].intercept = async (_request, response, { query, variables }) => {
    const result = await graphql({ schema, source: query, variableValues: variables });
    response.setHeader('content-type', 'application/json').end(JSON.stringify(result));
  };
}

test("a team checks its one schema against the running graph and that graph's usage", async () => {
  await expect.poll(() => statusOf('/health/ready'), slowly).toBe(200);
  await gateway.query(feed, {}, asClient('web'));
  await write('mine.graphql', posts('').sdl);
  const graph = urlOf('/admin/subgraphs');
  const args = [
    'check',
    '--supergraph',
    graph,
    '--against',
    graph,
    '--subgraph=posts=mine.graphql',
  ];
  const checkWith = (token) =>
    runWeft([...args, '--usage', urlOf('/admin/usage'), '--min-usage', '0s', '--format=json'], {
      cwd: project.folder,
      env: { WEFT_ADMIN_TOKEN: token },
    });

  const { code, stdout } = await checkWith(admin.token);
  const place = { subgraph: 'posts', file: 'mine.graphql', line: 3 };
  const usedBy = [{ client: 'web', operation: 'Feed', count: 1 }];
  expect(JSON.parse(stdout).changes).toMatchObject([
    { coordinate: 'Post.title', blocking: true, usedBy, ...place },
    { coordinate: 'Post.draft', blocking: false, usedBy: [], ...place },
  ]);
  expect(code).toBe(1);
  expect(await checkWith('wrong')).toEqual({
    code: 2,
    stdout: '',
    stderr: `Cannot read ${graph}: HTTP 401. Set WEFT_ADMIN_TOKEN to the gateway's admin.token.\n`,
  });
});

test('no request fails through a new version, one that does not compose, and an @override', async () => {
  const traffic = startTraffic(gateway, feed, 2);
  const allSee = (title) =>
    expect.poll(() => traffic.latest, slowly).toEqual(Array(2).fill({ post: { title, likes: 7 } }));
  const shares = () => gateway.query('{ post { shares } }');
  const shared = { data: { post: { shares: 2 } } };
  await allSee('from posts');

  expect(await shares()).toHaveProperty('errors');
  deploy('likes', likes('likes: Int shares: Int'));
  await expect.poll(shares, slowly).toEqual(shared);

  deploy('likes', likes('likes: Int shares: Int title: String'));
  await expect.poll(log, slowly).toMatch(/previous one stays in use/);
  expect(log()).toMatch(/do not compose.*Post\.title/);
  expect(await shares()).toEqual(shared);
  await allSee('from posts');

  deploy('likes', likes('likes: Int shares: Int title: String @override(from: "posts")'));
  await allSee('from likes');
  deploy('posts', posts(''));
  await expect
    .poll(() => gateway.query('{ post { draft } }'), slowly)
    .toMatchObject({ errors: [{ extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } }] });
  await allSee('from likes');

  await traffic.stop();
  expect(traffic.failures).toEqual([]);
});

test("one subgraph that gives no schema does not hold up another's deploy", async () => {
  const working = project.subgraphs.likes.intercept;
  project.subgraphs.likes.intercept = (_request, response) => response.writeHead(503).end();
  await expect.poll(log, slowly).toContain('its last one stays in use');
  deploy('posts', posts('draft: Boolean'));
  await expect
    .poll(() => gateway.query('{ post { draft } }'), slowly)
    .toEqual({ data: { post: { draft: false } } });
  project.subgraphs.likes.intercept = working;
});

test('on SIGTERM it turns unready, finishes its requests, closes its streams and exits 0', async () => {
  const live = await gateway.post(
    { query: 'query @live { post { id } }' },
    { accept: 'text/event-stream' },
  );
  const events = Readable.fromWeb(live.body).setEncoding('utf8');
  let streamed = '';
  const streamEnded = once(
    events.on('data', (text) => (streamed += text)),
    'end',
  );
  await expect.poll(() => streamed, slowly).toContain('{"data":{"post":{"id":"1"}}}');
  const socket = new WebSocket(gateway.url, 'graphql-transport-ws');
  await once(socket, 'open');
  socket.send('{"type":"connection_init"}');
  await once(socket, 'message');
  const socketClosed = once(socket, 'close');

  const subgraph = project.subgraphs.likes;
  const working = subgraph.intercept;
  const arrived = new Promise((resolve) => {
    subgraph.intercept = (request, response, body) => {
      const answer = () => working(request, response, body);
      return body.query.includes('_entities') ? resolve(answer) : answer();
    };
  });
  const pending = gateway.query('{ post { likes } }');
  const answer = await arrived;
  gateway.child.kill('SIGTERM');
  await expect.poll(() => statusOf('/health/ready')).toBe(503);
  expect(await statusOf('/health/live')).toBe(200);

  await answer();
  expect(await pending).toEqual({ data: { post: { likes: 7 } } });
  await streamEnded;
  expect((await socketClosed)[0]).toBe(1001);
  expect(await gateway.ended).toEqual([0, null]);
  expect(gateway.child.output.stdout).toBe(`Weft is listening at ${gateway.url}\n`);
});
