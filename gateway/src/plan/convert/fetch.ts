import { isCustomScalarType } from '@apollo/federation-internals';
import { print, stripIgnoredCharacters } from 'graphql';
import type { Fetch, KeySelection, PathStep, Rename } from '../../core/query-plan.js';
import type { GraphTypes } from '../types.js';
import type { Draft } from './drafts.js';
import { selectedBy, type Selected } from './selected.js';

/** All that the executor needs to know of a fetch. What may be sent in its stead shares its place. */
export function describeFetch(
  draft: Draft,
  place: Pick<Fetch, 'id' | 'after'>,
  types: GraphTypes,
  selected: readonly Selected[] = selectedBy(draft, types),
): Fetch {
  const { operation, contextVariables, fallbacks, withoutContext } = draft;
  const fields = everyField(selected);
  const ours = ['representations', ...contextVariables.map(({ variable }) => variable)];
  const renames = renamesOf(selected, []);
  const resolved = fields.filter(({ definition }) => definition.name !== '__typename');
  return {
    ...place,
    subgraph: draft.subgraph,
    operation: {
      kind: operation.operation,
      text: stripIgnoredCharacters(print(operation)),
      name: operation.name?.value,
      exactNumbers: fields.some(({ type }) => isCustomScalarType(type)),
    },
    variables: (operation.variableDefinitions ?? [])
      .map(({ variable }) => variable.name.value)
      .filter((name) => !ours.includes(name)),
    path: draft.path,
    provides: selected.map(keySelection),
    coordinates: [...new Set(resolved.map(({ definition }) => definition.coordinate))],
    ...(draft.entities && { entities: draft.entities }),
    ...(contextVariables.length > 0 && { contextVariables }),
    ...(renames.length > 0 && { renames }),
    ...(fallbacks && { fallbacks: fallbacks.map((part) => describeFetch(part, place, types)) }),
    ...(withoutContext && { withoutContext: describeFetch(withoutContext, place, types) }),
  };
}

function everyField(selected: readonly Selected[]): Selected[] {
  return selected.flatMap((field) => [field, ...everyField(field.selections ?? [])]);
}

function keySelection({ key, holders, conditional, selections }: Selected): KeySelection {
  return {
    key,
    ...(conditional && { types: holders }),
    ...(selections && { selections: selections.map(keySelection) }),
  };
}

/** Inner keys come first, so each path is in the reply's own keys. */
function renamesOf(selected: readonly Selected[], path: readonly PathStep[]): Rename[] {
  return selected.flatMap(({ key, replyKey, selections }) => [
    ...(selections ? renamesOf(selections, [...path, { key: replyKey }]) : []),
    ...(key === replyKey ? [] : [{ path, from: replyKey, to: key }]),
  ]);
}
