import type { Draft } from '../convert/drafts.js';
import { groupPieces, partOf, piecesOf } from '../convert/parts.js';
import type { Graph } from '../graph.js';

/**
 * The planner gives one fetch the inputs of all its fields, so one failed input would cost fields
 * that never needed it. The fetch stays whole, and gains a fallback for each `@requires` among them.
 */
export function addFallbacks(draft: Draft, { types }: Graph): Draft {
  const groups = groupPieces(piecesOf(draft, types), (a, b) => a.requires !== b.requires);
  if (groups.length < 2) return draft;
  return { ...draft, fallbacks: groups.map((pieces) => partOf(draft, pieces, types)) };
}
