import type { IncomingMessage } from 'node:http';
import type { WebSocket } from 'ws';
import type { Cancellation } from '../../core/cancellation.js';
import type { Headers } from '../../core/context.js';
import { limitExceeded } from '../../core/errors.js';
import { newContext } from '../../core/new-context.js';
import type { Sink } from '../../realtime/sink.js';
import type { Streams } from '../../realtime/streams.js';
import { readParams } from '../../request/params.js';
import { admit } from '../../request/pipeline.js';
import { refuse } from '../../request/refuse.js';
import type { Runtime } from '../../request/runtime.js';
import { heartbeatInterval, mostUnreadBytes } from './flow.js';
import { ProtocolError, readMessage } from './websocket-messages.js';

export const protocol = 'graphql-transport-ws';

const closingBrace = Buffer.from('}');
const asText = { binary: false };
/** How long a client has to answer the closing handshake. */
const closeTimeout = 1000;

/**
 * One client's socket under graphql-transport-ws. The protocol is spoken here, not by graphql-ws's
 * server, so that a result is serialised once however many subscribers it has.
 */
export class Connection {
  readonly #operations = new Map<string, Cancellation>();
  /** Operations that are being set up or, if they have one result, run. */
  readonly #busy = new Set<Promise<void>>();
  readonly #remoteAddress: string | undefined;
  #headers: Headers;
  #initialised = false;
  #leaving = false;
  /** Counted, not timed, so that a pause of this process is not held against the client. */
  #silentBeats = 0;

  constructor(
    private readonly socket: WebSocket,
    request: IncomingMessage,
    private readonly runtime: Runtime,
    private readonly streams: Streams,
  ) {
    this.#headers = request.headers;
    this.#remoteAddress = request.socket.remoteAddress;
    socket.on('message', (data: Buffer) => this.#receive(data));
    socket.on('pong', () => this.#initialised && (this.#silentBeats = 0));
    socket.on('close', () => this.#cancelAll());
    // `ws` closes the socket itself, with the code that fits.
    socket.on('error', () => this.#cancelAll());
    if (socket.protocol !== protocol) this.#close(4406, `The subprotocol must be ${protocol}`);
  }

  /** A client that is gone, or has stopped reading, answers no ping. */
  beat(): void {
    const { clientTimeout } = this.runtime.options.config.limits;
    if (this.#silentBeats++ * heartbeatInterval(clientTimeout) < clientTimeout) this.socket.ping();
    else if (this.#initialised) this.socket.terminate();
    else this.#close(4408, 'Connection initialisation timeout');
  }

  /** 1001 makes clients connect again, and so reach another replica. */
  async goAway(): Promise<void> {
    this.#leaving = true;
    await Promise.all(this.#busy);
    if (this.socket.readyState === this.socket.CLOSED) return;
    const closed = new Promise((resolve) => this.socket.once('close', resolve));
    this.#close(1001, 'The gateway is shutting down');
    await closed;
  }

  #receive(data: Buffer): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    try {
      const message = readMessage(data.toString());
      if (message.type === 'connection_init') this.#initialise(message.headers);
      else if (message.type === 'ping') this.#send('{"type":"pong"}');
      else if (message.type === 'subscribe')
        this.#subscribe(message.id, message.payload, data.length);
      else if (message.type === 'complete') this.#take(message.id)?.cancel();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.#close(error.code, error.message);
    }
  }

  #initialise(headers: Headers): void {
    if (this.#initialised) throw new ProtocolError(4429, 'Too many initialisation requests');
    this.#initialised = true;
    this.#headers = { ...this.#headers, ...headers };
    this.#send('{"type":"connection_ack"}');
  }

  #subscribe(id: string, payload: unknown, size: number): void {
    if (!this.#initialised) throw new ProtocolError(4401, 'Unauthorized');
    if (this.#operations.has(id)) throw new ProtocolError(4409, 'Subscriber already exists');
    // The client sends it again when it has reconnected; a mutation begun now could run twice.
    if (this.#leaving) return;
    const work = this.#run(id, payload, size).finally(() => this.#busy.delete(work));
    this.#busy.add(work);
  }

  async #run(id: string, payload: unknown, size: number): Promise<void> {
    const { runtime } = this;
    const context = newContext(this.#headers, this.#remoteAddress);
    const observation = runtime.parts.insight.begin(context);
    const sink = this.#sink(id, context.cancellation);
    try {
      this.#checkLimits(size);
      const request = { params: readParams(payload), context, observation, incremental: true };
      await this.streams.serve(request, await admit(runtime, request), sink);
    } catch (error) {
      sink.end(refuse(runtime, error, { context, observation }).errors);
    }
  }

  /** An operation that was cancelled counts until its work has ended. */
  #checkLimits(size: number): void {
    const { bodyBytes, streamsPerConnection: most } = this.runtime.options.config.limits;
    if (size > bodyBytes) {
      throw limitExceeded('bodyBytes', `The message is larger than ${bodyBytes} bytes.`);
    }
    if (this.#operations.size > most || this.#busy.size >= 2 * most) {
      const message = `A connection may have ${most} operations under way.`;
      throw limitExceeded('streamsPerConnection', message);
    }
  }

  #sink(id: string, cancellation: Cancellation): Sink {
    this.#operations.set(id, cancellation);
    const head = Buffer.from(`{"id":${JSON.stringify(id)},"type":"next","payload":`);
    return {
      deferFormat: 'deferSpec=20220824',
      open: () => undefined,
      next: (result) => {
        if (cancellation.cancelled) return;
        const body = typeof result === 'string' ? Buffer.from(result) : result;
        this.#send(Buffer.concat([head, body, closingBrace]));
      },
      end: (errors) => {
        if (cancellation.cancelled) return;
        this.#take(id);
        this.#send(JSON.stringify({ id, type: errors ? 'error' : 'complete', payload: errors }));
      },
      // The socket's own closing tells the client.
      goAway: () => undefined,
    };
  }

  #take(id: string): Cancellation | undefined {
    const cancellation = this.#operations.get(id);
    this.#operations.delete(id);
    return cancellation;
  }

  #send(message: Buffer | string): void {
    if (this.socket.readyState !== this.socket.OPEN) return;
    if (this.socket.bufferedAmount > mostUnreadBytes) this.socket.terminate();
    else this.socket.send(message, asText);
  }

  #close(code: number, reason: string): void {
    this.#cancelAll();
    this.socket.close(code, reason);
    setTimeout(() => this.socket.terminate(), closeTimeout).unref();
  }

  #cancelAll(): void {
    for (const cancellation of this.#operations.values()) cancellation.cancel();
    this.#operations.clear();
  }
}
