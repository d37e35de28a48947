// The real client of each transport behind one interface, and bare ones for what those will not do.
import { once } from 'node:events';
import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { parse } from 'graphql';
import { createClient as sseClient } from 'graphql-sse';
import { createClient as wsClient } from 'graphql-ws';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

export const acceptsMultipart = 'multipart/mixed;subscriptionSpec=1.0';

/** Each takes a graphql-ws sink, and returns what unsubscribes. */
const clients = {
  WebSocket(url, params, headers, sink, retryAttempts) {
    const options = { connectionParams: headers, webSocketImpl: WebSocket, retryAttempts };
    return wsClient({ url: url.replace('http', 'ws'), ...options }).subscribe(params, sink);
  },
  SSE: (url, params, headers, sink, retryAttempts) =>
    sseClient({ url, headers, retryAttempts }).subscribe(params, sink),
  multipart(uri, { query, variables, extensions }, headers, sink) {
    const link = new HttpLink({ uri, headers, includeExtensions: true });
    const client = new ApolloClient({ link, cache: new InMemoryCache() });
    // Apollo Client asks for a stream by itself only where the operation is a subscription.
    const accept = query.startsWith('subscription') ? [] : [acceptsMultipart];
    const request = { query: parse(query), variables, extensions, context: { http: { accept } } };
    const subscription = ApolloLink.execute(link, request, { client }).subscribe(sink);
    return () => subscription.unsubscribe();
  },
};

export const transports = Object.keys(clients);

/** The GraphQL errors within whatever a client reports as a failure. */
async function errorsIn(failure) {
  if (Array.isArray(failure)) return failure;
  const body = failure.bodyText ?? (await failure.response?.text());
  return body ? JSON.parse(body).errors : [{ message: failure.message, closeCode: failure.code }];
}

/** Apollo's link hands on the errors that end a multipart stream under a symbol. */
function protocolErrors({ extensions = {} }) {
  return Object.getOwnPropertySymbols(extensions).flatMap((key) => extensions[key].errors);
}

/** Starts an operation. `outcome` becomes "complete", or the errors that ended or refused it. */
export function openStream(transport, { url }, query, options = {}) {
  const { headers = {}, retries = 0, ...params } = options;
  const stream = {
    results: [],
    outcome: undefined,
    /** Waits for `count` results, and returns all so far. */
    async take(count) {
      await expect.poll(() => stream.results.length >= count || stream.outcome).toBe(true);
      return stream.results;
    },
    async ended() {
      await expect.poll(() => stream.outcome).toBeDefined();
      return stream.outcome;
    },
    failsWith: async (extensions) => expect(await stream.ended()).toMatchObject([{ extensions }]),
  };
  let failed = false;
  const sink = {
    next(result) {
      if ('data' in result || 'hasNext' in result) stream.results.push(result);
      else stream.outcome ??= result.errors ?? protocolErrors(result);
    },
    error: (failure) => (
      (failed = true),
      errorsIn(failure).then((errors) => (stream.outcome ??= errors))
    ),
    complete: () => failed || (stream.outcome ??= 'complete'),
  };
  const close = clients[transport](url, { query, ...params }, headers, sink, retries);
  onTestFinished(() => void close());
  return Object.assign(stream, { close });
}

/** A WebSocket with no protocol on top. `messages` gathers what it is sent; `closed` gives the code. */
export async function openSocket({ url }, options = {}, protocol = 'graphql-transport-ws') {
  const socket = new WebSocket(url.replace('http', 'ws'), protocol, options);
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  socket.on('error', () => undefined);
  const send = (message) =>
    socket.send(typeof message === 'string' ? message : JSON.stringify(message));
  const subscribe = (id, query) => send({ id, type: 'subscribe', payload: { query } });
  const messagesFor = (id) => messages.filter((message) => message.id === id);
  return { socket, messages, messagesFor, closed, send, subscribe };
}

export async function openInitialised(gateway, payload?, options?) {
  const client = await openSocket(gateway, options);
  client.send({ type: 'connection_init', payload });
  await once(client.socket, 'message');
  return client;
}

/** An HTTP response as it arrives: `text` grows, and `ended` resolves when it is whole. */
export async function openResponse(gateway, query, accept) {
  const response = await gateway.post({ query }, { accept });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const stream = { status: response.status, headers: response.headers, text: '' };
  const read = async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      stream.text += next.value;
    }
  };
  onTestFinished(() => reader.cancel());
  /** The JSON of each whole part of a multipart body. */
  const parts = () =>
    stream.text
      .split('\r\n--graphql')
      .slice(1, -1)
      .map((part) => JSON.parse(part.split('\r\n\r\n')[1]));
  return Object.assign(stream, { ended: read(), parts });
}
