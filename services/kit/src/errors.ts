import { GraphQLError } from 'graphql';

/** Why a service cannot start, in one line that says what to do. Shown with no stack trace. */
export class StartError extends Error {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause ? `${error.message}: ${messageOf(error.cause)}` : error.message;
}

/** The `code` of a system error, or the SQLSTATE of a database error. */
export function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined;
}

/** An error that the client may read. Any other kind is logged, and hidden from it. */
export function clientError(code: string, message: string, details?: object): GraphQLError {
  return new GraphQLError(message, { extensions: { code, ...details } });
}

export function badInput(field: string, problem: string): GraphQLError {
  return clientError('BAD_USER_INPUT', `${field} ${problem}.`, { field });
}

export function notFound(thing: string): GraphQLError {
  return clientError('NOT_FOUND', `There is no such ${thing}.`);
}

export function unauthenticated(message: string): GraphQLError {
  return clientError('UNAUTHENTICATED', message);
}

export function forbidden(message: string): GraphQLError {
  return clientError('FORBIDDEN', message);
}

export function unavailable(what: string): GraphQLError {
  return clientError('SERVICE_UNAVAILABLE', `${what} is unavailable. Try again shortly.`);
}
