import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  chat,
  gate,
  liveQuery,
  newRoom,
  rename,
  startChat,
  startChatGateway,
  subscription,
} from './chat.js';
import { startRelay } from './relay.js';
import {
  acceptsMultipart,
  openInitialised,
  openResponse,
  openSocket,
  openStream,
  transports,
} from './stream-clients.js';
import { supergraphOf } from './subgraphs.js';

const upstreams = ['ws', 'sse'];
const slowly = { timeout: 50_000 };
const textsOf = ({ results }) => results.map(({ data }) => data.said.text);
let graph;

beforeAll(async () => void (graph = await startChat()));
afterAll(() => graph.close());

async function relayTo(url) {
  const relay = await startRelay(url);
  onTestFinished(relay.close);
  return relay;
}

async function ownGateway(config?) {
  const gateway = await startChatGateway(graph, config);
  let closing;
  const close = () => (closing ??= gateway.close());
  onTestFinished(close);
  return { ...gateway, close };
}

/** Repeats an event until each stream has it. */
function reaches(room, text, streams) {
  const arrived = () => (room.say(text), streams.every((stream) => textsOf(stream).includes(text)));
  return expect.poll(arrived, slowly).toBe(true);
}

describe('a subgraph', { timeout: 120_000 }, () => {
  let relays, gateway;
  beforeAll(async () => {
    relays = await Promise.all(upstreams.map((name) => startRelay(graph.subgraphs[name].url)));
    const [ws, sse] = relays.map(({ url }) => ({ url }));
    gateway = await startChatGateway(graph, { subgraphs: { ws, sse } });
  });
  afterAll(() => gateway?.close().then(() => Promise.all(relays.map(({ close }) => close()))));

  async function subscribeToBoth(room) {
    const streams = upstreams.flatMap((upstream) =>
      transports.map((each) => openStream(each, gateway, subscription(room, 'text', upstream))),
    );
    await reaches(room, 'before', streams);
    return streams;
  }

  /** Waits until the gateway has tried `count` more connections to each. */
  async function attempts(count) {
    const before = relays.map(({ connections }) => connections);
    const tried = () => relays.every(({ connections }, at) => connections >= before[at] + count);
    await expect.poll(tried, slowly).toBe(true);
  }

  test('that restarts is subscribed to again, and the events in between are missed', async () => {
    const room = newRoom();
    const streams = await subscribeToBoth(room);
    for (const relay of relays) relay.goDown();
    await room.listeners(0);
    room.say('missed');
    await attempts(2);
    for (const relay of relays) relay.recover();
    await reaches(room, 'after', streams);
    expect(new Set(streams.flatMap(textsOf))).toEqual(new Set(['before', 'after']));
    expect(room.subscribed).toHaveLength(4);
  });

  test('that freezes with its sockets open is noticed, and subscribed to again', async () => {
    const room = newRoom();
    const streams = await subscribeToBoth(room);
    const frozen = relays.map(({ sockets }) => sockets.values().next().value);
    for (const relay of relays) relay.goSilent();
    await expect.poll(() => frozen.map(({ closed }) => closed), slowly).toEqual([true, true]);
    for (const relay of relays) relay.recover();
    await reaches(room, 'after', streams);
  });

  test('that is down when a client subscribes gives it an error', async () => {
    for (const relay of relays) relay.goDown();
    for (const upstream of upstreams) {
      const stream = openStream('WebSocket', gateway, subscription(newRoom(), 'text', upstream));
      const message = `The subgraph "${upstream}" is unavailable.`;
      const extensions = { code: 'SUBGRAPH_UNAVAILABLE', subgraph: upstream };
      expect(await stream.ended()).toEqual([{ message, extensions }]);
    }
  });
});

describe('a client', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startChatGateway(graph, { limits: { clientTimeout: '5s' } });
  });
  afterAll(() => gateway?.close());

  test('that is quiet gets heartbeats and stays; one that is gone, or never began, is closed', async () => {
    const [quiet, gone] = [newRoom(), newRoom()];
    const stays = openStream('WebSocket', gateway, subscription(quiet));
    const multipart = await openResponse(gateway, subscription(quiet), acceptsMultipart);
    const events = await openResponse(gateway, subscription(quiet), 'text/event-stream');
    const relay = await relayTo(gateway.url);
    openStream('WebSocket', relay, subscription(gone));
    await Promise.all([gateway.streams(4), gone.listeners(1)]);
    const uninitialised = await openSocket(gateway);
    relay.goSilent();

    expect(await uninitialised.closed).toBe(4408);
    await gone.listeners(0);
    await expect.poll(() => multipart.parts().slice(0, 3)).toEqual([{}, {}, {}]);
    await expect.poll(() => events.text).toMatch(/^(:\n\n){3,}$/);
    await reaches(quiet, 'still here', [stays]);
    await gateway.streams(3);
  });
});

describe('with the default limits', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startChatGateway(graph, { supergraph: { pollInterval: '50ms' } });
  });
  afterAll(() => gateway?.close());

  test('a client that stops reading is closed, and one that shares its stream goes on', async () => {
    const room = newRoom();
    const query = subscription(room);
    const socket = await openInitialised(gateway);
    socket.subscribe('a', query);
    socket.socket.pause();
    for (const accept of ['text/event-stream', acceptsMultipart]) {
      const headers = { accept, 'content-type': 'application/json' };
      const unread = request(gateway.url, { method: 'POST', headers }).on('error', () => undefined);
      onTestFinished(() => void unread.destroy());
      await once(unread.end(JSON.stringify({ query })), 'response');
    }
    const reader = await openInitialised(gateway);
    reader.subscribe('a', query);
    await Promise.all([gateway.streams(4), room.listeners(1)]);

    const open = async () => (await gateway.metrics())['weft_streams_open{kind="subscription"}'];
    const closedAt = [];
    for (let mebibytes = 1; closedAt.length < 3 && mebibytes < 100; mebibytes++) {
      room.say('x'.repeat(2 ** 20));
      await once(reader.socket, 'message');
      reader.messages.length = 0;
      for (const left = await open(); closedAt.length < 4 - left;) closedAt.push(mebibytes);
    }
    expect(closedAt.map((mebibytes) => mebibytes > 8)).toEqual([true, true, true]);
    room.say('small');
    await expect.poll(() => reader.messagesFor('a')[0]?.payload.data.said.text).toBe('small');
  });

  test('a reload keeps the streams that are still valid, under its rules, and ends the others', async () => {
    const room = newRoom();
    const openAll = (query) => transports.map((each) => openStream(each, gateway, query));
    const kept = openAll(subscription(room, 'text author { name }'));
    const keptLive = openAll(liveQuery(room));
    const invalid = [
      subscription(room, 'text author { portrait }'),
      liveQuery(room, 'portrait'),
    ].flatMap(openAll);
    const denied = openAll(subscription(room, 'text', 'sse'));
    await Promise.all([gateway.streams(15), room.listeners(2)]);
    await Promise.all(keptLive.map((stream) => stream.take(1)));
    // This event's join is still under way when the supergraph changes.
    const held = gate();
    room.onFetch = () => held.opened;
    room.say('before');
    await Promise.all(denied.map((stream) => stream.take(1)));

    const changed = {
      ws: chat.ws.sdl,
      sse: chat.sse.sdl
        .replace('"@key"', '"@key", "@authenticated"')
        .replace('): Message', '): Message @authenticated'),
      people: chat.people.sdl.replace(/portrait.*/, ''),
    };
    const subgraphs = Object.entries(changed).map(([name, sdl]) => ({
      ...graph.subgraphs[name],
      sdl,
    }));
    await writeFile(gateway.supergraphFile, supergraphOf(subgraphs));
    for (const stream of invalid) await stream.failsWith({ code: 'GRAPHQL_VALIDATION_FAILED' });
    for (const stream of denied) await stream.failsWith({ code: 'UNAUTHORIZED_FIELD_OR_TYPE' });

    room.onFetch = undefined;
    room.say('after');
    await gateway.query(rename(room, 'Bo'));
    held.open();
    for (const stream of kept)
      await expect.poll(() => textsOf(stream)).toEqual(['before', 'after']);
    for (const stream of keptLive) {
      await expect
        .poll(() => stream.results.map(({ data }) => data.person.name))
        .toEqual(['Ada', 'Bo']);
    }
    expect(room.subscribed).toHaveLength(2);
    await gateway.streams(6);
  });
});

describe('at shutdown', () => {
  test('streams end so that clients come back, and what is under way finishes', async () => {
    const gateway = await ownGateway();
    const [room, slow] = [newRoom(), newRoom()];
    const held = gate();
    slow.onFetch = () => held.opened;
    const socket = await openInitialised(gateway);
    socket.subscribe('lasting', subscription(room));
    socket.subscribe('query', `{ person(id: "${slow.id}") { name } }`);
    const events = await openResponse(gateway, subscription(room), 'text/event-stream');
    const multipart = openStream('multipart', gateway, liveQuery(room));
    const query = `{ messages(room: "${slow.id}") { author { ... @defer { name } } } }`;
    const deferred = await openResponse(gateway, query, 'multipart/mixed');
    await Promise.all([gateway.streams(4), room.listeners(1)]);
    await expect.poll(() => slow.fetched).toHaveLength(2);

    const closed = gateway.close();
    await Promise.all([events.ended, room.listeners(0)]);
    expect(events.text).not.toContain('complete');
    await multipart.failsWith({ code: 'SERVICE_UNAVAILABLE' });
    // The pong shows that the mutation was read. It is left for the client to send again.
    socket.subscribe('late', rename(room, 'Bo'));
    socket.send({ type: 'ping' });
    await expect.poll(() => socket.messages).toContainEqual({ type: 'pong' });

    held.open();
    expect(await socket.closed).toBe(1001);
    await Promise.all([closed, deferred.ended]);
    expect(socket.messages.filter(({ id }) => id)).toEqual([
      { id: 'query', type: 'next', payload: { data: { person: { name: 'Ada' } } } },
      { id: 'query', type: 'complete' },
    ]);
    expect([deferred.parts()[1].incremental.length, room.name]).toEqual([2, 'Ada']);
  });

  test('graphql-ws and graphql-sse carry on with the next replica by themselves', async () => {
    const [old, next] = await Promise.all([ownGateway(), ownGateway()]);
    const balancer = await relayTo(old.url);
    const room = newRoom();
    const streams = ['WebSocket', 'SSE'].map((each) =>
      openStream(each, balancer, subscription(room), { retries: 5 }),
    );
    await Promise.all([old.streams(2), room.listeners(1)]);
    room.say('before');
    for (const stream of streams) await stream.take(1);
    balancer.target = next.url;
    await old.close();
    await reaches(room, 'after', streams);
    expect(streams.map(({ outcome }) => outcome)).toEqual([undefined, undefined]);
  });
});
