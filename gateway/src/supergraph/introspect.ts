// Reads the schema at a `subgraph_url`.
import { getIntrospectionQuery } from 'graphql';
import { displayName, FetchError, fetchText } from '../config/fetch-text.js';
import type { SchemaEndpoint } from '../config/supergraph-file.js';
import { valueAt } from '../config/tree.js';
import { messageOf } from '../core/errors.js';
import { isObject, type JsonObject } from '../core/json.js';
import { plainServiceSdl } from './plain-service.js';

type Ask = (query: string) => Promise<JsonObject>;

/** Older servers know nothing of deprecated arguments or `@specifiedBy`. */
const introspectionQueries = [
  getIntrospectionQuery({ specifiedByUrl: true, inputValueDeprecation: true }),
  getIntrospectionQuery(),
];

export async function fetchSchema(
  name: string,
  endpoint: SchemaEndpoint,
  signal?: AbortSignal,
): Promise<string> {
  try {
    return await askForSchema((query) => post(endpoint, query, signal));
  } catch (error) {
    const prefix =
      error instanceof FetchError ? '' : `Cannot read ${displayName(endpoint.subgraphUrl)}: `;
    throw new FetchError(`Subgraph "${name}": ${prefix}${messageOf(error)}`);
  }
}

async function askForSchema(ask: Ask): Promise<string> {
  const federated = await ask('query SubgraphIntrospectQuery { _service { sdl } }');
  const sdl = valueAt(federated, ['data', '_service', 'sdl']);
  if (typeof sdl === 'string') return sdl;

  let plain: JsonObject = {};
  for (const query of introspectionQueries) {
    plain = await ask(query);
    if (!isObject(valueAt(plain, ['data', '__schema']))) continue;
    const plainSdl = plainServiceSdl(plain.data);
    if (plainSdl !== undefined) return plainSdl;
    throw new Error(`_service gave no schema (${firstError(federated)})`);
  }
  throw new Error(
    `it answers neither _service (${firstError(federated)}) nor introspection ` +
      `(${firstError(plain)}). Check introspection_headers, or give its schema as a file.`,
  );
}

async function post(endpoint: SchemaEndpoint, query: string, signal?: AbortSignal) {
  const { status, text } = await fetchText(endpoint.subgraphUrl, {
    headers: {
      'content-type': 'application/json',
      accept: 'application/graphql-response+json, application/json',
      ...endpoint.headers,
    },
    body: JSON.stringify({ query }),
    signal,
  });
  const reply = parseJson(text);
  if (isObject(reply) && (reply.data || reply.errors)) return reply;
  throw new Error(`HTTP ${status}, with no GraphQL response`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function firstError(reply: JsonObject): string {
  const message = valueAt(reply, ['errors', 0, 'message']);
  return typeof message === 'string' ? message.slice(0, 200) : 'no data';
}
