import { endOfString, parsePlainJson } from './plain-json.js';

export type JsonObject = Record<string, unknown>;

/** A JSON number with more digits than a double holds, kept as it was written. */
export class ExactNumber {
  constructor(readonly text: string) {}

  /** The nearest double, for serialisers other than `stringifyJson`. */
  toJSON(): number {
    ExactNumber.serialised++;
    return Number(this.text);
  }

  /** Lets `stringifyJson` notice that the native serialiser met one. */
  static serialised = 0;
}

export function isObject(value: unknown): value is JsonObject {
  return (
    typeof value === 'object' &&
    value !== null &&
    !Array.isArray(value) &&
    !(value instanceof ExactNumber)
  );
}

/** Sets an own property, also where `key` is `__proto__`. */
export function setOwn(target: JsonObject, key: string, value: unknown): void {
  if (key !== '__proto__') target[key] = value;
  else {
    const property = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(target, key, property);
  }
}

/** A double holds any 15 digits, so shorter numbers need no care. */
const longNumber = /[:,[]\s*-?[\d.]{16}/;
const quoteOrNumber = /"|-?\d[\d.eE+-]*/g;

/** `JSON.parse`, except that a number that would be rounded becomes an `ExactNumber`. */
export function parseExactJson(text: string): unknown {
  const rounded = parsePlainJson(text);
  if (!longNumber.test(text)) return rounded;
  const quoted = quoteInexactNumbers(text);
  return quoted === text ? rounded : restoreNumbers(rounded, parsePlainJson(quoted));
}

function quoteInexactNumbers(json: string): string {
  let result = '';
  let copied = 0;
  quoteOrNumber.lastIndex = 0;
  for (let match; (match = quoteOrNumber.exec(json));) {
    const [token] = match;
    if (token === '"') quoteOrNumber.lastIndex = endOfString(json, match.index);
    else if (token.length > 15 && String(Number(token)) !== token) {
      result += `${json.slice(copied, match.index)}"${token}"`;
      copied = quoteOrNumber.lastIndex;
    }
  }
  return result + json.slice(copied);
}

/** The two trees differ just where a number was quoted. No recursion: the depth is unchecked. */
function restoreNumbers(rounded: unknown, quoted: unknown): unknown {
  const pending: unknown[] = [];
  const restore = (value: unknown, twin: unknown): unknown => {
    if (typeof value === 'number' && typeof twin === 'string') return new ExactNumber(twin);
    if (typeof value === 'object' && value !== null) pending.push(twin, value);
    return value;
  };
  const root = restore(rounded, quoted);
  while (pending.length > 0) {
    const target = pending.pop();
    const twin = pending.pop();
    if (Array.isArray(target) && Array.isArray(twin)) {
      for (let at = 0; at < target.length; at++) target[at] = restore(target[at], twin[at]);
    } else if (isObject(target) && isObject(twin)) {
      for (const key in target) setOwn(target, key, restore(target[key], twin[key]));
    }
  }
  return root;
}

/** `JSON.stringify`, except that an `ExactNumber` keeps its digits. */
export function stringifyJson(value: unknown): string {
  const before = ExactNumber.serialised;
  const text = JSON.stringify(value) ?? 'null';
  return ExactNumber.serialised === before ? text : stringifyExactly(value);
}

function stringifyExactly(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(stringifyExactly).join(',')}]`;
  if (!isObject(value) || typeof value.toJSON === 'function') {
    return JSON.stringify(value) ?? 'null';
  }
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([key, member]) => `${JSON.stringify(key)}:${stringifyExactly(member)}`);
  return `{${members.join(',')}}`;
}

/** Reads an own property, so that a missing `constructor` is undefined like any other key. */
export function getOwn(source: JsonObject, key: string): unknown {
  return Object.hasOwn(source, key) ? source[key] : undefined;
}
