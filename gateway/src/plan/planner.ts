import type { QueryPlan } from '../core/query-plan.js';
import type { PlanRequest } from './thread/messages.js';
import { ThreadPool } from './thread/pool.js';
import { PlannerThread } from './thread/thread.js';

export type { PlanRequest };

export interface Planner {
  /** The schema that clients see. */
  readonly apiSdl: string;
  /** The labels of progressive `@override`s, such as `percent(25)`. */
  readonly overrideLabels: readonly string[];
  /** Rejects with a `RequestError`. */
  plan(request: PlanRequest): Promise<QueryPlan>;
  /** Lets the plans that were asked for finish first. */
  close(): Promise<void>;
}

export interface PlannerOptions {
  /** Milliseconds that one plan may take, not counting its wait for a thread. */
  readonly planningTime: number;
}

/**
 * Apollo's planner is synchronous and can run for minutes, so it gets a thread that can be stopped.
 * Rejects with a `GraphError` where the supergraph is invalid or needs what Weft lacks.
 */
export async function startPlanner(
  supergraphSdl: string,
  { planningTime }: PlannerOptions,
): Promise<Planner> {
  const startThread = () => new PlannerThread(supergraphSdl, planningTime);
  const first = startThread();
  const { apiSdl, overrideLabels } = await first.ready;
  const pool = new ThreadPool(first, startThread);
  return {
    apiSdl,
    overrideLabels,
    plan: (request) => pool.plan(request),
    close: () => pool.close(),
  };
}
