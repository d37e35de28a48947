import type { GraphQLFormattedError } from 'graphql';
import type { RequestError } from '../../core/errors.js';
import type { QueryPlan } from '../../core/query-plan.js';

export interface PlanRequest {
  /** One operation and its fragments, rewritten for planning. */
  readonly document: string;
  /** The `@override` labels that are on for this request. */
  readonly enabledLabels: readonly string[];
}

export interface GraphFacts {
  readonly apiSdl: string;
  readonly overrideLabels: readonly string[];
}

/** A thread's first message. */
export type LoadReply = { readonly facts: GraphFacts } | { readonly fault: string };

/** A thread's answer to a `PlanRequest`. An error loses its class between threads. */
export type PlanReply =
  | { readonly plan: QueryPlan }
  | {
      readonly errors: readonly GraphQLFormattedError[];
      readonly status: RequestError['status'];
    }
  | { readonly fault: string };
