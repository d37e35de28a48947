import type { RequestContext } from '../../core/context.js';
import { SubgraphFailure } from '../../core/errors.js';
import { uncacheable } from '../cache-control.js';
import { forgetReads } from '../shared-reads.js';
import type { Upstream } from '../upstream.js';
import type { GatedCall } from './gate.js';

/** A random wait around `first * 2^attempt` milliseconds, so that callers do not return in step. */
export function backOff(attempt: number, first: number, longest: number): number {
  return Math.min(first * 2 ** attempt, longest) * (0.5 + Math.random());
}

/**
 * One call to a subgraph of any kind, under its breaker, queue, timeout and retries. A subclass makes
 * the attempts. It is a state machine, not a chain of wrappers, so that a call costs one promise.
 */
export abstract class Call<Result> implements GatedCall {
  deadline = 0;
  protected settled = false;
  #resolve: ((result: Result) => void) | undefined;
  #reject: ((error: unknown) => void) | undefined;
  /** The breaker's count of answers when this call left the queue; -1 until then. */
  #answersBefore = -1;
  #retries = 0;

  /** Only a call that `isQuery` is repeated, or dropped when its client leaves. */
  constructor(
    protected readonly upstream: Upstream,
    protected readonly context: RequestContext,
    protected readonly isQuery: boolean,
  ) {}

  /** Ends in `succeed`, `fail`, `unreachable` or `retry`. */
  protected abstract attempt(): void;
  /** Stops the attempt under way, if there is one. */
  protected abstract abandon(): void;

  /** Calls that serve one fetch pass its `deadline`, to share one timeout. */
  run(deadline?: number): Promise<Result> {
    const promise = new Promise<Result>((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    const { upstream } = this;
    const now = performance.now();
    this.deadline = deadline ?? now + upstream.settings.timeout;
    if (this.isQuery) this.context.cancellation.onCancel(() => this.#cancel());
    else forgetReads(this.context);
    if (this.settled) return promise;
    if (this.deadline <= now) this.expire();
    else if (!upstream.breaker.admits(now)) this.fail(upstream.unavailable('Its breaker is open.'));
    else if (!upstream.gate.enter(this)) this.fail(upstream.unavailable('Its queue is full.'));
    return promise;
  }

  start(): void {
    this.#answersBefore = this.upstream.breaker.answers;
    this.attempt();
  }

  expire(): void {
    if (this.#answersBefore < 0) this.fail(this.upstream.timedOut('The call was still queued'));
    else this.unreachable(this.upstream.timedOut('No whole reply had come'));
  }

  protected succeed(result: Result): void {
    if (this.settled) return;
    this.upstream.lastCall = 'up';
    this.#resolve?.(result);
    this.#settle();
  }

  /** Ends the call without telling the breaker. */
  protected fail(error: unknown): void {
    if (this.settled) return;
    if (error instanceof SubgraphFailure) this.upstream.report(error, this.context.id);
    this.#abort(error);
  }

  /** Ends the call with a transport failure, which the breaker counts. */
  protected unreachable(error: unknown): void {
    if (this.settled) return;
    this.upstream.breaker.failed(this.#answersBefore, performance.now());
    this.fail(error);
  }

  /** Schedules another attempt, if one is allowed and there is time for it. */
  protected retry(): boolean {
    if (this.settled || !this.isQuery || this.#retries >= this.upstream.settings.retries) {
      return false;
    }
    const delay = backOff(this.#retries++, 25, 1000);
    if (performance.now() + delay >= this.deadline) return false;
    setTimeout(() => this.settled || this.attempt(), delay);
    return true;
  }

  #cancel(): void {
    if (!this.settled) this.#abort(this.upstream.unavailable('The client has gone.'));
  }

  #abort(error: unknown): void {
    this.context.cachePolicy = uncacheable;
    this.#reject?.(error);
    this.#settle();
    this.abandon();
  }

  /** The cancellation keeps this call alive, so it lets go of the promise and its result. */
  #settle(): void {
    this.settled = true;
    this.#resolve = this.#reject = undefined;
    this.upstream.gate.leave(this);
  }
}
