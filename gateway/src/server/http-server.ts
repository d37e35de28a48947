import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { Streams } from '../realtime/streams.js';
import type { Runtime } from '../request/runtime.js';
import type { Composed } from '../supergraph/source.js';
import { createApp } from './app.js';
import { createCors } from './cors.js';
import { Drain } from './drain.js';
import { graphqlRoute } from './http/graphql-route.js';
import { closeWithConnection } from './pipelining.js';
import { refuseUpgrade, WebSockets } from './streams/websocket.js';

export interface HttpServer {
  readonly server: Server;
  /** Turns unready, finishes what is under way, ends the streams, and stops listening. */
  close(): Promise<void>;
}

/** Longer than the 60 s for which load balancers commonly keep an idle connection. */
const keepAliveTimeout = 65_000;

export async function createHttpServer(
  runtime: Runtime,
  composed: () => Composed | undefined,
): Promise<HttpServer> {
  const { config } = runtime.options;
  const streams = new Streams(runtime);
  const webSockets = new WebSockets(runtime, streams);
  const cors = createCors(config);
  const graphql = graphqlRoute(runtime, streams);
  const ready = (): boolean => runtime.graph !== undefined && !drain.draining;
  const app = await createApp(runtime, { ready, composed });

  const sendingTime = Math.ceil(config.limits.clientTimeout);
  const server = createServer(
    {
      requestTimeout: sendingTime,
      headersTimeout: sendingTime,
      connectionsCheckingInterval: Math.min(1000, sendingTime),
      keepAliveTimeout,
    },
    (request, response) => {
      if (!response.socket) closeWithConnection(response, request.socket);
      drain.track(response);
      if (!isGraphql(request)) app(request, response);
      else if (!cors.answer(request, response)) void graphql(request, response);
    },
  );
  const drain = new Drain(server);
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (request.headers.upgrade?.toLowerCase() !== 'websocket')
      ignoreUpgrade(server, request, socket, head);
    else if (!isGraphql(request)) refuseUpgrade(socket, '404 Not Found');
    else if (!cors.allowsWebSocket(request)) refuseUpgrade(socket, '403 Forbidden');
    else void webSockets.upgrade(request, socket, head);
  });

  async function close(): Promise<void> {
    const drained = drain.close(sendingTime);
    streams.close();
    await Promise.all([drained, webSockets.close()]);
  }
  return { server, close };
}

function isGraphql({ url = '' }: IncomingMessage): boolean {
  return url === '/graphql' || /^\/graphql\/?(\?|$)/.test(url);
}

/**
 * Some clients, Java's among them, offer HTTP/2 with each plain request. Node takes any offer for an
 * upgrade, so the request is read again without it.
 */
function ignoreUpgrade(
  server: Server,
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  const headers = Object.entries(request.headersDistinct)
    .filter(([name]) => name !== 'upgrade')
    .flatMap(([name, values = []]) => values.map((value) => `${name}: ${value}\r\n`));
  const start = `${request.method} ${request.url} HTTP/${request.httpVersion}\r\n`;
  socket.unshift(Buffer.concat([Buffer.from(`${start}${headers.join('')}\r\n`, 'latin1'), head]));
  server.emit('connection', socket);
}
