import type { ServerResponse } from 'node:http';

/** Lets a server that is told to stop answer the requests that it has already taken. */
export class Drain {
  draining = false;
  #open = 0;
  #onEmpty: (() => void) | undefined;

  /** Call it for each request. One that comes while draining is its connection's last. */
  track(response: ServerResponse): void {
    if (this.draining) return void response.setHeader('connection', 'close');
    this.#open++;
    response.on('close', this.#closed);
  }

  /** Resolves when each request from before the call has been answered. */
  begin(): Promise<void> {
    this.draining = true;
    return new Promise((resolve) => (this.#open === 0 ? resolve() : (this.#onEmpty = resolve)));
  }

  readonly #closed = (): void => {
    if (--this.#open === 0) this.#onEmpty?.();
  };
}
