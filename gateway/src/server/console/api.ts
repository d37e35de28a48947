// What the console's page and its routes say to each other. They ship together, so this may change.
import type { FormattedExecutionResult, GraphQLFormattedError } from 'graphql';
import type { QueryPlan } from '../../core/query-plan.js';
import type { FetchOutcome } from '../../insight/observer.js';
import type { SubgraphHealth } from '../../subgraph/registry.js';

/** `GET /console/settings` */
export interface ConsoleSettings {
  readonly introspection: boolean;
  readonly admin: 'open' | 'token' | 'off';
  readonly usage: boolean;
  readonly examples: readonly Example[];
}

export interface Example {
  readonly name: string;
  readonly description: string;
  readonly query: string;
}

/** `GET /admin/console/status` */
export interface GraphStatus {
  /** Null until a supergraph is loaded. */
  readonly supergraphId: string | null;
  readonly subgraphs: readonly SubgraphHealth[];
}

/** `GET /admin/console/graph` */
export interface GraphDescription {
  readonly apiSdl: string;
  readonly subgraphs: readonly { readonly name: string; readonly url: string }[];
  readonly types: readonly TypeDescription[];
}

export interface TypeDescription {
  readonly name: string;
  readonly kind: 'root' | 'entity' | 'object' | 'interface' | 'union' | 'enum' | 'input' | 'scalar';
  readonly description: string;
  readonly keys: readonly string[];
  /** An entity's home. The other `subgraphs` extend it. */
  readonly owner: string | null;
  readonly subgraphs: readonly string[];
  readonly fields: readonly FieldDescription[];
}

export interface FieldDescription {
  readonly name: string;
  readonly type: string;
  readonly description: string;
  readonly subgraphs: readonly string[];
  /** Such as `deprecated` or `requires id`. */
  readonly notes: readonly string[];
}

/** `POST /admin/console/plan` */
export interface PlanReply {
  readonly plan?: QueryPlan;
  readonly errors?: readonly GraphQLFormattedError[];
}

/** `POST /admin/console/run` */
export interface RunReply {
  readonly status: number;
  readonly result: FormattedExecutionResult;
  /** Absent where the request was refused. */
  readonly trace?: Trace;
}

export interface Trace {
  readonly plan: QueryPlan;
  readonly timings: readonly FetchTiming[];
}

export interface FetchTiming {
  readonly fetch: number;
  /** From the start of the first fetch. */
  readonly startMs: number;
  readonly durationMs: number;
  readonly outcome: FetchOutcome;
}
