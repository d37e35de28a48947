import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../test/subgraphs.js';
import { callOf, contextWith, upstreamWith } from '../../test/upstream.js';
import { SubgraphRegistry } from './registry.js';

function registryWith(config = {}, mock = false) {
  const { options, logged } = upstreamWith(config);
  const registry = new SubgraphRegistry({ ...options, mock });
  onTestFinished(() => registry.close());
  const connect = (url) => registry.connect({ subgraphs: [{ name: 'things', url }] });
  return { registry, connect, logged };
}

async function service() {
  const requests = [];
  const sockets = new Set();
  const server = await listen((request, response) => {
    requests.push(request);
    response.end('{"data":{"a":1}}');
  });
  server.server.keepAliveTimeout = 600_000;
  server.server.on('connection', (socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  onTestFinished(server.close);
  return { ...server, requests, sockets };
}

const ask = ({ subgraphs }, context = contextWith()) =>
  subgraphs.get('things').fetch(callOf('{a}'), context);

test('keeps a connection across reloads, and closes it when no supergraph needs it', async () => {
  const { url, sockets } = await service();
  const { connect, registry } = registryWith({ subgraphDefaults: { concurrency: 1 } });
  const first = await connect(url);
  await ask(first);
  const before = [...sockets];
  const second = await connect(url);
  first.release();
  first.release();
  expect(registry.health()).toEqual([{ name: 'things', kind: 'graphql', state: 'up' }]);
  await ask(second);
  expect([...sockets]).toEqual(before);
  second.release();
  await expect.poll(() => sockets.size).toBe(0);
});

test('keeps an open breaker across reloads, but not for a new URL', async () => {
  const { connect, registry } = registryWith({
    subgraphDefaults: { retries: 0, breaker: { failures: 1, coolDown: '1h' } },
  });
  const broken = await listen((request) => request.socket.destroy());
  onTestFinished(broken.close);
  await expect(ask(await connect(broken.url))).rejects.toThrow('unavailable');
  await connect(broken.url);
  expect(registry.health()[0].state).toBe('open');
  expect(await ask(await connect((await service()).url))).toEqual({ data: { a: 1 } });
  expect(registry.health()[0].state).toBe('up');
});

test("sends a URL's password as basic authorization, and logs neither it nor the query string", async () => {
  const server = await service();
  const { connect, logged } = registryWith();
  const connected = await connect(`${server.url.replace('//', '//weft:p%40ss@')}?key=hidden`);
  await ask(connected);
  expect(server.requests[0].url).toBe('/graphql?key=hidden');
  expect(server.requests[0].headers.authorization).toBe(`Basic ${btoa('weft:p@ss')}`);
  server.server
    .removeAllListeners('request')
    .on('request', (_, response) => response.end('secret'));
  await expect(ask(connected)).rejects.toThrow('invalid response');
  expect(logged).toMatchObject([{ subgraph: 'things', requestId: 'request-1' }]);
  expect(logged[0].detail).toContain(server.url);
  expect(logged[0].detail).not.toMatch(/hidden|weft:|secret/);
});

test('a forwarded value that HTTP cannot carry fails its own call alone, and floods no log', async () => {
  const { url, requests } = await service();
  const { connect, logged } = registryWith({
    subgraphDefaults: { breaker: { failures: 1 }, headers: { forward: ['authorization'] } },
  });
  const connected = await connect(url);
  const headers = { authorization: 'a\r\nx-admin: yes' };
  const calls = Array.from({ length: 500 }, () => ask(connected, contextWith({ headers })));
  for (const call of await Promise.allSettled(calls)) expect(call.status).toBe('rejected');
  expect(await ask(connected)).toEqual({ data: { a: 1 } });
  expect(requests).toHaveLength(1);
  expect(logged.length).toBeLessThan(250);
});

test.each([
  ['', 'has no URL'],
  ['things:4000', 'not http:// or https://'],
  ['unix:///run/things.sock', 'not http:// or https://'],
])('refuses the URL %j', async (url, message) => {
  const { connect, registry } = registryWith();
  await expect(connect(url)).rejects.toThrow(message);
  expect(registry.health()).toEqual([]);
});

test('refuses to mock an unknown subgraph, and warns of settings for one', async () => {
  await expect(registryWith({}, ['thing']).connect('')).rejects.toThrow('the subgraphs are things');
  const { connect, logged } = registryWith({ subgraphs: { thing: { retries: 0 } } });
  await connect((await service()).url);
  expect(logged).toEqual([{ subgraph: 'thing', known: ['things'] }]);
});
