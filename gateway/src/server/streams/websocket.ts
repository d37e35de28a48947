import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { WebSocketServer } from 'ws';
import type { Streams } from '../../realtime/streams.js';
import type { Runtime } from '../../request/runtime.js';
import { heartbeatInterval } from './flow.js';
import { Connection, protocol } from './websocket-connection.js';

/** The WebSocket connections of one server. `ws` is loaded when the first one arrives. */
export class WebSockets {
  readonly #connections = new Set<Connection>();
  #server: Promise<WebSocketServer> | undefined;
  #heartbeat: NodeJS.Timeout | undefined;
  #closing = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly streams: Streams,
  ) {}

  async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const server = await (this.#server ??= this.#start());
    if (this.#closing) return refuseUpgrade(socket, '503 Service Unavailable');
    server.handleUpgrade(request, socket, head, (webSocket) => {
      const connection = new Connection(webSocket, request, this.runtime, this.streams);
      this.#connections.add(connection);
      webSocket.on('close', () => this.#connections.delete(connection));
    });
  }

  /** Queries and mutations that are under way finish first. */
  async close(): Promise<void> {
    this.#closing = true;
    await Promise.all([...this.#connections].map((connection) => connection.goAway()));
    clearInterval(this.#heartbeat);
  }

  async #start(): Promise<WebSocketServer> {
    const { WebSocketServer } = await import('ws');
    const { bodyBytes, clientTimeout } = this.runtime.options.config.limits;
    this.#heartbeat = setInterval(() => {
      for (const connection of this.#connections) connection.beat();
    }, heartbeatInterval(clientTimeout)).unref();
    return new WebSocketServer({
      noServer: true,
      clientTracking: false,
      // A message just over the limit is still read, so that its own operation can be told why.
      maxPayload: 2 * bodyBytes + 1024,
      handleProtocols: (offered) => offered.has(protocol) && protocol,
    });
  }
}

export function refuseUpgrade(socket: Duplex, status: string): void {
  const response = `HTTP/1.1 ${status}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`;
  socket.end(response, () => socket.destroy());
}
