import type { SubgraphSettings } from '../config/schema.js';
import type { RequestContext } from '../core/context.js';
import { parseCachePolicy, strictest, uncacheable } from './cache-control.js';
import type { SubgraphCall } from './subgraph.js';

/** Names and values in turn, as undici takes them. Names are in lower case. */
export type HeaderList = readonly string[];

/** Those of a reply's headers that were asked for, by lower-case name. */
export type ReplyHeaders = ReadonlyMap<string, readonly string[]>;

/** One subgraph's `headers` settings: what it is sent, and what of its reply reaches the client. */
export class HeaderRules {
  /** The names of the reply's headers that `receive` reads. */
  readonly wanted: readonly string[];
  readonly #set: ReadonlyMap<string, string>;
  readonly #forward: readonly string[];
  readonly #return: readonly string[];

  constructor(rules: SubgraphSettings['headers']) {
    this.#set = new Map(Object.entries(rules.set));
    this.#forward = rules.forward.filter((name) => !this.#set.has(name) && name !== 'x-request-id');
    this.#return = rules.return;
    this.wanted = [...rules.return, 'cache-control', 'age', 'set-cookie'];
  }

  /** What every call has: the transport's `defaults`, and `set` over them. */
  fixed(defaults: Readonly<Record<string, string>>): HeaderList {
    return [...new Map([...Object.entries(defaults), ...this.#set])].flat();
  }

  /** All the headers of one call. */
  forCall(fixed: HeaderList, context: RequestContext, own: SubgraphCall['headers']): string[] {
    const list = fixed.slice();
    list.push('x-request-id', context.id);
    for (const name of this.#forward) {
      const value = context.headers[name];
      if (value !== undefined)
        put(list, name, typeof value === 'string' ? value : value.join(', '));
    }
    if (own) for (const [name, value] of Object.entries(own)) put(list, name, value);
    return list;
  }

  credentials(context: RequestContext): string {
    return JSON.stringify(this.#forward.map((name) => context.headers[name]));
  }

  /** Passes a reply's headers on to the client's response. */
  receive(headers: ReplyHeaders | undefined, context: RequestContext): void {
    if (headers && this.#return.length > 0)
      this.returnHeaders((name) => headers.get(name), context);
    const cacheControl = headers?.get('cache-control');
    if (!headers || !cacheControl || context.cachePolicy === uncacheable) {
      context.cachePolicy = uncacheable;
      return;
    }
    const { maxAge, isPrivate } = parseCachePolicy(cacheControl.join(), headers.get('age')?.[0]);
    const isPersonal = isPrivate || headers.has('set-cookie') || this.#isPersonal(context);
    context.cachePolicy = strictest(context.cachePolicy, { maxAge, isPrivate: isPersonal });
    if (maxAge === 0) return;
    // No cache may give this answer to a client that sends other values: not even a browser's own,
    // which outlasts a logout.
    for (const name of this.#forward) returnHeader(context, 'vary', name);
    if (context.caller) returnHeader(context, 'vary', 'authorization');
  }

  returnHeaders(
    valuesOf: (name: string) => readonly string[] | undefined,
    context: RequestContext,
  ): void {
    for (const name of this.#return) {
      for (const value of valuesOf(name) ?? []) returnHeader(context, name, value);
    }
  }

  forwardsAny({ headers }: RequestContext): boolean {
    return this.#forward.some((name) => headers[name] !== undefined);
  }

  #isPersonal(context: RequestContext): boolean {
    const { caller, headers } = context;
    return (
      caller !== undefined ||
      headers.authorization !== undefined ||
      headers.cookie !== undefined ||
      this.forwardsAny(context)
    );
  }
}

export function headerRecord(list: HeaderList): Record<string, string> {
  const pairs = list.flatMap((name, at) => (at % 2 ? [] : [[name, list[at + 1] ?? '']]));
  return Object.fromEntries(pairs);
}

function put(list: string[], name: string, value: string): void {
  let at = 0;
  while (at < list.length && list[at] !== name) at += 2;
  list[at] = name;
  list[at + 1] = value;
}

function returnHeader(context: RequestContext, name: string, value: string): void {
  const returned = (context.returnedHeaders ??= new Map<string, string[]>());
  const values = returned.get(name);
  if (!values) returned.set(name, [value]);
  else if (!values.includes(value)) values.push(value);
}
