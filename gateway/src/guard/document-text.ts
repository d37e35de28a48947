import type { Limits } from '../config/schema.js';
import { limitExceeded } from '../core/errors.js';
import { maxFragmentNesting, tooDeep } from './document-shape.js';

const token = /"""|#[^\n\r]*|\.\.\.|-?\d[\w.+-]*|\w+|[^\s,]/g;
const stringEnd = /\\.|"/g;
const blockStringEnd = /\\"""|"""/g;

/**
 * Bounds the parser's memory and recursion before it runs. graphql-js's own token limit leaves out
 * comments, though it keeps an object for each.
 */
export function checkText(text: string, limits: Limits): void {
  // Fields, fragments and a value, each at its limit. The exact check follows parsing.
  const maxOpen = 2 * limits.depth + maxFragmentNesting;
  let tokens = 0;
  let open = 0;
  token.lastIndex = 0;
  for (let match; (match = token.exec(text));) {
    if (++tokens > limits.tokens) {
      throw limitExceeded('tokens', `The document has more than ${limits.tokens} tokens.`);
    }
    const [found] = match;
    if (found === '"') token.lastIndex = after(stringEnd, text, token.lastIndex);
    else if (found === '"""') token.lastIndex = after(blockStringEnd, text, token.lastIndex);
    else if (found === '}' || found === ']') open--;
    else if ((found === '{' || found === '[') && ++open > maxOpen) {
      throw tooDeep('The document', limits);
    }
  }
}

/** The position after the first match of `end` that is not an escape. */
function after(end: RegExp, text: string, from: number): number {
  end.lastIndex = from;
  for (let match; (match = end.exec(text));) {
    if (!match[0].startsWith('\\')) return end.lastIndex;
  }
  return text.length;
}
