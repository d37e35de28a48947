import { randomBytes } from 'node:crypto';
import { Cancellation } from './cancellation.js';
import type { Headers, RequestContext } from './context.js';

const prefix = `${randomBytes(8).toString('hex')}-`;
let count = 0;

/** A proxy's own `x-request-id` is kept where it is safe to repeat in a header and a log. */
function requestId(given: Headers[string]): string {
  return typeof given === 'string' && /^[\w.:-]{1,128}$/.test(given) ? given : prefix + ++count;
}

export function newContext(
  headers: Headers,
  remoteAddress: string | undefined,
  apollo?: RequestContext['apollo'],
): RequestContext {
  return {
    id: requestId(headers['x-request-id']),
    headers,
    remoteAddress,
    cancellation: new Cancellation(),
    apollo,
    caller: undefined,
    returnedHeaders: undefined,
    cachePolicy: undefined,
  };
}

/** For work that outlives the request that began it, under that request's credentials. */
export function detachedContext({
  id,
  headers,
  remoteAddress,
  caller,
}: RequestContext): RequestContext {
  return { ...newContext(headers, remoteAddress), id, caller };
}
