import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { Defer20220824Handler, GraphQL17Alpha9Handler } from '@apollo/client/incremental';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { gate, newRoom, startChat, startChatGateway } from './chat.js';
import { openResponse, openStream } from './stream-clients.js';
import { bearer } from './tokens.js';

const [byPath, byId] = ['deferSpec=20220824', 'incrementalSpec=v0.2'];
const messages = (room, fields) => `{ messages(room: "${room.id}") { ${fields} } }`;
const lateName = 'text author { ... @defer(label: "who") { name } }';
const firstPart = { messages: ['one', 'two'].map((text) => ({ text, author: {} })) };
const authorAt = (index) => ['messages', index, 'author'];
let graph, gateway;

beforeAll(async () => {
  graph = await startChat();
  gateway = await startChatGateway(graph);
});
afterAll(() => gateway?.close().then(graph.close));

/** Its person is not sent until `open` is called. */
function slowRoom() {
  const held = gate();
  onTestFinished(held.open);
  return Object.assign(newRoom(), { onFetch: () => held.opened, open: held.open });
}

async function partsOf(query, format) {
  const response = await openResponse(
    gateway,
    query,
    `multipart/mixed;${format}, application/json`,
  );
  await response.ended;
  return response.parts();
}

describe.each([
  [byPath, Defer20220824Handler],
  [byId, GraphQL17Alpha9Handler],
])('Apollo Client with %s', (_, Handler) => {
  function watch(query, headers = {}) {
    const link = new HttpLink({ uri: gateway.url, headers });
    const client = new ApolloClient({
      link,
      cache: new InMemoryCache(),
      incrementalHandler: new Handler(),
    });
    const results = [];
    const open = client
      .watchQuery({ query: gql(query), errorPolicy: 'all' })
      .subscribe((result) => results.push(result));
    onTestFinished(() => (open.unsubscribe(), client.stop()));
    const last = () => results.at(-1);
    return {
      last,
      settled: () =>
        expect
          .poll(() => last()?.loading)
          .toBe(false)
          .then(last),
    };
  }

  test('has the first part before the deferred subgraph answers', async () => {
    const room = slowRoom();
    const { last, settled } = watch(messages(room, lateName));
    await expect.poll(last).toMatchObject({ dataState: 'streaming', data: firstPart });
    room.open();
    const { data, error } = await settled();
    expect([data.messages.map(({ author }) => author.name), error]).toEqual([
      ['Ada', 'Ada'],
      undefined,
    ]);
    expect(room.fetched).toHaveLength(1);
  });

  test('puts together fragments that are nested, named, overlapping and at the root', async () => {
    const room = newRoom();
    const { settled } = watch(`{
      messages(room: "${room.id}") { text ...Late @defer }
      ... @defer { me: person(id: "${room.id}") { name } }
    }
    fragment Late on Message { text author { id ... @defer { name } } }`);
    const author = { id: room.id, name: 'Ada' };
    expect((await settled()).data).toMatchObject({
      messages: [
        { text: 'one', author },
        { text: 'two', author },
      ],
      me: { name: 'Ada' },
    });
  });

  test('is told of a part that failed, and keeps the rest', async () => {
    const { data, error } = await watch(
      messages(newRoom(), 'text author { ... @defer { fault } }'),
    ).settled();
    expect(data).toMatchObject(firstPart);
    expect(error.errors).toMatchObject(
      [0, 1].map((index) => ({ path: [...authorAt(index), 'fault'] })),
    );
  });

  test('gets a protected field only with its scope, and else it is not fetched', async () => {
    const query = messages(newRoom(), 'author { ... @defer { name email } }');
    const { requests } = graph.subgraphs.people;
    const before = requests.length;
    const denied = await watch(query).settled();
    expect(denied.data.messages[0].author).toMatchObject({ name: 'Ada', email: null });
    expect(denied.error.errors[0].extensions.code).toBe('UNAUTHORIZED_FIELD_OR_TYPE');
    expect(requests.slice(before).map(({ query }) => query.includes('email'))).toEqual([false]);
    const allowed = await watch(query, await bearer({ scope: 'email' })).settled();
    expect(allowed.data.messages[0].author.email).toBe('ada@example.com');
  });
});

const partsByPath = [
  { data: firstPart, hasNext: true },
  {
    incremental: [0, 1].map((index) => ({
      data: { name: 'Ada' },
      path: authorAt(index),
      label: 'who',
    })),
    hasNext: false,
  },
];

test(`the parts of ${byPath} say where they go`, async () => {
  expect(await partsOf(messages(newRoom(), lateName), byPath)).toEqual(partsByPath);
});

test(`the parts of ${byId} are announced, delivered and completed`, async () => {
  const ids = ['0', '1'];
  const pending = ids.map((id) => ({ id, path: authorAt(Number(id)), label: 'who' }));
  expect(await partsOf(messages(newRoom(), lateName), byId)).toEqual([
    { data: firstPart, pending, hasNext: true },
    {
      incremental: ids.map((id) => ({ id, data: { name: 'Ada' } })),
      completed: ids.map((id) => ({ id })),
      hasNext: false,
    },
  ]);
});

test.each(['WebSocket', 'SSE'])('over %s, the parts are results', async (transport) => {
  const room = slowRoom();
  const stream = openStream(transport, gateway, messages(room, lateName));
  await stream.take(1);
  room.open();
  expect([await stream.ended(), stream.results]).toEqual(['complete', partsByPath]);
});

test("a mutation's joins can be deferred", async () => {
  const [first, second] = await partsOf(
    `mutation { post(room: "${newRoom().id}") { ${lateName} } }`,
    byPath,
  );
  expect(first).toEqual({ data: { post: { text: 'one', author: {} } }, hasNext: true });
  expect(second.incremental).toEqual([
    { data: { name: 'Ada' }, path: ['post', 'author'], label: 'who' },
  ]);
});

test('nothing is deferred beneath a null', async () => {
  const query = `{ person(id: "${newRoom().id}") { fault ... @defer { name } } }`;
  expect(await partsOf(query, byId)).toMatchObject([{ data: { person: null }, hasNext: false }]);
});

test.each([
  ['accepts only JSON', 'application/json', true],
  [
    'asks for a format that is unknown',
    'multipart/mixed;incrementalSpec=v9, application/json',
    true,
  ],
  ['turns @defer off', `multipart/mixed;${byPath}, application/json`, false],
])('a client that %s gets one whole answer', async (_, accept, late) => {
  const query = `query ($late: Boolean!) ${messages(newRoom(), 'author { ... @defer(if: $late) { name } }')}`;
  const message = { author: { name: 'Ada' } };
  expect(await gateway.query(query, { late }, { accept })).toEqual({
    data: { messages: [message, message] },
  });
});

test('the deferred fetch is dropped when the client leaves', async () => {
  const { people } = graph.subgraphs;
  const [asked, dropped] = [gate(), gate()];
  people.intercept = (_, response) => (response.on('close', dropped.open), asked.open());
  onTestFinished(() => void (people.intercept = undefined));
  const stream = openStream('WebSocket', gateway, messages(newRoom(), lateName));
  await asked.opened;
  await gateway.streams(1);
  stream.close();
  await dropped.opened;
  await gateway.streams(0);
});
