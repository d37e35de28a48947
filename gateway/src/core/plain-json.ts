// In some releases of Node 24 and later, `JSON.parse` can take a key that has an escape for one that
// it read before: after `{"a":1,"\\":2}` it reads `{"a":1,"\n":2}` as the same (nodejs/node#63785).
// So such keys are percent-encoded for the parser, and decoded afterwards.

/** The last escape of a key, and what follows it. A rare match elsewhere only costs time. */
const escapedKey = /\\.[^"\\]*"\s*:/;
const colon = /\s*:/y;
/** What JSON must escape, and the percent sign. */
const unsafe = /["\\%]|[^ -\uffff]/g;

/** `JSON.parse`, with keys read right on every Node. Use it for JSON whose keys users choose. */
export function parsePlainJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!text.includes('\\') || !escapedKey.test(text)) return value;
  return decodeKeys(JSON.parse(encodeKeys(text)));
}

/** The place after the string that opens at `start`, in valid JSON. */
export function endOfString(json: string, start: number): number {
  let at = start + 1;
  while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at + 1;
}

function encodeKeys(json: string): string {
  let result = '';
  let copied = 0;
  for (let start, end = 0; (start = json.indexOf('"', end)) >= 0;) {
    colon.lastIndex = end = endOfString(json, start);
    if (!colon.test(json)) continue;
    const key = String(JSON.parse(json.slice(start, end)));
    result += `${json.slice(copied, start)}"${key.replace(unsafe, encodeURIComponent)}"`;
    copied = end;
  }
  return result + json.slice(copied);
}

/** No recursion: the depth is unchecked. */
function decodeKeys(root: unknown): unknown {
  const pending: (unknown[] | Record<string, unknown>)[] = [];
  const decode = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const decoded = Array.isArray(value)
      ? value
      : Object.fromEntries(
          Object.entries(value).map(([key, member]) => [decodeURIComponent(key), member]),
        );
    pending.push(decoded);
    return decoded;
  };
  const result = decode(root);
  for (let next; (next = pending.pop());) {
    if (Array.isArray(next)) for (let at = 0; at < next.length; at++) next[at] = decode(next[at]);
    else for (const key of Object.keys(next)) next[key] = decode(next[key]);
  }
  return result;
}
