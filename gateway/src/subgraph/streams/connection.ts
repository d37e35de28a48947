import type { GraphQLFormattedError } from 'graphql';
import type { SubgraphFailure } from '../../core/errors.js';
import type { Endpoint } from '../http/endpoint.js';

/** One subscription, as it is sent each time that it is opened. */
export interface StreamRequest {
  readonly endpoint: Endpoint;
  readonly headers: Readonly<Record<string, string>>;
  /** The GraphQL parameters, as JSON. */
  readonly body: string;
  readonly exactNumbers: boolean;
}

/** What a connection reports. All that follows an ending is ignored. */
export interface ConnectionEvents {
  opened(): void;
  /** `payload` should be a GraphQL response. */
  next(payload: unknown): void;
  /** The subgraph ended the stream, or refused it with `errors`. */
  ended(errors?: readonly GraphQLFormattedError[]): void;
  /** Opening it again would fail in the same way. */
  failed(failure: SubgraphFailure): void;
  /** Opening it again may work. */
  lost(reason: string): void;
}

export interface Connection {
  /** Whether the subgraph shows a sign of life within `milliseconds`. */
  isAlive(milliseconds: number): Promise<boolean>;
  /** Frees the socket, whatever state it is in. */
  close(): void;
}

export type Connect = (request: StreamRequest, events: ConnectionEvents) => Connection;

/** The error for a status of 401 or 403; undefined for any other. */
export function denial(subgraph: string, status: number): GraphQLFormattedError[] | undefined {
  if (status !== 401 && status !== 403) return undefined;
  const code = status === 401 ? 'UNAUTHENTICATED' : 'FORBIDDEN';
  const message = `The subgraph "${subgraph}" refused the subscription.`;
  return [{ message, extensions: { code } }];
}
