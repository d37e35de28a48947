import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import type { QueryPlan } from '../core/query-plan.js';
import type { Selection } from '../core/selection.js';
import { Shape } from './shape.js';
import { compileSteps, type Step, type StepSetting } from './step.js';
import { responseWriter } from './write-response.js';

/** All that running a plan needs, made once and shared by each request that uses the plan. */
export interface CompiledPlan {
  readonly operation: Operation;
  readonly plan: QueryPlan;
  readonly steps: readonly Step[];
  readonly shape: Shape;
  /** Some fetch takes values from the ancestors of its entities. */
  readonly usesContext: boolean;
  readonly write: (data: JsonObject) => Buffer | undefined;
}

export function compilePlan(
  operation: Operation,
  selections: readonly Selection[],
  plan: QueryPlan,
  setting: Omit<StepSetting, 'schema'>,
): CompiledPlan {
  const { apiSchema, fullSchema } = operation.supergraph;
  const root = apiSchema.getRootType(operation.definition.operation);
  if (!root) throw new Error(`The schema has no ${operation.kind} type.`);
  const shape = new Shape(apiSchema, root, selections);
  return {
    operation,
    plan,
    steps: compileSteps(plan.fetches, { ...setting, schema: fullSchema }),
    shape,
    usesContext: plan.fetches.some((fetch) => fetch.contextVariables?.length),
    write: responseWriter(shape),
  };
}
