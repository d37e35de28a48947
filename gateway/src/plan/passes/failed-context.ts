import { Kind, visit, type FieldNode } from 'graphql';
import type { Draft } from '../convert/drafts.js';
import { selectedBy } from '../convert/selected.js';
import type { Graph } from '../graph.js';
import { typenameField, withoutUnusedVariables } from '../syntax.js';

/**
 * The planner puts a `@fromContext` field in one fetch with its siblings and its ancestors, so a
 * failed context value would cost them all. The fetch gains a version without such fields.
 */
export function addContextFallback(draft: Draft, { types }: Graph): Draft {
  if (draft.contextVariables.length === 0) return draft;
  const rest = withoutContext(draft);
  const isEmpty = selectedBy(rest, types).every(({ key }) => key === '__typename');
  return isEmpty ? draft : { ...draft, withoutContext: rest };
}

function withoutContext(draft: Draft): Draft {
  const names = draft.contextVariables.map(({ variable }) => variable);
  const takesContext = (node: FieldNode) =>
    node.arguments?.some(
      ({ value }) => value.kind === Kind.VARIABLE && names.includes(value.name.value),
    );
  const operation = visit(draft.operation, {
    Field: (node) => (takesContext(node) ? typenameField : undefined),
  });
  return {
    ...draft,
    operation: withoutUnusedVariables(operation),
    contextVariables: [],
    fallbacks: draft.fallbacks?.map(withoutContext),
  };
}
