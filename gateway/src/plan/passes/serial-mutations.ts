import { Kind, type DocumentNode, type FieldNode, type SelectionSetNode } from 'graphql';
import type { Draft } from '../convert/drafts.js';
import { fragmentsIn, operationIn, selectionSetOf } from '../syntax.js';

/**
 * The planner sends neighbouring mutation fields of one subgraph together, so the joins of the first
 * would see the changes of the second; and it runs a field twice that two fragments select. Here each
 * field occurs once, and one with joins ends a run of fields that is planned alone.
 */
export function keepMutationsSerial(
  document: DocumentNode,
  plan: (document: DocumentNode) => Draft[],
): Draft[] {
  const operation = operationIn(document);
  if (operation.operation !== 'mutation') return plan(document);
  const planFields = (fields: FieldNode[]) => {
    const part = { ...operation, selectionSet: selectionSetOf(fields) };
    return plan({ ...document, definitions: [part, ...fragmentsIn(document).values()] });
  };
  const fields = rootFields(document);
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

/** By response key, in the order of execution. A `@defer` around a mutation field defers nothing. */
function rootFields(document: DocumentNode): Map<string, FieldNode[]> {
  const fragments = fragmentsIn(document);
  const fields = new Map<string, FieldNode[]>();
  const collect = (selectionSet: SelectionSetNode | undefined): void => {
    for (const node of selectionSet?.selections ?? []) {
      if (node.kind === Kind.INLINE_FRAGMENT) collect(node.selectionSet);
      else if (node.kind === Kind.FRAGMENT_SPREAD)
        collect(fragments.get(node.name.value)?.selectionSet);
      else {
        const key = (node.alias ?? node.name).value;
        fields.set(key, [...(fields.get(key) ?? []), node]);
      }
    }
  };
  collect(operationIn(document).selectionSet);
  return fields;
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
