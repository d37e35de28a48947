import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { gate, newRoom, startChat, startChatGateway, subscription } from './chat.js';
import { acceptsMultipart, openResponse, openStream, transports } from './stream-clients.js';
import { bearer } from './tokens.js';

const forwards = { headers: { forward: ['authorization'] } };
const joined = 'text author { name }';
const textsOf = ({ results }) => results.map(({ data }) => data.said.text);
let graph, gateway;

// `sse` is told who subscribes and `ws` is not; `people` is told who asks.
beforeAll(async () => {
  graph = await startChat();
  gateway = await startChatGateway(graph, { subgraphs: { sse: forwards, people: forwards } });
});
afterAll(() => gateway?.close().then(graph.close));

describe.each(transports)('a subscription over %s', (transport) => {
  const open = (query, options?) => openStream(transport, gateway, query, options);

  test.each(['ws', 'sse'])('joins each event from a subgraph reached by %s', async (upstream) => {
    const room = newRoom();
    const query = `subscription ($room: ID!) { said: ${upstream}(room: $room) { ${joined} } }`;
    const stream = open(query, { variables: { room: room.id } });
    await room.listeners(1);
    const texts = ['one', 'twö 😀\r\n--graphql--\n\ndata: "x"'];
    texts.forEach(room.say);
    room.close();
    expect(await stream.ended()).toBe('complete');
    const author = { name: 'Ada' };
    expect(stream.results).toEqual(texts.map((text) => ({ data: { said: { text, author } } })));
    await gateway.streams(0);
  });

  test('has an error in the event whose join failed, and goes on in order', async () => {
    const room = newRoom();
    const stream = open(subscription(room, joined));
    await room.listeners(1);
    const slow = gate();
    room.onFetch = () => {
      if (room.fetched.length === 2) throw new Error('No such luck');
      return slow.opened;
    };
    ['one', 'two', 'three'].forEach(room.say);
    await expect.poll(() => room.fetched).toHaveLength(1);
    slow.open();
    const results = await stream.take(3);
    expect(textsOf(stream)).toEqual(['one', 'two', 'three']);
    expect(results.map(({ errors }) => errors?.[0].message)).toEqual([
      undefined,
      'No such luck',
      undefined,
    ]);
    expect(results[1].errors[0].path.slice(0, 2)).toEqual(['said', 'author']);
    expect(results[2].data.said.author.name).toBe('Ada');
  });

  test.each(['ws', 'sse'])(
    'passes on the refusal of a subgraph reached by %s',
    async (upstream) => {
      const stream = open(subscription({ id: 'nowhere' }, 'text', upstream));
      const outcome = await stream.ended();
      const errors = outcome === 'complete' ? stream.results[0].errors : outcome;
      const extensions = { code: 'NOT_FOUND', subgraph: upstream };
      expect(errors).toMatchObject([{ message: 'No such room', extensions }]);
    },
  );

  test('that is invalid is told why', async () => {
    await open('subscription { nope }').failsWith({ code: 'GRAPHQL_VALIDATION_FAILED' });
    await open('subscription ($room: ID!) { ws(room: $room) { text } }').failsWith({
      code: 'BAD_USER_INPUT',
    });
  });

  test("carries each user's own credentials upstream and in its joins", async () => {
    const room = newRoom();
    const users = await Promise.all(['ada', 'bo'].map((sub) => bearer({ sub })));
    const query = subscription(room, 'author { asker }', 'sse');
    const streams = users.map((headers) => open(query, { headers }));
    await room.listeners(2);
    room.say('hello');
    const tokens = users.map(({ authorization }) => authorization);
    expect(room.subscribed.map(({ authorization }) => authorization).sort()).toEqual(
      tokens.toSorted(),
    );
    for (const [at, stream] of streams.entries()) {
      expect((await stream.take(1))[0].data.said.author.asker).toBe(tokens[at]);
    }
  });

  test('ends upstream when its client leaves', async () => {
    const room = newRoom();
    const stream = open(subscription(room));
    await room.listeners(1);
    stream.close();
    await room.listeners(0);
    await gateway.streams(0);
  });

  test('leaves nothing open when its client goes while the subgraph sets it up', async () => {
    const { sse } = graph.subgraphs;
    const { intercept } = sse;
    onTestFinished(() => void (sse.intercept = intercept));
    const [asked, dropped] = [gate(), gate()];
    sse.intercept = (_, response) => (response.on('close', dropped.open), asked.open());
    const stream = open(subscription(newRoom(), 'text', 'sse'));
    await asked.opened;
    stream.close();
    await dropped.opened;
    await gateway.streams(0);
  });
});

describe('sharing', () => {
  test('equal subscriptions have one upstream and one join, until the last client leaves', async () => {
    const room = newRoom();
    const streams = transports.map((each) => openStream(each, gateway, subscription(room, joined)));
    await Promise.all([gateway.streams(3), room.listeners(1)]);
    room.say('one');
    for (const stream of streams) await stream.take(1);
    expect(room.fetched).toHaveLength(1);

    const [last] = streams.splice(-1);
    for (const stream of streams) stream.close();
    await gateway.streams(1);
    room.say('two');
    expect((await last.take(2))[1].data.said.author.name).toBe('Ada');
    expect(room.subscribed).toHaveLength(1);
    last.close();
    await room.listeners(0);
  });

  test('other variables have an upstream of their own', async () => {
    const query = 'subscription ($room: ID!) { said: ws(room: $room) { text } }';
    const rooms = [newRoom(), newRoom()];
    const streams = rooms.map(({ id }) =>
      openStream('SSE', gateway, query, { variables: { room: id } }),
    );
    for (const room of rooms) await room.listeners(1).then(() => room.say(room.id));
    for (const stream of streams) await stream.take(1);
    expect(streams.map(textsOf)).toEqual(rooms.map(({ id }) => [id]));
  });

  test("users who share an upstream have their own joins, and don't wait for each other", async () => {
    const room = newRoom();
    const [ada, bo] = await Promise.all(['ada', 'bo'].map((sub) => bearer({ sub })));
    const query = subscription(room, 'text author { asker }');
    const [slow, quick] = [ada, bo].map((headers) =>
      openStream('WebSocket', gateway, query, { headers }),
    );
    await Promise.all([gateway.streams(2), room.listeners(1)]);
    const held = gate();
    room.onFetch = ({ authorization }) => authorization === ada.authorization && held.opened;
    ['one', 'two'].forEach(room.say);
    expect((await quick.take(2))[1].data.said.author.asker).toBe(bo.authorization);
    expect(slow.results).toEqual([]);
    held.open();
    expect((await slow.take(2))[1].data.said.author.asker).toBe(ada.authorization);
    expect([textsOf(slow), room.subscribed.length]).toEqual([['one', 'two'], 1]);
  });

  test('a client that comes after the subgraph has ended the stream gets a new one', async () => {
    const room = newRoom();
    const held = gate();
    room.onFetch = ({ authorization }) => authorization ?? held.opened;
    const first = openStream('SSE', gateway, subscription(room, joined));
    // It shares the upstream but its join is not held, so its end shows that the gateway knows.
    const witness = openStream('SSE', gateway, subscription(room, joined), {
      headers: await bearer(),
    });
    await Promise.all([gateway.streams(2), room.listeners(1)]);
    room.say('one');
    room.close();
    await witness.ended();
    const second = openStream('SSE', gateway, subscription(room, joined));
    await room.listeners(1);
    room.say('two');
    held.open();
    await Promise.all([first.ended(), second.take(1)]);
    expect([textsOf(first), textsOf(second), second.outcome]).toEqual([
      ['one'],
      ['two'],
      undefined,
    ]);
  });

  test('a subscription ends when 10,000 events wait for its joins', async () => {
    const room = newRoom();
    const held = gate();
    onTestFinished(held.open);
    room.onFetch = () => held.opened;
    const stream = openStream('SSE', gateway, subscription(room, joined));
    await room.listeners(1);
    for (let count = 0; count <= 10_000; count++) room.say('more');
    await stream.failsWith({ code: 'SUBGRAPH_UNAVAILABLE' });
    await room.listeners(0);
  });
});

describe('over HTTP', () => {
  test("Apollo Client's subscribe works with nothing but an HttpLink", async () => {
    const room = newRoom();
    const client = new ApolloClient({
      link: new HttpLink({ uri: gateway.url }),
      cache: new InMemoryCache(),
    });
    const results = [];
    const open = client
      .subscribe({ query: gql(subscription(room, joined)) })
      .subscribe((result) => results.push(result));
    onTestFinished(() => open.unsubscribe());
    await room.listeners(1);
    room.say('one');
    const said = {
      __typename: 'Message',
      text: 'one',
      author: { __typename: 'Person', name: 'Ada' },
    };
    await expect.poll(() => results).toEqual([{ data: { said } }]);
  });

  test.each([
    acceptsMultipart,
    'multipart/mixed; subscriptionSpec="1.0", application/json',
    'multipart/mixed;boundary="graphql";subscriptionSpec=1.0,application/json',
  ])('accept: %s gets parts, a heartbeat first', async (accept) => {
    const room = newRoom();
    const response = await openResponse(gateway, subscription(room), accept);
    await room.listeners(1);
    room.say('one');
    room.close();
    await response.ended;
    expect(response.headers.get('content-type')).toBe(
      'multipart/mixed; boundary="graphql"; subscriptionSpec=1.0',
    );
    const events = response.parts().filter((part) => 'payload' in part);
    expect([response.parts()[0], ...events]).toEqual([
      {},
      { payload: { data: { said: { text: 'one' } } } },
    ]);
    expect(response.text).toMatch(/\r\n--graphql--\r\n$/);
  });

  test('a GET gets events, as an EventSource asks for them', async () => {
    const room = newRoom();
    const url = `${gateway.url}?${new URLSearchParams({ query: subscription(room) })}`;
    const response = await fetch(url, { headers: { accept: 'text/event-stream' } });
    await room.listeners(1);
    room.say('one');
    room.close();
    expect((await response.text()).replaceAll(/^:\n\n/gm, '')).toBe(
      'event: next\ndata: {"data":{"said":{"text":"one"}}}\n\nevent: complete\ndata:\n\n',
    );
  });

  test('a client that accepts only JSON is told what to send', async () => {
    const response = await gateway.post(
      { query: subscription(newRoom()) },
      { accept: 'application/json' },
    );
    expect(response.status).toBe(406);
    expect((await response.json()).errors[0].message).toContain('text/event-stream');
  });
});
