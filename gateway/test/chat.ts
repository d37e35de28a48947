// A graph with events, for tests of subscriptions, live queries and @defer.
import { randomUUID } from 'node:crypto';
import { EventEmitter, on } from 'node:events';
import { GraphQLError } from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/express';
import { useServer } from 'graphql-ws/use/ws';
import { expect } from 'vitest';
import { WebSocketServer } from 'ws';
import { startGateway } from './gateway.js';
import { admin, adminGet, samplesOf } from './library.js';
import { federation2, startSubgraphs } from './subgraphs.js';
import { auth } from './tokens.js';

/** Each test has a room of its own. The room's one person has its id. */
const rooms = new Map();
const emitter = new EventEmitter().setMaxListeners(0);

export function newRoom() {
  const id = randomUUID();
  const room = {
    id,
    name: 'Ada',
    /** The headers of each upstream subscription so far. */
    subscribed: [],
    /** The headers of each fetch of the person. */
    fetched: [],
    /** While set, a fetch of the person awaits `onFetch(headers)`, having read the name. */
    onFetch: undefined,
    say: (text) => emitter.emit(id, { text, author: { id } }),
    close: () => emitter.emit(`close ${id}`),
    listeners: (count) => expect.poll(() => emitter.listenerCount(id)).toBe(count),
  };
  rooms.set(id, room);
  return room;
}

/** A promise, with the function that resolves it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { opened, open };
}

async function person(id, { headers }) {
  const room = rooms.get(id);
  const { name } = room;
  room.fetched.push(headers);
  await room.onFetch?.(headers);
  return { id, name, email: 'ada@example.com', asker: headers.authorization };
}

const events = {
  subscribe(_, { room }, { headers }) {
    if (!rooms.has(room))
      throw new GraphQLError('No such room', { extensions: { code: 'NOT_FOUND' } });
    rooms.get(room).subscribed.push(headers);
    return on(emitter, room, { close: [`close ${room}`] });
  },
  resolve: ([message]) => message,
};

const messageTypes = `
  type Message @shareable { text: String  author: Person }
  type Person @key(fields: "id", resolvable: false) { id: ID! }`;
const messagesIn = (id) => ['one', 'two'].map((text) => ({ text, author: { id } }));

/** `ws` and `sse` are named for how the gateway subscribes to them, and so are their fields. */
export const chat = {
  ws: {
    sdl: federation2(`${messageTypes}
      type Query { messages(room: ID!, pad: String): [Message] }
      type Mutation { post(room: ID!): Message }
      type Subscription {
        ws(room: ID!, pad: String): Message
        whispered(room: ID!): Message @authenticated
      }`),
    resolvers: {
      Query: { messages: (_, { room }) => messagesIn(room) },
      Mutation: { post: (_, { room }) => messagesIn(room)[0] },
      Subscription: { ws: events, whispered: events },
    },
  },
  sse: {
    sdl: federation2(`${messageTypes} type Subscription { sse(room: ID!): Message }`),
    resolvers: { Subscription: { sse: events } },
  },
  people: {
    sdl: federation2(`
      type Query { person(id: ID!): Person }
      type Mutation { rename(id: ID!, name: String!): String }
      type Person @key(fields: "id") {
        id: ID!
        name: String
        email: String @requiresScopes(scopes: [["email"]])
        asker: String
        fault: String!
        portrait: String @cost(weight: 5000)
      }`),
    resolvers: {
      Query: { person: (_, { id }, context) => person(id, context) },
      Mutation: { rename: (_, { id, name }) => (rooms.get(id).name = name) },
      Person: {
        __resolveReference: ({ id }, context) => person(id, context),
        fault: () => Promise.reject(new Error('No such luck')),
      },
    },
  },
};

export async function startChat() {
  const graph = await startSubgraphs(chat);
  const { ws, sse } = graph.subgraphs;
  const sockets = new WebSocketServer({ server: ws.server });
  const context = ({ extra }) => ({ headers: extra.request.headers });
  useServer({ schema: ws.schema, context }, sockets, 0);
  const handler = createHandler({ schema: sse.schema, context: ({ raw }) => raw });
  // The handler rejects when its client leaves in the middle of a write.
  sse.intercept = (request, response, body) =>
    handler(Object.assign(request, { body }), response).catch(() => undefined);
  const close = () => (sockets.clients.forEach((socket) => socket.terminate()), graph.close());
  return { ...graph, close };
}

/** Live queries poll once an hour, unless `config` says otherwise. */
export function chatConfig({ subgraphs = {}, ...config } = {}) {
  const sse = { subscriptions: { protocol: 'sse' }, ...subgraphs.sse };
  const base = { auth, admin, log: { level: 'silent' }, live: { pollInterval: '1h' } };
  return { ...base, ...config, subgraphs: { ...subgraphs, sse } };
}

/** `streams(n)` waits until the gateway's clients have `n` open. */
export async function startChatGateway({ supergraphSdl }, config?, options?) {
  const gateway = await startGateway({ supergraphSdl, config: chatConfig(config), ...options });
  const metrics = async () => samplesOf(await (await adminGet(gateway, '/admin/metrics')).text());
  const open = async () =>
    Object.entries(await metrics())
      .filter(([name]) => name.startsWith('weft_streams_open'))
      .reduce((sum, [, count]) => sum + count, 0);
  return { ...gateway, metrics, streams: (count) => expect.poll(open).toBe(count) };
}

export const subscription = (room, fields = 'text', upstream = 'ws') =>
  `subscription { said: ${upstream}(room: "${room.id}") { ${fields} } }`;

export const liveQuery = (room, fields = 'name') =>
  `query @live { person(id: "${room.id}") { ${fields} } }`;

export const rename = (room, name) => `mutation { rename(id: "${room.id}", name: "${name}") }`;
