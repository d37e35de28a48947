import type { GraphQLFormattedError } from 'graphql';
import { isObject, parseExactJson, setOwn, type JsonObject } from '../core/json.js';
import { parsePlainJson } from '../core/plain-json.js';
import { parseInPieces } from './http/json-pieces.js';
import type { SubgraphReply } from './subgraph.js';

/** Undefined for text that is not JSON. */
export function parseJson(text: string | Buffer, exactNumbers: boolean): unknown {
  const parse = exactNumbers ? parseExactJson : parsePlainJson;
  try {
    return typeof text === 'string' ? parse(text) : parseInPieces(text, parse);
  } catch {
    return undefined;
  }
}

/** Undefined for a value that is no GraphQL response: one has data, or says why it has none. */
export function readReply(value: unknown): SubgraphReply | undefined {
  if (!isObject(value)) return undefined;
  const { data } = value;
  if (data != null && !isObject(data)) return undefined;
  if (value.errors == null) return data ? { data, errors: undefined } : undefined;
  const errors = readErrors(value.errors);
  if (errors?.length) return { data, errors };
  return errors && data ? { data, errors: undefined } : undefined;
}

export function readErrors(value: unknown): GraphQLFormattedError[] | undefined {
  if (!Array.isArray(value)) return undefined;
  const errors = value.map(readError);
  return errors.every((error) => error !== undefined) ? errors : undefined;
}

/** `locations` is dropped: it points into a document that the client never saw. */
function readError(value: unknown): GraphQLFormattedError | undefined {
  if (!isObject(value) || typeof value.message !== 'string') return undefined;
  const { message, path, extensions } = value;
  return {
    message,
    ...(Array.isArray(path) && path.every(isPathSegment) && { path }),
    ...(isObject(extensions) && { extensions }),
  };
}

function isPathSegment(segment: unknown): segment is string | number {
  return typeof segment === 'string' || Number.isInteger(segment);
}

/** The executor changes a reply; one made in this process may be cached, frozen or shared. */
export function copyData(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyData);
  if (!isObject(value)) return value;
  if (typeof value.toJSON === 'function') return copyData(value.toJSON());
  const result: JsonObject = {};
  for (const key of Object.keys(value)) setOwn(result, key, copyData(value[key]));
  return result;
}
