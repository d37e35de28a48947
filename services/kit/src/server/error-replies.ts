import type { ErrorRequestHandler } from 'express';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Log } from '../context.js';
import { clientError } from '../errors.js';

const statuses: Record<string, number> = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  SERVICE_UNAVAILABLE: 503,
};

function hide(error: unknown, log: Log): GraphQLError {
  log(error instanceof Error ? (error.stack ?? error.message) : String(error));
  return clientError('INTERNAL_SERVER_ERROR', 'Something went wrong in the service.');
}

/** A resolver's unforeseen error may quote SQL or data, so it is logged and replaced. */
export function publicError(
  formatted: GraphQLFormattedError,
  error: unknown,
  log: Log,
): GraphQLFormattedError {
  const cause = error instanceof GraphQLError && error.path ? error.originalError : undefined;
  if (!cause || cause instanceof GraphQLError) return formatted;
  return { ...formatted, ...hide(cause, log).toJSON() };
}

function describe(error: unknown, log: Log): [number, GraphQLError] {
  if (error instanceof GraphQLError) return [statuses[String(error.extensions.code)] ?? 500, error];
  // Express marks a body or a path that it cannot read with a 4xx status.
  if (error instanceof Error && 'status' in error && Number(error.status) < 500) {
    const message = `The request cannot be read: ${error.message}.`;
    return [Number(error.status), clientError('BAD_REQUEST', message)];
  }
  return [500, hide(error, log)];
}

/** Answers an error on any route in the shape of a GraphQL response. */
export function replyWithError(log: Log): ErrorRequestHandler {
  return (thrown: unknown, _request, response, _next) => {
    const [status, error] = describe(thrown, log);
    response.status(status).json({ errors: [error] });
  };
}
