import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { gate, liveQuery, newRoom, rename, startChat, startChatGateway } from './chat.js';
import { redisServer, startRedis } from './redis.js';
import { acceptsMultipart, openStream, transports } from './stream-clients.js';
import { bearer } from './tokens.js';

const namesOf = ({ results }) => results.map(({ data }) => data.person.name);
const sees = (stream, name) => expect.poll(() => namesOf(stream).at(-1)).toBe(name);
let graph, gateway, polling;

// Only a mutation wakes a live query on `gateway`.
beforeAll(async () => {
  graph = await startChat();
  const subgraphDefaults = { headers: { forward: ['authorization'] } };
  [gateway, polling] = await Promise.all([
    startChatGateway(graph),
    startChatGateway(graph, { live: { pollInterval: '20ms' }, subgraphDefaults }),
  ]);
});
afterAll(() => Promise.all([gateway?.close(), polling?.close()]).then(graph.close));

describe.each(transports)('a live query over %s', (transport) => {
  test('gets the result, and a new one after a mutation on any transport', async () => {
    const room = newRoom();
    const query = `query @live { messages(room: "${room.id}") { author { name } } }`;
    const stream = openStream(transport, gateway, query);
    await stream.take(1);
    await gateway.query(rename(room, 'Bo'));
    await stream.take(2);
    await openStream(transport, gateway, rename(room, 'Cy')).ended();
    const names = (await stream.take(3)).map(({ data }) => data.messages[1].author.name);
    expect(names).toEqual(['Ada', 'Bo', 'Cy']);
  });

  test('finds by polling a change that no mutation made, and sends only what differs', async () => {
    const room = newRoom();
    const stream = openStream(transport, polling, liveQuery(room));
    await expect.poll(() => room.fetched.length).toBeGreaterThan(3);
    room.name = 'Bo';
    await sees(stream, 'Bo');
    expect(namesOf(stream)).toEqual(['Ada', 'Bo']);
    stream.close();
    await polling.streams(0);
  });

  test('coalesces a burst of writes, and never sends an older result after a newer', async () => {
    const room = newRoom();
    const stream = openStream(transport, gateway, liveQuery(room));
    await stream.take(1);
    const held = gate();
    room.onFetch = () => room.fetched.length === 2 && held.opened;
    await gateway.query(rename(room, 'slow'));
    await expect.poll(() => room.fetched).toHaveLength(2);
    for (let count = 1; count <= 10; count++) await gateway.query(rename(room, `name ${count}`));
    held.open();
    await sees(stream, 'name 10');
    expect([namesOf(stream), room.fetched.length]).toEqual([['Ada', 'slow', 'name 10'], 3]);
  });

  test('reports a failure, and recovers from it', async () => {
    const room = newRoom();
    room.onFetch = () => Promise.reject(new Error('No such luck'));
    const stream = openStream(transport, polling, liveQuery(room));
    expect(await stream.take(1)).toMatchObject([
      { data: { person: null }, errors: [{ path: ['person'] }] },
    ]);
    room.onFetch = undefined;
    expect((await stream.take(2))[1]).toEqual({ data: { person: { name: 'Ada' } } });
  });
});

describe('sharing', () => {
  test('equal live queries share each run, and a late one is sent the last result', async () => {
    const room = newRoom();
    const streams = [];
    for (const transport of transports) {
      streams.push(openStream(transport, gateway, liveQuery(room)));
      await streams.at(-1).take(1);
    }
    await gateway.query(rename(room, 'Bo'));
    for (const stream of streams) await sees(stream, 'Bo');
    expect(room.fetched).toHaveLength(2);
  });

  test('one that is opened after a write does not begin with the result from before it', async () => {
    const room = newRoom();
    await openStream('SSE', gateway, liveQuery(room)).take(1);
    const held = gate();
    room.onFetch = () => held.opened;
    await gateway.query(rename(room, 'Bo'));
    const late = openStream('SSE', gateway, liveQuery(room));
    await gateway.streams(2);
    held.open();
    await sees(late, 'Bo');
    expect(namesOf(late)).toEqual(['Bo']);
  });

  test('nor does it begin with the result of a run that the write overtook', async () => {
    const room = newRoom();
    const held = gate();
    room.onFetch = () => held.opened;
    const early = openStream('SSE', gateway, liveQuery(room));
    await expect.poll(() => room.fetched).toHaveLength(1);
    await gateway.query(rename(room, 'Bo'));
    const late = openStream('SSE', gateway, liveQuery(room));
    await gateway.streams(2);
    held.open();
    await Promise.all([sees(early, 'Bo'), sees(late, 'Bo')]);
    expect([namesOf(early), namesOf(late)]).toEqual([['Ada', 'Bo'], ['Bo']]);
  });

  test('users share a run only if they may see the same', async () => {
    const room = newRoom();
    const emails = [];
    for (const claims of [{ scope: 'email' }, { sub: 'bo' }, { sub: 'cy', scope: 'email' }]) {
      const options = { headers: await bearer(claims) };
      const [result] = await openStream(
        'SSE',
        gateway,
        liveQuery(room, 'name email'),
        options,
      ).take(1);
      emails.push(result.data.person.email);
    }
    expect(emails).toEqual(['ada@example.com', null, 'ada@example.com']);
    expect(room.fetched).toHaveLength(2);
  });

  test('and only if the subgraphs are sent the same', async () => {
    const query = liveQuery(newRoom(), 'asker');
    for (const sub of ['ada', 'bo']) {
      const headers = await bearer({ sub });
      const [result] = await openStream('SSE', polling, query, { headers }).take(1);
      expect(result.data.person.asker).toBe(headers.authorization);
    }
  });
});

test('a mutation wakes only the open live queries that read its subgraph', async () => {
  const [room, left] = [newRoom(), newRoom()];
  const [stream, closed] = [room, left].map((each) => openStream('SSE', gateway, liveQuery(each)));
  await Promise.all([stream.take(1), closed.take(1)]);
  closed.close();
  await gateway.streams(1);
  room.name = 'unannounced';
  const witness = openStream(
    'SSE',
    gateway,
    `query @live { messages(room: "${room.id}") { text } }`,
  );
  await witness.take(1);
  const { requests } = graph.subgraphs.ws;
  const before = requests.length;
  await gateway.query(`mutation { post(room: "${room.id}") { text } }`);
  await expect.poll(() => requests).toHaveLength(before + 2);
  await gateway.query(rename(room, 'Bo'));
  await sees(stream, 'Bo');
  expect([namesOf(stream), left.fetched.length]).toEqual([['Ada', 'Bo'], 1]);
});

test("Apollo Client's watchQuery follows it", async () => {
  const room = newRoom();
  const client = new ApolloClient({
    link: new HttpLink({ uri: gateway.url }),
    cache: new InMemoryCache(),
  });
  const context = { http: { accept: [acceptsMultipart] } };
  let name;
  const watch = client
    .watchQuery({ query: gql(liveQuery(room)), context })
    .subscribe(({ data }) => (name = data?.person.name));
  onTestFinished(() => (watch.unsubscribe(), client.stop()));
  await expect.poll(() => name).toBe('Ada');
  await gateway.query(rename(room, 'Bo'));
  await expect.poll(() => name).toBe('Bo');
});

test('a client that accepts only JSON gets one answer', async () => {
  expect(await gateway.query(liveQuery(newRoom()))).toEqual({ data: { person: { name: 'Ada' } } });
});

test('only a query can be live', async () => {
  const { errors } = await gateway.query(rename(newRoom(), 'Bo').replace('{', '@live {'));
  expect(errors[0].extensions.code).toBe('GRAPHQL_VALIDATION_FAILED');
});

test.skipIf(!redisServer)('a mutation through another replica wakes it, by Redis', async () => {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const config = { redis: { url: redis.url } };
  const [reader, writer] = await Promise.all([1, 2].map(() => startChatGateway(graph, config)));
  onTestFinished(() => Promise.all([reader.close(), writer.close()]));
  const room = newRoom();
  const stream = openStream('WebSocket', reader, liveQuery(room));
  await stream.take(1);
  // A message is lost if a replica has yet to reach Redis, so the write is repeated.
  await expect
    .poll(async () => (await writer.query(rename(room, 'Bo')), namesOf(stream)))
    .toEqual(['Ada', 'Bo']);
});

test('a mutation through one worker wakes it in every worker', { timeout: 180_000 }, async () => {
  const workers = await startChatGateway(graph, {}, { workers: 2 });
  onTestFinished(workers.close);
  const room = newRoom();
  const streams = [];
  // A worker runs the query once for all its clients, so a second run shows a second worker.
  while (room.fetched.length < 2) {
    streams.push(openStream('WebSocket', workers, liveQuery(room)));
    await streams.at(-1).take(1);
  }
  await workers.query(rename(room, 'Bo'));
  for (const stream of streams) await sees(stream, 'Bo');
  expect(room.fetched).toHaveLength(4);
});
