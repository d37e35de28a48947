import type { RequestContext } from '../core/context.js';

const reads = new WeakMap<RequestContext, Map<string, Promise<unknown>>>();

/** Makes a read once per request: a later one with the same `key` gets the same result. */
export function shareRead(
  context: RequestContext,
  key: string,
  read: () => Promise<unknown>,
): Promise<unknown> {
  const known = reads.get(context) ?? new Map<string, Promise<unknown>>();
  const result = known.get(key) ?? read();
  reads.set(context, known.set(key, result));
  return result;
}

/** A mutation, in any subgraph, may change what was read before it. */
export function forgetReads(context: RequestContext): void {
  reads.delete(context);
}
