import type { GraphQLError } from 'graphql';
import { RequestError } from '../core/errors.js';

/** graphql-js reads the whole text to place each error, and may quote all of a value in it. */
export const maxErrors = 10;
const maxMessageLength = 1000;

type Code = 'GRAPHQL_PARSE_FAILED' | 'GRAPHQL_VALIDATION_FAILED' | 'BAD_USER_INPUT';

/** A document or variables that graphql-js refused, under Apollo Server's code for the step. */
export function invalidRequest(code: Code, errors: readonly GraphQLError[]): RequestError {
  const formatted = errors.map((error) => ({
    ...error.toJSON(),
    message: abridged(error.message),
    extensions: { ...error.extensions, code },
  }));
  return new RequestError(formatted, 'invalid');
}

/** The cause is at the end of a message, after the value that it quotes. */
function abridged(message: string): string {
  if (message.length <= maxMessageLength) return message;
  return `${message.slice(0, maxMessageLength / 2)} … ${message.slice(-maxMessageLength / 2)}`;
}
