import type { GraphQLFormattedError } from 'graphql';

/** A request that is refused as a whole, before any subgraph is called. */
export class RequestError extends Error {
  constructor(
    readonly errors: readonly GraphQLFormattedError[],
    /** The HTTP status. `invalid` is 400 or 200, as the response's media type asks. */
    readonly status: number | 'invalid',
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(errors.map((error) => error.message).join('\n'));
  }
}

export function refusal(
  code: string,
  message: string,
  status: RequestError['status'],
  headers?: Record<string, string>,
): RequestError {
  return new RequestError([{ message, extensions: { code } }], status, headers);
}

/** `limit` is a key under `limits` in weft.yaml. */
export function limitExceeded(limit: string, message: string): RequestError {
  const error = { message, extensions: { code: 'LIMIT_EXCEEDED', limit } };
  return new RequestError([error], limit === 'bodyBytes' ? 413 : 400);
}

export type SubgraphFailureCode =
  'SUBGRAPH_UNAVAILABLE' | 'SUBGRAPH_TIMEOUT' | 'SUBGRAPH_BAD_RESPONSE';

/** A fetch that gave no GraphQL reply. `message` is safe for clients; `detail` is for operators. */
export class SubgraphFailure extends Error {
  constructor(
    readonly code: SubgraphFailureCode,
    message: string,
    readonly detail: string,
  ) {
    super(message);
  }
}

/** A mistake in what the user gave Weft. Commands print its message, with no stack, and exit 2. */
export class UserError extends Error {}

/** The graph is at fault: it does not compose, or needs what Weft lacks. Commands exit 1. */
export class GraphError extends UserError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
