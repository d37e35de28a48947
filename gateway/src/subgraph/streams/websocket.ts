import { setTimeout as sleep, setImmediate as nextTurn } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { isObject } from '../../core/json.js';
import { reasonOf } from '../http/http-call.js';
import { parseJson, readErrors } from '../reply.js';
import { denial } from './connection.js';
import type { Connection, ConnectionEvents, StreamRequest } from './connection.js';

const initialisationTimeout = 4408;

/**
 * One subscription over `graphql-transport-ws`, on a socket of its own. graphql-ws's client would
 * round large numbers, and cannot let go of a socket that is still being set up.
 */
export class WebSocketConnection implements Connection {
  readonly #socket: WebSocket;
  #isSubscribed = false;
  #wasHeard = false;

  constructor(
    private readonly request: StreamRequest,
    private readonly events: ConnectionEvents,
  ) {
    const { endpoint, headers } = request;
    const { origin, pathname, search } = endpoint.url;
    const url = origin.replace(/^http/, 'ws') + pathname + search;
    const maxPayload = endpoint.upstream.maxReplyBytes;
    const options = { headers, maxPayload, perMessageDeflate: false };
    this.#socket = new WebSocket(url, 'graphql-transport-ws', options)
      .on('open', () => this.#send({ type: 'connection_init', payload: headers }))
      .on('message', (data) => this.#receive(data.toString()))
      .on('unexpected-response', (_, response) => this.#notUpgraded(response.statusCode ?? 0))
      .on('error', (error) => this.#broke(error))
      .on('close', (code, reason) => this.#closed(code, reason.toString()));
  }

  /** The protocol's own ping, because a proxy may answer a ping frame itself. */
  async isAlive(milliseconds: number): Promise<boolean> {
    this.#wasHeard = false;
    this.#send({ type: 'ping' });
    await sleep(milliseconds, undefined, { ref: false });
    // If it is this process that was held up, the answer is still in the socket.
    await nextTurn();
    return this.#wasHeard;
  }

  /** A frozen subgraph would never finish the closing handshake, so that is not waited for. */
  close(): void {
    const socket = this.#socket;
    if (socket.readyState !== WebSocket.OPEN) return socket.terminate();
    if (this.#isSubscribed) this.#send({ id: '1', type: 'complete' });
    socket.close(1000);
    setTimeout(() => socket.terminate(), 1000).unref();
  }

  #send(message: object): void {
    this.#socket.send(JSON.stringify(message));
  }

  #receive(text: string): void {
    this.#wasHeard = true;
    const message = parseJson(text, this.request.exactNumbers);
    const { type, payload } = isObject(message) ? message : {};
    const errors = type === 'error' ? readErrors(payload) : undefined;
    if (type === 'next') this.events.next(payload);
    else if (type === 'connection_ack') this.#subscribe();
    else if (type === 'ping') this.#send({ type: 'pong' });
    else if (type === 'complete' || errors?.length) {
      this.#isSubscribed = false;
      this.events.ended(errors);
    } else if (type !== 'pong') {
      const { upstream } = this.request.endpoint;
      const detail = `A message is not of graphql-transport-ws.${upstream.excerpt(text)}`;
      this.events.failed(upstream.badResponse(detail));
    }
  }

  #subscribe(): void {
    if (this.#isSubscribed) return;
    this.#isSubscribed = true;
    this.#socket.send(`{"id":"1","type":"subscribe","payload":${this.request.body}}`);
    this.events.opened();
  }

  #notUpgraded(status: number): void {
    const errors = denial(this.request.endpoint.upstream.name, status);
    if (errors) this.events.ended(errors);
    else this.events.lost(`the WebSocket upgrade got status ${status}`);
  }

  #broke(error: Error): void {
    const isTooLarge = 'code' in error && error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
    if (isTooLarge) this.events.failed(this.request.endpoint.upstream.tooLarge());
    else this.events.lost(reasonOf(error));
  }

  /** The protocol's codes are 4000 plus an HTTP status. All but its timeout are final. */
  #closed(code: number, reason: string): void {
    const { upstream } = this.request.endpoint;
    const errors = denial(upstream.name, code - 4000);
    const cause = `the socket was closed with code ${code}`;
    if (errors) this.events.ended(errors);
    else if (code < 4000 || code === initialisationTimeout) this.events.lost(cause);
    else {
      const detail = `The subscription ended: ${cause}.${upstream.excerpt(reason)}`;
      this.events.failed(upstream.unavailable(detail));
    }
  }
}
