import type { SubgraphSettings } from '../../config/schema.js';

export interface GatedCall {
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  start(): void;
  /** Must leave the gate. */
  expire(): void;
}

/** Deadlines that fall this close together share a wake-up. */
const resolution = 5;
const longestTimer = 2 ** 31 - 1;

/** Bounds one subgraph's calls in number and in time. One timer serves all their deadlines. */
export class Gate {
  readonly #running = new Set<GatedCall>();
  readonly #waiting = new Set<GatedCall>();
  #timer: NodeJS.Timeout | undefined;
  #wakeAt = Infinity;
  #starting = false;

  constructor(private readonly limits: Pick<SubgraphSettings, 'concurrency' | 'queue'>) {}

  /** Starts the call, now or in its turn. False where the queue is full. */
  enter(call: GatedCall): boolean {
    const isFree = this.#running.size < this.limits.concurrency;
    if (!isFree && this.#waiting.size >= this.limits.queue) return false;
    if (call.deadline < this.#wakeAt) this.#wakeUpAt(call.deadline);
    (isFree ? this.#running : this.#waiting).add(call);
    if (isFree) call.start();
    return true;
  }

  leave(call: GatedCall): void {
    if (!this.#running.delete(call)) this.#waiting.delete(call);
    else if (this.#waiting.size > 0) this.#startWaiting();
  }

  /** Expires every call. */
  close(): void {
    clearTimeout(this.#timer);
    this.#expireUntil(Infinity);
  }

  /** A call may end as it starts; the flag keeps that from recursing through the whole queue. */
  #startWaiting(): void {
    if (this.#starting) return;
    this.#starting = true;
    for (const call of this.#waiting) {
      if (this.#running.size >= this.limits.concurrency) break;
      this.#waiting.delete(call);
      this.#running.add(call);
      call.start();
    }
    this.#starting = false;
  }

  #wakeUpAt(time: number): void {
    clearTimeout(this.#timer);
    this.#wakeAt = time;
    const delay = Math.min(Math.max(time - performance.now(), 0) + resolution, longestTimer);
    this.#timer = setTimeout(() => this.#expireUntil(performance.now()), delay).unref();
  }

  /** The waiting go first, so that none is sent just to be abandoned. */
  #expireUntil(now: number): void {
    let earliest = Infinity;
    for (const call of [...this.#waiting, ...this.#running]) {
      if (call.deadline <= now) call.expire();
      else earliest = Math.min(earliest, call.deadline);
    }
    this.#wakeAt = Infinity;
    if (earliest !== Infinity) this.#wakeUpAt(earliest);
  }
}
