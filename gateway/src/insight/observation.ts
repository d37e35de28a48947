import type { RequestContext } from '../core/context.js';
import type { JsonObject } from '../core/json.js';
import type { Log } from '../core/log.js';
import type { Operation } from '../core/operation.js';
import type { Fetch } from '../core/query-plan.js';
import { isFailure, type Metrics } from './metrics.js';
import { clientName, shortName } from './names.js';
import type { FetchObservation, FetchOutcome, RequestObservation } from './observer.js';
import type { Tracing } from './tracing.js';
import type { Call, UsageRecorder } from './usage/recorder.js';

/** Where a request is reported. Each that is off is undefined. */
export interface Instruments {
  readonly metrics: Metrics;
  readonly usage: UsageRecorder | undefined;
  readonly tracing: Tracing | undefined;
  readonly requestLog: Log | undefined;
}

export class WatchedRequest implements RequestObservation {
  readonly #started = performance.now();
  readonly #span: RequestObservation | undefined;
  #call: Call | undefined;

  constructor(
    private readonly instruments: Instruments,
    private readonly context: RequestContext,
  ) {
    this.#span = instruments.tracing?.begin(context);
  }

  accepted(operation: Operation, variables: JsonObject): void {
    this.#call = { operation, variables, headers: this.context.headers };
    this.#span?.accepted(operation, variables);
  }

  fetchStarted(fetch: Fetch): FetchObservation {
    return new WatchedFetch(this.instruments, fetch, this.#span?.fetchStarted(fetch));
  }

  end(errorCount: number, refusedWith?: string): void {
    const { metrics, usage, requestLog } = this.instruments;
    const ms = performance.now() - this.#started;
    const failed = errorCount > 0 || refusedWith !== undefined;
    metrics.countRequest(this.#call?.operation.kind ?? 'unknown', ms, failed);
    if (refusedWith !== undefined) metrics.countRefusal(refusedWith);
    if (this.#call) usage?.recordCall(this.#call, ms, failed);
    this.#span?.end(errorCount, refusedWith);
    requestLog?.debug(this.#logFields(ms, errorCount, refusedWith), 'Request');
  }

  /** Errors are only counted: their messages can quote variables and literals. */
  #logFields(ms: number, errors: number, refusedWith: string | undefined): JsonObject {
    const operation = this.#call?.operation;
    return {
      requestId: this.context.id,
      kind: operation?.kind,
      operation: operation?.name && shortName(operation.name),
      client: clientName(this.context.headers) || undefined,
      ms: Math.round(ms * 100) / 100,
      errors,
      refusedWith,
    };
  }
}

class WatchedFetch implements FetchObservation {
  readonly headers: FetchObservation['headers'];
  readonly #started = performance.now();

  constructor(
    private readonly instruments: Instruments,
    private readonly fetch: Fetch,
    private readonly span: FetchObservation | undefined,
  ) {
    this.headers = span?.headers;
  }

  end(outcome: FetchOutcome): void {
    const { metrics, usage } = this.instruments;
    const ms = performance.now() - this.#started;
    metrics.countFetch(this.fetch.subgraph, ms, outcome);
    if (outcome !== 'cancelled') usage?.recordFetch(this.fetch, ms, isFailure(outcome));
    this.span?.end(outcome);
  }
}
