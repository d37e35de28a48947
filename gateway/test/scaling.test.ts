import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { runWeft, startGateway } from './gateway.js';
import { reservePort, serveArgs, serveProject, startProject } from './process.js';
import { redisServer, startRedis } from './redis.js';
import { listen } from './subgraphs.js';
import { auth, bearer } from './tokens.js';
import { tree } from './tree.js';

const config = { auth, limits: { rate: { requests: 6, per: '1h' } }, live: { pollInterval: '1h' } };
const query = '{ node { id } }';

let written = 0;
const counter = {
  sdl: 'type Query { count: Int } type Mutation { add(token: Int): Int }',
  resolvers: { Query: { count: () => written }, Mutation: { add: () => ++written } },
};
const subgraphs = { tree, counter };

/** By default a new caller, on a connection of its own so that the workers take turns. */
async function send(url, body, { sub = crypto.randomUUID(), agent = false, accept = '*/*' } = {}) {
  const headers = { 'content-type': 'application/json', accept, ...(await bearer({ sub })) };
  const outgoing = request(url, { method: 'POST', agent, headers });
  const [response] = await once(outgoing.end(JSON.stringify(body)), 'response');
  outgoing.on('error', () => undefined);
  return response;
}

async function ask(url, body, sub?) {
  const { data, errors } = await json(await send(url, body, { sub }));
  return data ? 'data' : errors[0].extensions.code;
}

/** Nothing is polled, so only word of a write through `writeUrl` can refresh the live queries. */
async function expectWakeUps(writeUrl, liveUrls) {
  const streams = [];
  for (const url of liveUrls) {
    const response = await send(
      url,
      { query: 'query @live { count }' },
      { accept: 'text/event-stream' },
    );
    const stream = { response, text: '' };
    response.on('data', (chunk) => (stream.text += chunk));
    onTestFinished(() => void response.destroy());
    streams.push(stream);
  }
  const allHave = (count) => streams.every(({ text }) => text.includes(`{"count":${count}}`));
  await expect.poll(() => allHave(written)).toBe(true);
  // A wake-up comes at most once, and a replica that has just found Redis again may miss one.
  const first = written + 1;
  const haveNews = async () => {
    await ask(writeUrl, { query: 'mutation { add }' });
    return streams.every(({ text }) => Number(/(\d+)\D*$/.exec(text)[1]) >= first);
  };
  await expect.poll(haveNews).toBe(true);
  for (const { response } of streams) response.destroy();
}

/** How many of eight requests by one caller, sent to `urls` in turn, are answered. */
async function allowance(urls, sub = crypto.randomUUID()) {
  let count = 0;
  for (let n = 0; n < 8; n++) {
    if ((await ask(urls[n % urls.length], { query }, sub)) === 'data') count++;
  }
  return count;
}

function persisted(text) {
  const sha256Hash = createHash('sha256').update(text).digest('hex');
  return { extensions: { persistedQuery: { version: 1, sha256Hash } } };
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe('workers', { timeout: 180_000 }, () => {
  const slowly = { timeout: 120_000 };
  let project, gateway;
  beforeAll(async () => {
    project = await startProject(subgraphs, { ...config, log: { level: 'debug' } });
    gateway = await serveProject(project, ['--workers', '2']);
  });
  afterAll(() => Promise.all([gateway?.close(), project.close()]));

  const logged = () =>
    gateway.child.output.stderr
      .split('\n')
      .slice(0, -1)
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));
  const workers = () =>
    logged()
      .filter(({ message }) => message === 'A worker is listening')
      .map(({ worker }) => worker);

  test('share the requests, and one rate limit', async () => {
    expect(await allowance([gateway.url], 'ada')).toBe(6);
    const serving = () => new Set(logged().flatMap((line) => (line.requestId ? line.pid : [])));
    await expect.poll(() => serving().size).toBe(2);
  });

  test('share persisted queries', async () => {
    expect(await ask(gateway.url, { query, ...persisted(query) })).toBe('data');
    for (let n = 0; n < 4; n++) expect(await ask(gateway.url, persisted(query))).toBe('data');
  });

  test("wake each other's live queries", () =>
    expectWakeUps(gateway.url, Array(4).fill(gateway.url)));

  test('are replaced on the same port when all die, and the rate limit outlives them', async () => {
    await allowance([gateway.url], 'bo');
    for (const pid of workers()) process.kill(pid, 'SIGKILL');
    await expect.poll(workers, slowly).toHaveLength(4);
    expect(await allowance([gateway.url], 'bo')).toBe(0);
    expect(await allowance([gateway.url])).toBe(6);
  });

  test('finish their requests on SIGTERM, and leave no process', async () => {
    const arrived = new Promise((resolve) => {
      project.subgraphs.tree.intercept = (_request, response) => resolve(response);
    });
    const pending = ask(gateway.url, { query });
    const held = await arrived;
    project.subgraphs.tree.intercept = undefined;
    gateway.child.kill('SIGTERM');
    await expect.poll(() => workers().filter(isRunning), slowly).toHaveLength(1);
    held.setHeader('content-type', 'application/json').end('{"data":{"node":{"id":"1"}}}');
    expect(await pending).toBe('data');
    expect(await gateway.ended).toEqual([0, null]);
    expect(workers().filter(isRunning)).toEqual([]);
  });

  test('that cannot start give one message, and the usual exit status', async () => {
    const taken = await listen();
    onTestFinished(taken.close);
    const { port } = new URL(taken.url);
    const args = [...serveArgs, '--workers', '2', '--port', port];
    const { code, stderr } = await runWeft(args, { cwd: project.folder });
    expect(stderr.match(/is in use/g)).toHaveLength(1);
    expect(code).toBe(2);
  });

  test("can be started by a user's program, which runs once and ends by itself", async () => {
    const source = (path) => JSON.stringify(new URL(path, import.meta.url).href);
    const program = `
      const { serve } = await import(${source('../src/server/serve.ts')});
      const server = await serve({ supergraph: 'supergraph.graphql', port: 0, workers: 2, config: {} });
      console.log(await (await fetch(server.url + '?query={node{id}}')).text());
      await server.close();`;
    const register = new URL('register.js', import.meta.url).href;
    const args = ['--import', register, '--input-type=module', '-e', program];
    const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: project.folder });
    expect(stdout).toBe('{"data":{"node":{"id":"1"}}}\n');
  });
});

async function startReplica(project) {
  const { port, release } = await reservePort();
  const replica = {
    agent: new Agent({ keepAlive: true }),
    answers: 0,
    gateway: undefined,
    start: async () => (replica.gateway = await serveProject(project, ['--port', port])),
  };
  onTestFinished(() => (release(), replica.agent.destroy(), replica.gateway?.close()));
  await replica.start();
  return replica;
}

/** As a load balancer does: a request whose connection fails before any answer goes to the next. */
async function balance(replicas, body) {
  for (const replica of replicas) {
    const { gateway, agent } = replica;
    const response = await send(gateway.url, body, { agent }).catch(() => undefined);
    if (!response) continue;
    replica.answers++;
    return json(response).catch((error) => ({ error }));
  }
  return { error: 'No replica answered.' };
}

describe.skipIf(!redisServer)('two gateways on one Redis', () => {
  let redis, gateways, urls;
  beforeAll(async () => {
    redis = await startRedis();
    const options = { subgraphs, config: { ...config, redis: { url: redis.url } } };
    gateways = await Promise.all([startGateway(options), startGateway(options)]);
    urls = gateways.map(({ url }) => url);
  });
  afterAll(async () => {
    await Promise.all(gateways.map((gateway) => gateway.close()));
    await redis.stop();
  });

  async function expectSharing(text) {
    await expect.poll(() => allowance(urls)).toBe(6);
    expect(await ask(urls[0], { query: text, ...persisted(text) })).toBe('data');
    expect(await ask(urls[1], persisted(text))).toBe('data');
    await expectWakeUps(urls[0], [urls[1]]);
  }

  test('share a rate limit, persisted queries and wake-ups', () =>
    expectSharing('{ before: node { id } }'));

  test('go on alone while Redis is away, and share again when it is back', async () => {
    await redis.stop();
    expect(await allowance(urls)).toBe(8);
    expect(await allowance([urls[0]])).toBe(6);
    expect(await ask(urls[0], { query, ...persisted(query) })).toBe('data');
    expect(await ask(urls[0], persisted(query))).toBe('data');
    expect(await ask(urls[1], persisted(query))).toBe('PERSISTED_QUERY_NOT_FOUND');
    await redis.start();
    await expectSharing('{ after: node { id } }');
  });

  test('are restarted in turn under load, and fail no request', { timeout: 300_000 }, async () => {
    const project = await startProject(subgraphs, { redis: { url: redis.url } });
    onTestFinished(project.close);
    const replicas = await Promise.all([0, 1].map(() => startReplica(project)));
    const add = 'mutation ($token: Int) { add(token: $token) }';
    await replicas[0].gateway.post({ query: add, ...persisted(add) });
    project.subgraphs.counter.requests.length = 0;

    let sent = 0;
    let running = true;
    const failures = [];
    const clients = Array.from({ length: 8 }, async () => {
      while (running) {
        const token = sent++;
        const inTurn = token % 2 ? replicas : replicas.toReversed();
        const result = await balance(inTurn, { ...persisted(add), variables: { token } });
        if (!result.data?.add) failures.push(result);
      }
    });
    onTestFinished(() => void (running = false));
    const bothAnswer = async () => {
      const before = replicas.map(({ answers }) => answers);
      await expect
        .poll(() => replicas.every(({ answers }, at) => answers > before[at] + 50))
        .toBe(true);
    };
    for (const replica of replicas) {
      await bothAnswer();
      replica.gateway.child.kill('SIGTERM');
      expect(await replica.gateway.ended).toEqual([0, null]);
      await replica.start();
    }
    await bothAnswer();
    running = false;
    await Promise.all(clients);

    expect(failures).toEqual([]);
    // So a request that the balancer moved had not been started.
    const tokens = project.subgraphs.counter.requests.map(({ variables }) => variables.token);
    expect([tokens.length, new Set(tokens).size]).toEqual([sent, sent]);
  });
});
