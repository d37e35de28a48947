import type { Draft } from '../convert/drafts.js';
import { groupPieces, partOf, pathsIn, piecesOf, type Piece } from '../convert/parts.js';
import type { Graph } from '../graph.js';

/**
 * A representation has one place for `price`. Fields that require it with different arguments, which
 * is to say as different twins, go in separate fetches.
 */
export function splitClashingInputs(draft: Draft, { types, twins }: Graph): Draft[] {
  if (twins.size === 0) return [draft];
  const sentAs = (path: string) => path.replace(/\w+/g, (key) => twins.get(key)?.name ?? key);
  const clash = (a: Piece, b: Piece) => {
    const paths = [...pathsIn([a.requires, b.requires])];
    return new Set(paths.map(sentAs)).size < paths.length;
  };
  const groups = groupPieces(piecesOf(draft, types), clash);
  return groups.length > 1 ? groups.map((pieces) => partOf(draft, pieces, types)) : [draft];
}
