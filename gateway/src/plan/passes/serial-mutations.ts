import { type FieldNode, type OperationDefinitionNode } from 'graphql';
import type { Draft, Plan } from '../convert/drafts.js';
import { fieldsByKey, selectionSetOf } from '../syntax.js';

/**
 * The planner sends neighbouring mutation fields of one subgraph together, so the joins of the first
 * would see the changes of the second; and it runs a field twice that two fragments select. Here each
 * field occurs once, and one with joins ends a run of fields that is planned alone. A `@defer`
 * around a mutation field defers nothing.
 */
export function keepMutationsSerial(operation: OperationDefinitionNode, plan: Plan): Draft[] {
  if (operation.operation !== 'mutation') return plan(operation);
  const planFields = (fields: FieldNode[]) =>
    plan({ ...operation, selectionSet: selectionSetOf(fields) });
  const fields = fieldsByKey(operation.selectionSet.selections);
  const whole = planFields([...fields.values()].flat());
  const runs = cutAfter(fields, new Set(whole.map(({ path }) => path[0]?.key)));
  if (runs.length === 1) return whole;

  const drafts: Draft[] = [];
  for (const run of runs) {
    const start = Math.max(-1, ...drafts.map(({ stage }) => stage)) + 1;
    drafts.push(...planFields(run).map((draft) => ({ ...draft, stage: start + draft.stage })));
  }
  return drafts;
}

function cutAfter(
  fields: Map<string, FieldNode[]>,
  lastKeys: Set<string | undefined>,
): FieldNode[][] {
  const runs: FieldNode[][] = [[]];
  for (const [key, nodes] of fields) {
    runs.at(-1)?.push(...nodes);
    if (lastKeys.has(key)) runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}
