import type { RequestContext } from '../core/context.js';
import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import type { Fetch } from '../core/query-plan.js';

/** Watches requests for usage, metrics, traces and logs. No method throws. */
export interface Observer {
  /** Called once per client request, before any guard. */
  begin(context: RequestContext): RequestObservation;
  planCacheLookup(hit: boolean): void;
  /** `change` is 1 when a client's stream opens and -1 when it closes. */
  streamCount(kind: 'subscription' | 'live' | 'defer', change: 1 | -1): void;
  supergraphLoad(outcome: 'loaded' | 'failed'): void;
  breakerChange(subgraph: string, open: boolean): void;
}

export interface RequestObservation {
  /** The operation and its variables, as the client sent them, are valid. */
  accepted(operation: Operation, variables: JsonObject): void;
  /** For a stream, fetches go on after `end`. */
  fetchStarted(fetch: Fetch): FetchObservation;
  /**
   * The response is ready, or the stream is set up. `refusedWith` is the error code of a request
   * that was refused as a whole.
   */
  end(errorCount: number, refusedWith?: string): void;
}

export interface FetchObservation {
  /** To send with the fetch. */
  readonly headers: Readonly<Record<string, string>> | undefined;
  /** `errors` is a reply with GraphQL errors; a `SUBGRAPH_*` code is a fetch with no reply. */
  end(outcome: FetchOutcome): void;
}

export type FetchOutcome =
  | 'ok'
  | 'errors'
  | 'cancelled'
  | 'SUBGRAPH_UNAVAILABLE'
  | 'SUBGRAPH_TIMEOUT'
  | 'SUBGRAPH_BAD_RESPONSE';
