import type { GraphQLFormattedError } from 'graphql';
import type { SubgraphFailure } from '../../core/errors.js';
import { messageOf } from '../../core/errors.js';
import { readReply } from '../reply.js';
import { backOff } from '../resilience/call.js';
import type { EventSink } from '../subgraph.js';
import type { Upstream } from '../upstream.js';
import type { Connect, Connection, ConnectionEvents, StreamRequest } from './connection.js';

const longestHeartbeat = 5000;

/** Each protocol's library is loaded when a subscription first needs it. */
async function connector({ settings }: Upstream): Promise<Connect> {
  if (settings.subscriptions.protocol === 'sse') {
    const { SseConnection } = await import('./sse.js');
    return (request, events) => new SseConnection(request, events);
  }
  const { WebSocketConnection } = await import('./websocket.js');
  return (request, events) => new WebSocketConnection(request, events);
}

/**
 * Keeps one event stream open. One that never opened fails like a query, after its retries; one that
 * did is opened again for as long as it is wanted.
 */
export class Subscription {
  readonly #upstream: Upstream;
  #connection: Connection | undefined;
  /** The deadline of the connection being set up, or the wait before the next. */
  #timer: NodeJS.Timeout | undefined;
  #hasOpened = false;
  #failures = 0;
  #isClosed = false;

  constructor(
    private readonly request: StreamRequest,
    private readonly requestId: string,
    private readonly sink: EventSink,
  ) {
    this.#upstream = request.endpoint.upstream;
    this.#open();
  }

  close(): void {
    this.#isClosed = true;
    this.#disconnect();
  }

  #open(): void {
    connector(this.#upstream)
      .then((connect) => this.#isClosed || this.#connect(connect))
      .catch((error: unknown) => this.#fail(this.#upstream.unavailable(messageOf(error))));
  }

  #connect(connect: Connect): void {
    const upstream = this.#upstream;
    const isCurrent = () => this.#connection === connection;
    const events: ConnectionEvents = {
      opened: () => isCurrent() && void this.#watch(connection),
      next: (payload) => isCurrent() && this.#deliver(payload),
      ended: (errors) => isCurrent() && this.#end(errors),
      failed: (failure) => isCurrent() && this.#fail(failure),
      lost: (reason) => isCurrent() && this.#lose(reason),
    };
    const connection = connect(this.request, events);
    this.#connection = connection;
    this.#timer = setTimeout(() => {
      const failure = upstream.timedOut('The subscription was not set up');
      if (this.#hasOpened) this.#reopen(failure);
      else this.#fail(failure);
    }, upstream.settings.timeout);
  }

  async #watch(connection: Connection): Promise<void> {
    clearTimeout(this.#timer);
    this.#hasOpened = true;
    this.#upstream.lastCall = 'up';
    const heartbeat = Math.min(this.#upstream.settings.timeout, longestHeartbeat);
    for (;;) {
      const isAlive = await connection.isAlive(heartbeat);
      if (this.#connection !== connection) return;
      if (!isAlive) return this.#lose('the heartbeat went unanswered');
      // Only a connection that lasted resets the back-off, or a crashing subgraph would get none.
      this.#failures = 0;
    }
  }

  #deliver(payload: unknown): void {
    const event = readReply(payload);
    if (event) return this.sink.next(event);
    const failure = this.#upstream.badResponse('An event is not a GraphQL response.');
    this.#upstream.report(failure, this.requestId);
    this.sink.next({ errors: [this.#upstream.errorFor(failure)] });
  }

  #lose(reason: string): void {
    const { origin, pathname } = this.request.endpoint.url;
    const failure = this.#upstream.unavailable(`Subscription to ${origin}${pathname}: ${reason}.`);
    if (this.#hasOpened || this.#failures < this.#upstream.settings.retries) this.#reopen(failure);
    else this.#fail(failure);
  }

  #reopen(failure: SubgraphFailure): void {
    this.#upstream.report(failure, this.requestId);
    this.#disconnect();
    this.#timer = setTimeout(() => this.#open(), backOff(this.#failures++, 100, 4000));
  }

  #fail(failure: SubgraphFailure): void {
    this.#upstream.report(failure, this.requestId);
    this.#end([this.#upstream.errorFor(failure)]);
  }

  #end(errors: readonly GraphQLFormattedError[] | undefined): void {
    if (this.#isClosed) return;
    this.close();
    this.sink.end(errors);
  }

  #disconnect(): void {
    clearTimeout(this.#timer);
    const connection = this.#connection;
    this.#connection = undefined;
    connection?.close();
  }
}
