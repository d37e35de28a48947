import { once } from 'node:events';
import type { Server, ServerResponse } from 'node:http';
import { Server as TcpServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** How long kept-alive connections may bring a last request: on a busy server, and on an idle one. */
const linger = { busy: 1000, idle: 50 };

/** Lets a server that is told to stop answer each request that reaches it. */
export class Drain {
  draining = false;
  #listening = true;
  #open = new Responses();

  constructor(private readonly server: Server) {}

  /** Call it for each request. */
  track(response: ServerResponse): void {
    if (this.#listening) this.#open.add(response);
    else response.setHeader('connection', 'close');
  }

  /**
   * Goes on listening, so that health checks see it unready, until the requests from before the call
   * are answered. What is left `patience` milliseconds after its last request could come is cut off.
   */
  async close(patience: number): Promise<void> {
    const { server } = this;
    const earlier = this.#open;
    const lastChance = earlier.count > 0 ? linger.busy : linger.idle;
    this.#open = new Responses();
    this.draining = true;
    await earlier.ended();

    // node:http's own `close` also drops idle connections, on which a request may be on its way.
    this.#listening = false;
    const closed = once(TcpServer.prototype.close.call(server), 'close');
    await this.#open.ended();
    await Promise.race([closed, sleep(lastChance, undefined, { ref: false })]);

    server.close();
    const timer = setTimeout(() => server.closeAllConnections(), patience);
    await closed;
    clearTimeout(timer);
  }
}

/** Counts responses until they end. */
class Responses {
  count = 0;
  #onEmpty: (() => void) | undefined;

  add(response: ServerResponse): void {
    this.count++;
    response.on('close', this.#closed);
  }

  ended(): Promise<void> {
    return new Promise((resolve) => (this.count === 0 ? resolve() : (this.#onEmpty = resolve)));
  }

  readonly #closed = (): void => {
    if (--this.count === 0) this.#onEmpty?.();
  };
}
