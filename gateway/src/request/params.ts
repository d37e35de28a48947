import type { RequestParams } from '../core/context.js';
import { messageOf, refusal, type RequestError } from '../core/errors.js';
import { isObject, parseExactJson, type JsonObject } from '../core/json.js';

export function badRequest(message: string): RequestError {
  return refusal('BAD_REQUEST', message, 400);
}

/** `what` names the text in the error. */
export function parseRequestJson(text: string, what: string): unknown {
  try {
    return parseExactJson(text);
  } catch (error) {
    throw badRequest(`${what} is not valid JSON: ${messageOf(error)}`);
  }
}

/** Null stands for an absent parameter. */
export function readParams(body: unknown): RequestParams {
  if (Array.isArray(body)) throw badRequest('Batched requests are not supported: send one object.');
  if (!isObject(body)) throw badRequest('The request must be a JSON object.');
  return {
    query: optionalText(body.query, 'query'),
    operationName: optionalText(body.operationName, 'operationName') || undefined,
    variables: optionalObject(body.variables, 'variables'),
    extensions: optionalObject(body.extensions, 'extensions'),
  };
}

function optionalText(value: unknown, name: string): string | undefined {
  if (value == null || typeof value === 'string') return value ?? undefined;
  throw badRequest(`"${name}" must be a string.`);
}

function optionalObject(value: unknown, name: string): JsonObject | undefined {
  if (value == null || isObject(value)) return value ?? undefined;
  throw badRequest(`"${name}" must be an object.`);
}
