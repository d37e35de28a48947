import type { SubgraphFailure } from '../../core/errors.js';
import type { Log } from '../../core/log.js';

const linesPerSecond = 5;

/** Logs one subgraph's failures, but not thousands a second. */
export class FailureLog {
  #secondEndsAt = 0;
  #lines = 0;
  #omitted = 0;

  constructor(
    private readonly log: Log,
    private readonly subgraph: string,
  ) {}

  write({ code, detail }: SubgraphFailure, requestId: string): void {
    const now = performance.now();
    if (now >= this.#secondEndsAt) {
      this.#secondEndsAt = now + 1000;
      this.#lines = 0;
    }
    if (++this.#lines > linesPerSecond) {
      this.#omitted++;
      return;
    }
    const omitted = this.#omitted || undefined;
    this.#omitted = 0;
    const fields = { subgraph: this.subgraph, requestId, code, detail, omitted };
    this.log.warn(fields, 'A call to a subgraph failed');
  }
}
