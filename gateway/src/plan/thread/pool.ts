import { messageOf, refusal } from '../../core/errors.js';
import type { QueryPlan } from '../../core/query-plan.js';
import type { PlanRequest } from './messages.js';
import { planningFailed, type PlannerThread } from './thread.js';

export const maxWaiting = 1024;
const maxThreads = 3;
/** A thread costs tens of megabytes, so another starts only when all are stuck on slow plans. */
const slowPlanMs = 250;
const spareIdleMs = 10_000;

interface Job {
  readonly request: PlanRequest;
  resolve(plan: QueryPlan): void;
  reject(error: unknown): void;
}

interface Slot {
  readonly thread: PlannerThread;
  state: 'starting' | 'idle' | 'busy' | 'slow';
  timer?: NodeJS.Timeout;
}

/** Hands plans to threads in the order asked. It keeps one thread, and more while plans are slow. */
export class ThreadPool {
  readonly #slots = new Set<Slot>();
  readonly #waiting: Job[] = [];
  readonly #unfinished = new Set<Promise<QueryPlan>>();
  readonly #startThread: () => PlannerThread;
  #closed = false;

  constructor(first: PlannerThread, startThread: () => PlannerThread) {
    this.#slots.add({ thread: first, state: 'idle' });
    this.#startThread = startThread;
  }

  /** It works after `close` too, for a request that began on a supergraph since replaced. */
  plan(request: PlanRequest): Promise<QueryPlan> {
    if (this.#waiting.length >= maxWaiting) {
      const message = 'Too many new operations are waiting to be planned.';
      return Promise.reject(refusal('SERVICE_UNAVAILABLE', message, 503, { 'retry-after': '1' }));
    }
    const plan = new Promise<QueryPlan>((resolve, reject) => {
      this.#waiting.push({ request, resolve, reject });
    });
    const forget = () => this.#unfinished.delete(plan);
    this.#unfinished.add(plan);
    plan.then(forget, forget);
    this.#dispatch();
    return plan;
  }

  async close(): Promise<void> {
    this.#closed = true;
    while (this.#unfinished.size > 0) await Promise.allSettled(this.#unfinished);
    await Promise.all([...this.#slots].map((slot) => this.#remove(slot)));
  }

  #dispatch(): void {
    for (const slot of this.#slots) {
      if (slot.state !== 'idle') continue;
      if (!slot.thread.alive) void this.#remove(slot);
      else this.#runNext(slot);
    }
    const stuck = [...this.#slots].every(({ state }) => state === 'slow');
    if (stuck && this.#waiting.length > 0 && this.#slots.size < maxThreads) this.#addThread();
  }

  #runNext(slot: Slot): void {
    const job = this.#waiting.shift();
    if (!job) return;
    this.#enter(slot, 'busy', slowPlanMs, () => {
      slot.state = 'slow';
      this.#dispatch();
    });
    void slot.thread
      .plan(job.request)
      .then(job.resolve, job.reject)
      .then(() => this.#release(slot));
  }

  #release(slot: Slot): void {
    this.#enter(slot, 'idle', spareIdleMs, () => {
      if (this.#slots.size > 1 || this.#closed) void this.#remove(slot);
    });
    this.#dispatch();
    if (this.#slots.size === 0 && !this.#closed) this.#addThread();
  }

  #enter(slot: Slot, state: Slot['state'], patienceMs: number, onOverstay: () => void): void {
    clearTimeout(slot.timer);
    slot.state = state;
    slot.timer = setTimeout(onOverstay, patienceMs).unref();
  }

  #addThread(): void {
    const slot: Slot = { thread: this.#startThread(), state: 'starting' };
    this.#slots.add(slot);
    slot.thread.ready.then(
      () => this.#release(slot),
      (error: unknown) => {
        void this.#remove(slot);
        if (this.#slots.size > 0) return;
        for (const job of this.#waiting.splice(0)) job.reject(planningFailed(messageOf(error)));
      },
    );
  }

  #remove(slot: Slot): Promise<void> {
    clearTimeout(slot.timer);
    this.#slots.delete(slot);
    return slot.thread.stop();
  }
}
