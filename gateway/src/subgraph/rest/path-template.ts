import { GraphQLError } from 'graphql';
import { ExactNumber } from '../../core/json.js';
import { valueAt } from '../mapping/mapped-service.js';

export interface Placeholder {
  /** As written, with its braces. */
  readonly text: string;
  readonly source: 'args' | 'this';
  readonly path: readonly string[];
  readonly isInQueryString: boolean;
}

export type PathTemplate = readonly (string | Placeholder)[];

/** Reads a path such as `/books/{args.id}`. */
export function parsePath(path: string, mistake: (message: string) => Error): PathTemplate {
  if (!path.startsWith('/')) throw mistake('A path starts with "/"; it follows the routing_url.');
  let isInQueryString = false;
  return path.split(/(\{[^{}]*\})/).map((text, index) => {
    if (index % 2 === 0) {
      const [stray] = /[{}#\s\p{Cc}\p{Cs}]/u.exec(text) ?? [];
      if (stray) throw mistake(`A path cannot hold ${JSON.stringify(stray)} here.`);
      isInQueryString ||= text.includes('?');
      return text.replace(/[^!-~]+/g, encodeURIComponent);
    }
    const [source, ...steps] = text.slice(1, -1).split('.');
    if ((source !== 'args' && source !== 'this') || steps.length === 0) {
      throw mistake(`${text} is neither {args.NAME} nor {this.NAME}.`);
    }
    return { text, source, path: steps, isInQueryString };
  });
}

/** Each value stays inside its segment: it is encoded, and refused where encoding is not enough. */
export function fillPath(
  template: PathTemplate,
  values: Readonly<Record<Placeholder['source'], unknown>>,
): string {
  const fill = (part: Placeholder) => encode(part, valueAt(values[part.source], part.path));
  return template.map((part) => (typeof part === 'string' ? part : fill(part))).join('');
}

function encode(placeholder: Placeholder, value: unknown): string {
  const text = textOf(value);
  if (text === undefined) throw unusable(placeholder, 'needs a string or a number');
  if (!placeholder.isInQueryString && /^\.{0,2}$/.test(text)) {
    throw unusable(placeholder, 'cannot be empty, "." or ".."');
  }
  if (/\p{Cs}/u.test(text)) throw unusable(placeholder, 'is not valid Unicode');
  return encodeURIComponent(text);
}

/** Undefined for null, a list or an object. */
export function textOf(value: unknown): string | undefined {
  if (value instanceof ExactNumber) return value.text;
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

export class UnusableValue extends GraphQLError {}

function unusable({ source, path }: Placeholder, complaint: string): UnusableValue {
  const subject = `${source === 'args' ? 'The argument' : 'The field'} "${path.join('.')}"`;
  return new UnusableValue(`${subject} ${complaint}.`, { extensions: { code: 'BAD_USER_INPUT' } });
}
