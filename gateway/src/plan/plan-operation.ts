import type { Operation } from '../core/operation.js';
import type { QueryPlan } from '../core/query-plan.js';
import type { Planned } from '../execute/compile.js';
import type { Planner } from './planner.js';
import { plannerDocument } from './selection-document.js';
import { select, type SelectionChoices } from './selection.js';

const nothingToFetch: QueryPlan = { fetches: [], unreachable: [] };

export async function planOperation(
  planner: Planner,
  operation: Operation,
  choices: SelectionChoices,
  enabledLabels: readonly string[],
): Promise<Planned> {
  const selections = select(operation, choices);
  const { text, variables } = plannerDocument(operation, selections);
  const plan = text ? await planner.plan({ document: text, enabledLabels }) : nothingToFetch;
  return { operation, selections, plan, variableNames: variables };
}
