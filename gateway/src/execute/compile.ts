import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import type { QueryPlan } from '../core/query-plan.js';
import { hasDeferred, type Selection } from '../core/selection.js';
import { Shape } from './shape.js';
import { compileSteps, type Step, type StepSetting } from './step.js';
import { responseWriter } from './write-response.js';

/** All that running a plan needs, made once and shared by each request that uses the plan. */
export interface CompiledPlan {
  readonly operation: Operation;
  readonly plan: QueryPlan;
  readonly steps: readonly Step[];
  readonly shape: Shape;
  /** Some fragment is deferred. */
  readonly defers: boolean;
  /** Some fetch takes values from the ancestors of its entities. */
  readonly usesContext: boolean;
  readonly write: (data: JsonObject) => Buffer | undefined;
}

/** An operation's plan, and the selection that it was made for. */
export interface Planned extends Pick<StepSetting, 'variableNames'> {
  readonly operation: Operation;
  readonly selections: readonly Selection[];
  readonly plan: QueryPlan;
}

export function rootShape(operation: Operation, selections: readonly Selection[]): Shape {
  const { apiSchema } = operation.supergraph;
  const root = apiSchema.getRootType(operation.definition.operation);
  if (!root) throw new Error(`The schema has no ${operation.kind} type.`);
  return new Shape(apiSchema, root, selections);
}

export function compilePlan(planned: Planned, subgraphs: StepSetting['subgraphs']): CompiledPlan {
  const { operation, selections, plan, variableNames } = planned;
  const schema = operation.supergraph.fullSchema;
  const shape = rootShape(operation, selections);
  return {
    operation,
    plan,
    steps: compileSteps(plan.fetches, { schema, shape, subgraphs, variableNames }),
    shape,
    defers: hasDeferred(selections),
    usesContext: plan.fetches.some((fetch) => fetch.contextVariables?.length),
    write: responseWriter(shape),
  };
}
