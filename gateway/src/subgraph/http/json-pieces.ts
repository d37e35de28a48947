// V8 gives each string above 128 kB fresh pages of memory, and filling those costs more than parsing
// it. So a long reply is cut between two objects of a list, and each piece is closed, parsed on its
// own and joined to the last: `{"a":[{1},{2}]}` is read as `{"a":[{1}]}` and `{"a":[{2}]}`.
import { isObject, setOwn } from '../../core/json.js';
import { decodeText } from './body.js';

const quote = 0x22;
const comma = 0x2c;
const backslash = 0x5c;
const openBrace = 0x7b;
const closeBrace = 0x7d;
/** Setting this bit turns a bracket into the brace that faces the same way. */
const braceBit = 0x20;
/** No cut is made deeper than this, so reopening a piece stays cheap. */
const deepest = 32;

/** An object or list that is open at a cut. */
interface Level {
  readonly isObject: boolean;
  /** Its key as JSON, where it is the member of an object. */
  readonly key: string | undefined;
}

interface Cut {
  /** Of the comma. */
  readonly at: number;
  readonly levels: readonly Level[];
}

/** As `parse` of the whole text. Throws where that would. */
export function parseInPieces(
  bytes: Buffer,
  parse: (text: string) => unknown,
  pieceBytes = 32_768,
): unknown {
  if (bytes.length < 2 * pieceBytes) return parse(decodeText(bytes));
  let whole: unknown;
  let last: Cut = { at: -1, levels: [] };
  for (const cut of [...findCuts(bytes, pieceBytes), { at: bytes.length, levels: [] }]) {
    const text = decodeText(bytes.subarray(last.at + 1, cut.at));
    const piece = parse(opening(last.levels) + text + closing(cut.levels));
    if (last.at < 0) whole = piece;
    else join(whole, piece, last.levels);
    last = cut;
  }
  return whole;
}

function findCuts(bytes: Buffer, pieceBytes: number): Cut[] {
  const cuts: Cut[] = [];
  /** For each open level: where it starts, and where the last string before that starts. */
  const starts: number[] = [];
  const keys: number[] = [];
  let depth = 0;
  let lastString = 0;
  let earliest = pieceBytes;
  for (let at = 0, { length } = bytes; at < length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte === quote) {
      lastString = at;
      for (at++; at < length && bytes[at] !== quote; at++) if (bytes[at] === backslash) at++;
    } else if ((byte | braceBit) === openBrace) {
      if (depth < deepest) {
        starts[depth] = at;
        keys[depth] = lastString;
      }
      depth++;
    } else if ((byte | braceBit) === closeBrace) {
      if (--depth <= 0) break;
      if (at < earliest || depth > deepest) continue;
      if (bytes[at + 1] !== comma || bytes[at + 2] !== openBrace) continue;
      cuts.push({ at: at + 1, levels: levelsOf(bytes, starts.slice(0, depth), keys) });
      earliest = at + pieceBytes;
    }
  }
  return cuts;
}

function levelsOf(bytes: Buffer, starts: readonly number[], keys: readonly number[]): Level[] {
  const isBrace = (at: number | undefined): boolean => at !== undefined && bytes[at] === openBrace;
  return starts.map((start, depth) => ({
    isObject: isBrace(start),
    key: isBrace(starts[depth - 1])
      ? bytes.toString('utf8', keys[depth], bytes.lastIndexOf(quote, start) + 1)
      : undefined,
  }));
}

function opening(levels: readonly Level[]): string {
  return levels
    .map(({ isObject, key }) => (key ? `${key}:` : '') + (isObject ? '{' : '['))
    .join('');
}

function closing(levels: readonly Level[]): string {
  return levels.reduce((text, { isObject }) => (isObject ? '}' : ']') + text, '');
}

/** Walks down the levels that the cut divided, and adds what `piece` has at each. */
function join(whole: unknown, piece: unknown, levels: readonly Level[]): void {
  for (let depth = 0; depth < levels.length; depth++) {
    const inner = levels[depth + 1];
    if (Array.isArray(whole) && Array.isArray(piece)) {
      const divided = [whole.at(-1), piece[0]];
      for (let index = inner ? 1 : 0; index < piece.length; index++) whole.push(piece[index]);
      [whole, piece] = divided;
    } else if (isObject(whole) && isObject(piece) && inner?.key) {
      const divided = String(JSON.parse(inner.key));
      for (const key in piece) if (key !== divided) setOwn(whole, key, piece[key]);
      [whole, piece] = [whole[divided], piece[divided]];
    } else throw new SyntaxError('An object has one key twice.');
  }
}
