import { EventEmitter, on } from 'node:events';
import { buildSchema } from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/http';
import { useServer } from 'graphql-ws/use/ws';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { listen } from '../../../test/subgraphs.js';
import { callOf, contextWith, upstreamWith } from '../../../test/upstream.js';
import { stringifyJson } from '../../core/json.js';
import { Endpoint } from '../http/endpoint.js';
import { HttpSubgraph } from '../http/http-subgraph.js';

/** A server that knows its open sockets. */
async function host(handler?) {
  const server = await listen(handler);
  const service = { ...server, sockets: new Set() };
  server.server.on('connection', (socket) => {
    service.sockets.add(socket.on('close', () => service.sockets.delete(socket)));
  });
  service.drop = () => service.sockets.forEach((socket) => socket.destroy());
  onTestFinished(() => (service.drop(), server.close()));
  return service;
}

/** Speaks both protocols, through their reference servers. */
async function eventService() {
  const emitter = new EventEmitter();
  const seen = [];
  const schema = buildSchema('type Query { a: Int } type Subscription { said(n: Int): String }');
  Object.assign(schema.getSubscriptionType().getFields().said, {
    subscribe: (_, args, context) => {
      seen.push({ args: { ...args }, ...context });
      return on(emitter, 'said', { close: ['done'] });
    },
    resolve: ([text]) => text,
  });
  const handler = createHandler({ schema, context: ({ raw }) => ({ headers: raw.headers }) });
  // The handler rejects when its client leaves in the middle of a write.
  const service = await host((request, response) =>
    handler(request, response).catch(() => undefined),
  );
  const sockets = new WebSocketServer({ server: service.server });
  const context = ({ extra, connectionParams }) => ({
    headers: extra.request.headers,
    connectionParams,
  });
  useServer({ schema, context }, sockets, 0);
  const subscribers = (count) => expect.poll(() => emitter.listenerCount('said')).toBe(count);
  return Object.assign(service, { emitter, seen, subscribers });
}

function subscribe(url, protocol, { text = 'subscription{said}', limits, ...settings } = {}) {
  const { upstream } = upstreamWith({
    limits,
    subgraphDefaults: { subscriptions: { protocol }, ...settings },
  });
  const stream = { events: [], ends: [] };
  const sink = {
    next: (event) => stream.events.push(event),
    end: (errors) => stream.ends.push(errors),
  };
  const context = contextWith({ headers: { authorization: 'Bearer ada', cookie: 'a=1' } });
  const subgraph = new HttpSubgraph(new Endpoint(upstream, url));
  stream.close = subgraph.subscribe(callOf(text, '{"n":7}'), context, sink);
  stream.said = () => stream.events.map((event) => event.data?.said);
  stream.endsWith = (code) =>
    expect.poll(() => stream.ends).toMatchObject([[{ extensions: { code } }]]);
  onTestFinished(stream.close);
  return stream;
}

/** Answers a subscription with each of `payloads` as it is written, and keeps the stream open. */
async function scripted(payloads) {
  const service = await host((_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const payload of payloads) response.write(`event: next\r\ndata: ${payload}\r\n\r\n`);
  });
  new WebSocketServer({ server: service.server }).on('connection', (socket) => {
    socket.on('error', () => undefined);
    socket.send('{"type":"connection_ack"}');
    for (const payload of payloads) socket.send(`{"id":"1","type":"next","payload":${payload}}`);
  });
  return service;
}

describe.each(['ws', 'sse'])('over %s', (protocol) => {
  test('delivers events in order, with the header rules applied, until the subgraph ends', async () => {
    const service = await eventService();
    const stream = subscribe(service.url, protocol, {
      text: 'subscription($n:Int){said(n:$n)}',
      headers: { forward: ['authorization'], set: { 'x-key': 'k' } },
    });
    await service.subscribers(1);
    for (const text of ['one', 'twö']) service.emitter.emit('said', text);
    service.emitter.emit('done');
    await expect.poll(() => stream.ends).toEqual([undefined]);
    expect(stream.said()).toEqual(['one', 'twö']);
    const sent = { authorization: 'Bearer ada', 'x-key': 'k', 'x-request-id': 'request-1' };
    expect(service.seen).toMatchObject([{ args: { n: 7 }, headers: sent }]);
    expect(service.seen[0].headers.cookie).toBeUndefined();
    if (protocol === 'ws') expect(service.seen[0].connectionParams).toEqual(sent);
    await expect.poll(() => service.sockets.size).toBe(0);
  });

  test('closing ends the subscription in the subgraph', async () => {
    const service = await eventService();
    const stream = subscribe(service.url, protocol);
    await service.subscribers(1);
    stream.close();
    await service.subscribers(0);
    await expect.poll(() => service.sockets.size).toBe(0);
    expect(stream.ends).toEqual([]);
  });

  test('closing during set-up leaves nothing open', async () => {
    let requests = 0;
    const service = await host((request) => (requests++, request.resume()));
    subscribe(service.url, protocol).close();
    const stream = subscribe(service.url, protocol);
    await expect.poll(() => requests).toBe(1);
    stream.close();
    await expect.poll(() => service.sockets.size).toBe(0);
    expect([requests, stream.ends]).toEqual([1, []]);
  });

  test('subscribes again, with the same credentials, each time the connection is lost', async () => {
    const service = await eventService();
    const stream = subscribe(service.url, protocol, { headers: { forward: ['authorization'] } });
    for (const round of [1, 2, 3]) {
      await expect.poll(() => service.seen).toHaveLength(round);
      service.emitter.emit('said', `round ${round}`);
      await expect.poll(() => stream.said().at(-1)).toBe(`round ${round}`);
      service.drop();
    }
    expect(service.seen[2].headers.authorization).toBe('Bearer ada');
    expect(stream.ends).toEqual([]);
  });

  test("passes on the subgraph's refusal, and does not try again", async () => {
    const stream = subscribe((await eventService()).url, protocol, { text: 'subscription{nope}' });
    await expect.poll(() => stream.ends).toHaveLength(1);
    const [error] = stream.ends[0] ?? stream.events[0].errors;
    expect(error.message).toContain('"nope"');
  });

  test.each([
    [401, 'UNAUTHENTICATED', 1],
    [403, 'FORBIDDEN', 1],
    [404, 'SUBGRAPH_UNAVAILABLE', 2],
    [502, 'SUBGRAPH_UNAVAILABLE', 2],
  ])('a first answer of %i ends it with %s', async (status, code, attempts) => {
    let requests = 0;
    const service = await host(
      (_, response) => (requests++, response.writeHead(status).end('<html>')),
    );
    await subscribe(service.url, protocol).endsWith(code);
    expect(requests).toBe(attempts);
  });

  test('a set-up that is never answered times out', async () => {
    const service = await host(() => undefined);
    await subscribe(service.url, protocol, { timeout: '50ms' }).endsWith('SUBGRAPH_TIMEOUT');
  });

  test('keeps long numbers, and survives an event that is no GraphQL response', async () => {
    const exact = '{"data":{"said":9007199254740993}}';
    const stream = subscribe((await scripted(['[]', exact])).url, protocol);
    await expect.poll(() => stream.events).toHaveLength(2);
    expect(stream.events[0].errors[0].extensions).toEqual({ code: 'SUBGRAPH_BAD_RESPONSE' });
    expect(stringifyJson(stream.events[1])).toBe(exact);
  });

  test('the size limit is per event', async () => {
    const event = (length) => JSON.stringify({ data: { said: 'x'.repeat(length) } });
    const service = await scripted([event(900), event(900), event(1100)]);
    const stream = subscribe(service.url, protocol, { limits: { subgraphResponseBytes: 1000 } });
    await stream.endsWith('SUBGRAPH_BAD_RESPONSE');
    expect(stream.events).toHaveLength(2);
  });
});

test('a WebSocket that the subgraph closes as forbidden is not opened again', async () => {
  const service = await host();
  const schema = buildSchema('type Query { a: Int }');
  useServer({ schema, onConnect: () => false }, new WebSocketServer({ server: service.server }), 0);
  await subscribe(service.url, 'ws').endsWith('FORBIDDEN');
});
