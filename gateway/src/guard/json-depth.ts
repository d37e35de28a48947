import type { Limits } from '../config/schema.js';
import { endOfString } from '../core/plain-json.js';

/** A shorter text is quick to parse however it nests. */
const longText = 16_384;
/** The objects around a variable: a WebSocket's message, its payload, and `variables`. */
const envelope = 3;

const quote = 0x22;
const [openList, closeList, openObject, closeObject] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * A request's JSON, with null for whatever nests beyond the level that `depth` refuses. Parsing a
 * million levels takes a second; what is left parses at once, and meets the same refusal.
 */
export function cutBeyondDepth(json: string, { depth }: Pick<Limits, 'depth'>): string {
  if (json.length < longText) return json;
  const firstCut = envelope + depth + 2;
  let kept = '';
  let from = 0;
  let level = 0;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === quote) at = endOfString(json, at) - 1;
    else if (code === openList || code === openObject) {
      if (++level === firstCut) kept += `${json.slice(from, at)}null`;
    } else if ((code === closeList || code === closeObject) && level-- === firstCut) from = at + 1;
  }
  return level >= firstCut ? kept : kept + json.slice(from);
}
