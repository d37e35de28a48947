import type { RequestContext } from '../core/context.js';
import { messageOf, refusal, RequestError } from '../core/errors.js';
import type { RequestObservation } from '../insight/observer.js';
import type { Runtime } from './runtime.js';

/** What the client is told of `error`. Any but a `RequestError` is a fault in Weft, and is logged. */
export function asRefusal(runtime: Runtime, error: unknown, context: RequestContext): RequestError {
  const { log, dev } = runtime.options;
  if (error instanceof RequestError) {
    if (error.cause === undefined) return error;
    // The planner's own words name subgraphs and hidden fields.
    const detail = messageOf(error.cause);
    log.error({ requestId: context.id, detail }, error.message);
    const detailed = error.errors.map((each) => ({
      ...each,
      extensions: { ...each.extensions, detail },
    }));
    return dev ? new RequestError(detailed, error.status, error.headers) : error;
  }
  log.error({ requestId: context.id, error }, 'A request failed inside the gateway');
  return refusal('INTERNAL_SERVER_ERROR', dev ? messageOf(error) : 'Internal server error', 500);
}

/** As `asRefusal`, for a request whose observation it ends. */
export function refuse(
  runtime: Runtime,
  error: unknown,
  request: { readonly context: RequestContext; readonly observation: RequestObservation },
): RequestError {
  const refused = asRefusal(runtime, error, request.context);
  request.observation.end(refused.errors.length, String(refused.errors[0]?.extensions?.code));
  return refused;
}
