// In some releases of Node 24 and later, `JSON.parse` can take a key that has an escape for one that
// it read before: after `{"a":1,"\\":2}` it reads `{"a":1,"\n":2}` as the same (nodejs/node#63785).
// So where a key has an escape, the objects are put together here.

const colon = /\s*:/y;
/** A bracket, the start of a string, or a whole literal. */
const tokens = /[[\]{}"]|[\w.+-]+/g;

/** `JSON.parse`, with keys read right on every Node. Use it for JSON whose keys users choose. */
export function parsePlainJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  return hasEscapedKey(text) ? assemble(text) : value;
}

/** The place after the string that opens at `start`; past the end if it never closes. */
export function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at + 1;
}

/** Runs on every reply. `indexOf` skips text several times faster than a pattern does. */
function hasEscapedKey(json: string): boolean {
  let quote = 0;
  for (let at = json.indexOf('\\'); at >= 0;) {
    if (quote < at + 2) quote = json.indexOf('"', at + 2);
    at = json.indexOf('\\', at + 2);
    if (at >= 0 && at < quote) continue;
    colon.lastIndex = quote + 1;
    if (colon.test(json)) return true;
  }
  return false;
}

/** Takes valid JSON. No recursion: the depth is unchecked. */
function assemble(json: string): unknown {
  /** The keys and values of every open list and object, and where those of each begin. */
  const parts: unknown[] = [];
  const starts: number[] = [];
  tokens.lastIndex = 0;
  for (let match; (match = tokens.exec(json));) {
    const [token] = match;
    if (token === '[' || token === '{') starts.push(parts.length);
    else if (token === ']' || token === '}') {
      const inner = parts.splice(starts.pop() ?? 0);
      parts.push(token === ']' ? inner : objectOf(inner));
    } else {
      if (token === '"') tokens.lastIndex = endOfString(json, match.index);
      parts.push(JSON.parse(json.slice(match.index, tokens.lastIndex)));
    }
  }
  return parts[0];
}

function objectOf(parts: readonly unknown[]): unknown {
  const members: [string, unknown][] = [];
  for (let at = 0; at < parts.length; at += 2) members.push([String(parts[at]), parts[at + 1]]);
  return Object.fromEntries(members);
}
