import { print } from 'graphql';
import type { PathStep } from '../../core/query-plan.js';
import type { Draft } from '../convert/drafts.js';

/**
 * Each type branch gets fetches of its own, so that none is given another's fields, or their errors.
 * Where the branches want the same, as in `... on Book { author { name } } ... on Film { author { name } }`,
 * this joins their fetches again.
 */
export function joinTypeBranches(drafts: readonly Draft[]): Draft[] {
  const groups = new Map<string | Draft, Draft[]>();
  for (const draft of drafts) {
    const identity = draft.path.some(({ types }) => types) ? identityOf(draft) : draft;
    groups.set(identity, addTo(groups.get(identity) ?? [], draft));
  }
  return [...groups.values()].flat();
}

/** All of a fetch but the type conditions in its path, and the name of its operation. */
function identityOf({
  subgraph,
  stage,
  path,
  operation,
  entities,
  contextVariables,
}: Draft): string {
  const keys = path.map(({ key }) => key);
  return JSON.stringify([
    subgraph,
    stage,
    keys,
    print(operation.selectionSet),
    entities,
    contextVariables,
  ]);
}

function addTo(group: readonly Draft[], draft: Draft): Draft[] {
  for (const other of group) {
    const path = joinPaths(other.path, draft.path);
    if (path)
      return addTo(
        group.filter((member) => member !== other),
        { ...other, path },
      );
  }
  return [...group, draft];
}

/** One path can stand for two only where they differ in a single step. */
function joinPaths(a: readonly PathStep[], b: readonly PathStep[]): PathStep[] | undefined {
  const conditionOf = (step: PathStep | undefined) => step?.types?.toSorted().join();
  if (a.filter((step, index) => conditionOf(step) !== conditionOf(b[index])).length > 1)
    return undefined;
  return a.map(({ key, types }, index) => {
    const others = b[index]?.types;
    return types && others ? { key, types: [...new Set([...types, ...others])] } : { key };
  });
}
