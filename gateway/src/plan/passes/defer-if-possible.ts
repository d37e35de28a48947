import { visit, type OperationDefinitionNode } from 'graphql';
import type { QueryPlan } from '../../core/query-plan.js';

/**
 * The planner fails on some operations with `@defer`, chiefly around `@requires` and `@fromContext`.
 * They are planned without it: the parts are still sent one by one, but a deferred field may share a
 * fetch with others.
 */
export function deferIfPossible(
  operation: OperationDefinitionNode,
  plan: (operation: OperationDefinitionNode) => QueryPlan,
): QueryPlan {
  let deferred: QueryPlan | undefined;
  let failure: unknown;
  try {
    deferred = plan(operation);
    if (deferred.unreachable.length === 0) return deferred;
  } catch (error) {
    failure = error;
  }
  const immediate = visit(operation, {
    Directive: ({ name }) => (name.value === 'defer' ? null : undefined),
  });
  if (immediate !== operation) return plan(immediate);
  if (deferred) return deferred;
  throw failure;
}
