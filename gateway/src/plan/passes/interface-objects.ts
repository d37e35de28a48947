import { isInterfaceObjectType } from '@apollo/federation-internals';
import type { Draft } from '../convert/drafts.js';
import { partOf, piecesOf } from '../convert/parts.js';
import type { Graph } from '../graph.js';
import { compositeType } from '../types.js';

/**
 * A representation has one `__typename`, but the planner merges the fetches for two
 * `@interfaceObject`s that one object implements. Each gets a fetch of its own.
 */
export function splitInterfaceObjects(draft: Draft, { types }: Graph): Draft[] {
  const { schema } = types.subgraph(draft.subgraph);
  const pieces = piecesOf(draft, types);
  const standInOf = (name: string) =>
    isInterfaceObjectType(compositeType(schema, name)) ? name : undefined;
  const standIns = [...new Set(pieces.map(({ entityType }) => standInOf(entityType)))];
  if (standIns.filter(Boolean).length < 2) return [draft];
  return standIns.map((standIn) => {
    const own = pieces.filter(({ entityType }) => standInOf(entityType) === standIn);
    const part = partOf(draft, own, types);
    const entities = part.entities?.map((input) => ({ ...input, sendAs: standIn ?? input.sendAs }));
    return { ...part, entities };
  });
}
