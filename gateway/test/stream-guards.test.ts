import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseUsageReport } from '../src/insight/usage/format.js';
import { usersOf } from '../src/insight/usage/summary.js';
import { liveQuery, newRoom, startChat, startChatGateway, subscription } from './chat.js';
import { folderWith } from './files.js';
import { adminGet, asClient } from './library.js';
import { openInitialised, openSocket, openStream, transports } from './stream-clients.js';
import { auth, bearer } from './tokens.js';

const limits = { bodyBytes: 2000, depth: 6, streamsPerConnection: 3, cost: { max: 1000 } };
let graph, gateway;

beforeAll(async () => {
  graph = await startChat();
  gateway = await startChatGateway(graph, {
    limits,
    cors: { origins: ['https://app.example'] },
    subgraphs: { people: { headers: { forward: ['x-team'] } } },
  });
});
afterAll(() => gateway?.close().then(graph.close));

/** The two kinds of lasting operation, each selecting `fields` of a message's author. */
const kinds = {
  subscription: {
    text: (room, fields, pad = '') =>
      `subscription Feed { said: ws(room: "${room.id}", pad: "${pad}") { author { ${fields} } } }`,
    /** Events are repeated, since a client cannot tell when it has joined a shared stream. */
    async first(room, stream) {
      await expect
        .poll(() => (room.say('hi'), stream.outcome ?? stream.results.length > 0))
        .toBe(true);
      return { ...stream.results[0], author: stream.results[0].data.said.author };
    },
  },
  'live query': {
    text: (room, fields, pad = '') =>
      `query Feed @live { messages(room: "${room.id}", pad: "${pad}") { author { ${fields} } } }`,
    async first(_, stream) {
      const [result] = await stream.take(1);
      return { ...result, author: result.data.messages[0].author };
    },
  },
};
const cases = transports.flatMap((transport) =>
  Object.keys(kinds).map((kind) => [kind, transport]),
);

describe.each(cases)('a %s over %s', (kind, transport) => {
  const { text, first } = kinds[kind];
  const open = (query, headers?) => openStream(transport, gateway, query, { headers });

  test('shows a protected field to those who may see it, and fetches it for no other', async () => {
    const room = newRoom();
    const query = text(room, 'name mail: email');
    const { requests } = graph.subgraphs.people;
    const before = requests.length;
    const denied = open(query, await bearer());
    expect(await first(room, denied)).toMatchObject({
      author: { name: 'Ada', mail: null },
      errors: expect.arrayContaining([
        expect.objectContaining({ extensions: { code: 'UNAUTHORIZED_FIELD_OR_TYPE' } }),
      ]),
    });
    const ours = requests
      .slice(before)
      .filter(({ variables }) => JSON.stringify(variables).includes(room.id));
    expect(new Set(ours.map(({ query }) => query.includes('email')))).toEqual(new Set([false]));
    const allowed = open(query, await bearer({ scope: 'email' }));
    expect((await first(room, allowed)).author.mail).toBe('ada@example.com');
    expect(JSON.stringify(denied.results)).not.toContain('ada@example.com');
  });

  test('is refused with a token that does not verify', async () => {
    await open(text(newRoom(), 'name'), await bearer({ aud: 'another' })).failsWith({
      code: 'UNAUTHENTICATED',
    });
  });

  test('keeps to bodyBytes and to the cost limit', async () => {
    const room = newRoom();
    expect((await first(room, open(text(room, 'name', 'x'.repeat(1700))))).author.name).toBe('Ada');
    await open(text(room, 'name', 'x'.repeat(2000))).failsWith({
      code: 'LIMIT_EXCEEDED',
      limit: 'bodyBytes',
    });
    await open(text(room, 'portrait')).failsWith({ code: 'COST_ESTIMATED_TOO_EXPENSIVE' });
  });

  test('is recorded once in usage, under its client', async () => {
    const [room, client] = [newRoom(), randomUUID()];
    await first(room, open(text(room, 'name'), asClient(client)));
    const report = parseUsageReport(await (await adminGet(gateway, '/admin/usage')).text(), 'it');
    expect(usersOf(report).get('Person.name')).toContainEqual({
      client,
      operation: 'Feed',
      count: 1,
    });
  });
});

test.each(transports)(
  'over %s, a protected subscription is not opened without a token',
  async (transport) => {
    const room = newRoom();
    const query = subscription(room, 'text', 'whispered');
    await openStream(transport, gateway, query).failsWith({ code: 'UNAUTHORIZED_FIELD_OR_TYPE' });
    openStream(transport, gateway, query, { headers: await bearer() });
    await room.listeners(1);
    expect(room.subscribed).toHaveLength(1);
  },
);

test('a stream ends when its token expires, and one that shared its work goes on', async () => {
  const room = newRoom();
  const queries = [subscription(room), liveQuery(room)];
  const lasting = queries.map((query) => openStream('WebSocket', gateway, query));
  await Promise.all([gateway.streams(2), room.listeners(1)]);
  // On a busy machine a short token may expire before it is first read: then a longer one is tried.
  for (let seconds = 2, allOpened = false; !allOpened; seconds *= 2) {
    const headers = await bearer({ exp: Math.ceil(Date.now() / 1000) + seconds });
    const streams = transports.flatMap((each) =>
      queries.map((query) => openStream(each, gateway, query, { headers })),
    );
    const allEnded = () => (room.say('hi'), streams.every(({ outcome }) => outcome));
    await expect.poll(allEnded, { timeout: 50_000 }).toBe(true);
    for (const stream of streams) await stream.failsWith({ code: 'UNAUTHENTICATED' });
    allOpened = streams.every(({ results }) => results.length > 0);
  }
  room.say('after');
  await expect.poll(() => lasting[0].results.at(-1)?.data.said.text).toBe('after');
  await gateway.streams(2);
});

test('auth.required, trusted documents and the rate limit hold on every transport', async () => {
  const room = newRoom();
  const operations = [
    { id: 'said', body: subscription(room) },
    { id: 'live', body: liveQuery(room) },
  ];
  const manifest = { format: 'apollo-persisted-query-manifest', version: 1, operations };
  const strict = await startChatGateway(graph, {
    auth: { ...auth, required: true },
    limits: { rate: { requests: 3, per: '1h' } },
    trustedDocuments: { manifest: folderWith({ manifest }).path('manifest'), only: true },
  });
  onTestFinished(strict.close);
  for (const [at, transport] of transports.entries()) {
    const headers = await bearer({ sub: transport });
    const open = (query) => openStream(transport, strict, query, { headers });
    await openStream(transport, strict, subscription(room)).failsWith({ code: 'UNAUTHENTICATED' });
    await open(subscription(room, 'author { name }')).failsWith({
      code: 'PERSISTED_QUERY_NOT_IN_LIST',
    });
    for (const { body } of operations) open(body);
    await strict.streams(2 * (at + 1));
    await open(subscription(room)).failsWith({ code: 'RATE_LIMITED' });
  }
  const client = await openInitialised(strict, await bearer());
  const extensions = { persistedQuery: { version: 1, sha256Hash: 'live' } };
  client.send({ id: 'a', type: 'subscribe', payload: { extensions } });
  await expect
    .poll(() => client.messagesFor('a'))
    .toMatchObject([{ payload: { data: { person: { name: 'Ada' } } } }]);
});

describe('a WebSocket', () => {
  const lastFor = async (client, id) => {
    await expect.poll(() => client.messagesFor(id)).not.toEqual([]);
    return client.messagesFor(id)[0];
  };
  const over = (limit) => ({
    type: 'error',
    payload: [{ extensions: { code: 'LIMIT_EXCEEDED', limit } }],
  });

  test('holds streamsPerConnection operations, and another once one has ended', async () => {
    const client = await openInitialised(gateway);
    const query = liveQuery(newRoom());
    for (const id of ['1', '2', '3', '4']) client.subscribe(id, query);
    for (const id of ['1', '2', '3']) expect((await lastFor(client, id)).type).toBe('next');
    expect(await lastFor(client, '4')).toMatchObject(over('streamsPerConnection'));
    client.send({ id: '1', type: 'complete' });
    client.subscribe('5', query);
    expect((await lastFor(client, '5')).type).toBe('next');
    await gateway.streams(3);
  });

  test('takes a message of bodyBytes, refuses a longer one, and is closed by a far longer one', async () => {
    const client = await openInitialised(gateway);
    const send = (id, size) =>
      client.send(
        JSON.stringify({ id, type: 'subscribe', payload: { query: '{ __typename }' } }).padEnd(
          size,
        ),
      );
    send('at', limits.bodyBytes);
    send('over', limits.bodyBytes + 1);
    expect((await lastFor(client, 'at')).payload).toEqual({ data: { __typename: 'Query' } });
    expect(await lastFor(client, 'over')).toMatchObject(over('bodyBytes'));
    send('far over', 3 * limits.bodyBytes);
    expect(await client.closed).toBe(1009);
  });

  test('has the limits on documents', async () => {
    const client = await openInitialised(gateway);
    client.subscribe('deep', '{ a '.repeat(20) + '}'.repeat(20));
    expect(await lastFor(client, 'deep')).toMatchObject(over('depth'));
  });

  test("takes the token and the client's name from connection_init, and no other header", async () => {
    const { authorization } = await bearer({ scope: 'email' });
    const ask = async (payload, headers) => {
      const [room, client] = [newRoom(), await openInitialised(gateway, payload, { headers })];
      client.subscribe('a', `{ person(id: "${room.id}") { name email } }`);
      return [(await lastFor(client, 'a')).payload.data.person.email, room.fetched[0]['x-team']];
    };
    expect(await ask({ AUTHORIZATION: authorization, 'x-team': 'red' }, {})).toEqual([
      'ada@example.com',
      undefined,
    ]);
    expect(await ask(undefined, { authorization, 'x-team': 'blue' })).toEqual([
      'ada@example.com',
      'blue',
    ]);
    expect(await ask({ headers: { authorization } }, {})).toEqual([null, undefined]);
  });

  test('is refused from a foreign origin', async () => {
    await expect(openSocket(gateway, { origin: 'https://other.example' })).rejects.toThrow('403');
    for (const origin of ['https://app.example', gateway.origin]) {
      expect((await openInitialised(gateway, {}, { origin })).messages).toEqual([
        { type: 'connection_ack' },
      ]);
    }
  });

  test('leaves nothing open for an operation that is completed while it is planned', async () => {
    const [room, client] = [newRoom(), await openInitialised(gateway)];
    client.subscribe('a', subscription(room));
    client.send({ id: 'a', type: 'complete' });
    client.subscribe('a', subscription(room));
    await room.listeners(1);
    await gateway.streams(1);
    room.say('one');
    room.close();
    await expect
      .poll(() => client.messagesFor('a').map(({ type }) => type))
      .toEqual(['next', 'complete']);
  });

  test('answers a ping, and a payload that is no request', async () => {
    const client = await openInitialised(gateway);
    client.send({ type: 'ping' });
    client.send({ id: 'a', type: 'subscribe', payload: { query: 7 } });
    expect(await lastFor(client, 'a')).toMatchObject({
      type: 'error',
      payload: [{ message: '"query" must be a string.' }],
    });
    expect(client.messages).toContainEqual({ type: 'pong' });
  });

  const init = { type: 'connection_init' };
  const live = { id: 'a', type: 'subscribe', payload: { query: 'query @live { __typename }' } };
  test.each([
    ['text that is not JSON', 4400, ['{']],
    ['a message of no known type', 4400, [init, { type: 'start' }]],
    ['an operation with no id', 4400, [init, { ...live, id: 7 }]],
    ['a token that is no header', 4400, [{ ...init, payload: { authorization: 'a\r\nb: c' } }]],
    ['an operation before connection_init', 4401, [live]],
    ['an id that is in use', 4409, [init, live, live]],
    ['a second connection_init', 4429, [init, init]],
  ])('is closed for %s', async (_, code, messages) => {
    const client = await openSocket(gateway);
    messages.forEach(client.send);
    expect(await client.closed).toBe(code);
    await gateway.streams(0);
  });

  test('needs the subprotocol', async () => {
    expect(await (await openSocket(gateway, {}, [])).closed).toBe(4406);
    await expect(openSocket(gateway, {}, 'graphql-ws')).rejects.toThrow('subprotocol');
  });
});
