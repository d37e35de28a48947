import { createHash } from 'node:crypto';
import type { Config } from '../config/schema.js';
import type { RequestParams } from '../core/context.js';
import { refusal } from '../core/errors.js';
import { isObject, type JsonObject } from '../core/json.js';
import { QueryStore } from '../state/query-store.js';
import type { SharedState } from '../state/shared.js';
import { loadTrustedDocuments, type TrustedDocuments } from './trusted-documents.js';

export interface PersistedQueries {
  /** The text of the request's document. */
  resolve(params: RequestParams): string | Promise<string>;
}

/** The same request succeeds once the query is known, so no cache may keep the refusal. */
const uncached = { 'cache-control': 'private, no-cache, must-revalidate' };

export async function createPersistedQueries(
  config: Config,
  state: SharedState,
): Promise<PersistedQueries> {
  const settings = config.trustedDocuments;
  const trusted = settings && (await loadTrustedDocuments(settings.manifest, config.limits));
  if (trusted && settings.only) return { resolve: (params) => resolveTrusted(params, trusted) };
  const store = new QueryStore(state);
  return {
    resolve({ query, extensions }) {
      const hash = hashIn(extensions);
      if (hash === undefined) return required(query);
      const listed = trusted?.byId(hash);
      if (query === undefined) return listed ?? store.known(hash) ?? find(hash, store);
      return listed === undefined ? register(hash, query, store) : query;
    },
  };
}

function resolveTrusted({ query, extensions }: RequestParams, trusted: TrustedDocuments): string {
  const id = hashIn(extensions);
  const text =
    id !== undefined && query === undefined ? trusted.byId(id) : trusted.byText(required(query));
  if (text !== undefined) return text;
  const message = 'This API runs only its trusted documents, and this is not one of them.';
  throw refusal('PERSISTED_QUERY_NOT_IN_LIST', message, 400, uncached);
}

async function find(hash: string, store: QueryStore): Promise<string> {
  const query = /^[\da-f]{64}$/.test(hash) ? await store.find(hash) : undefined;
  if (query !== undefined) return query;
  // Apollo's clients look for this message, and then send the text.
  throw refusal('PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound', 200, uncached);
}

async function register(hash: string, query: string, store: QueryStore): Promise<string> {
  if (createHash('sha256').update(query).digest('hex') !== hash) {
    throw refusal('BAD_REQUEST', 'The sha256Hash is not the hash of the query.', 400);
  }
  await store.add(hash, query);
  return query;
}

function hashIn(extensions: JsonObject | undefined): string | undefined {
  const persisted = extensions?.persistedQuery;
  if (persisted == null) return undefined;
  if (isObject(persisted) && persisted.version === 1 && typeof persisted.sha256Hash === 'string') {
    return persisted.sha256Hash;
  }
  throw refusal('BAD_REQUEST', 'persistedQuery needs "version": 1 and a "sha256Hash".', 400);
}

function required(query: string | undefined): string {
  if (query !== undefined) return query;
  throw refusal('BAD_REQUEST', 'The request has neither a query nor a persistedQuery.', 400);
}
