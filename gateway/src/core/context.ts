import type { GatewayGraphQLRequestContext } from '@apollo/server-gateway-interface';
import type { Cancellation } from './cancellation.js';
import type { JsonObject } from './json.js';

/** Names are in lower case. */
export type Headers = Readonly<Record<string, string | string[] | undefined>>;

/** A GraphQL request's parameters, whatever transport brought them. */
export interface RequestParams {
  readonly query: string | undefined;
  readonly operationName: string | undefined;
  readonly variables: JsonObject | undefined;
  readonly extensions: JsonObject | undefined;
}

/** The holder of a verified token. */
export interface Caller {
  readonly subject: string | undefined;
  readonly scopes: ReadonlySet<string>;
  /** Milliseconds since the epoch. */
  readonly expiresAt: number | undefined;
}

/** One run of one operation: a query, a mutation, or the joins for one event of a stream. */
export interface RequestContext {
  /** Reaches the logs, the subgraphs and the response, as `x-request-id`. */
  readonly id: string;
  /** The client's headers. */
  readonly headers: Headers;
  /** The socket's remote address, which may be a proxy's. */
  readonly remoteAddress: string | undefined;
  readonly cancellation: Cancellation;
  /** Present where Weft runs inside Apollo Server: data sources are given it. */
  readonly apollo: GatewayGraphQLRequestContext | undefined;
  /** Set by the identity guard; undefined for an anonymous client. */
  caller: Caller | undefined;
  /** Headers that subgraphs sent and `headers.return` passes back, added to as replies arrive. */
  returnedHeaders: Map<string, string[]> | undefined;
  /** The strictest `Cache-Control` of the fetches so far; undefined before the first. */
  cachePolicy: CachePolicy | undefined;
}

export interface CachePolicy {
  /** Seconds; 0 where the response may not be cached. */
  readonly maxAge: number;
  readonly isPrivate: boolean;
}
