// What clients send under graphql-transport-ws.
import type { Headers } from '../../core/context.js';
import { isObject, parseExactJson } from '../../core/json.js';

export type ClientMessage =
  | { readonly type: 'connection_init'; readonly headers: Headers }
  | { readonly type: 'ping' | 'pong' }
  | { readonly type: 'subscribe'; readonly id: string; readonly payload: unknown }
  | { readonly type: 'complete'; readonly id: string };

/** A breach of the protocol, which closes the socket with `code`. */
export class ProtocolError extends Error {
  constructor(
    readonly code: number,
    reason: string,
  ) {
    super(reason);
  }
}

export function readMessage(text: string): ClientMessage {
  const message = parseOrUndefined(text);
  if (!isObject(message)) throw new ProtocolError(4400, 'A message must be a JSON object');
  const { type, id, payload } = message;
  if (type === 'connection_init') return { type, headers: headersIn(payload) };
  if (type === 'ping' || type === 'pong') return { type };
  if (type !== 'subscribe' && type !== 'complete') {
    throw new ProtocolError(4400, 'Unknown message type');
  }
  if (typeof id !== 'string' || id === '') throw new ProtocolError(4400, 'The message needs an id');
  return { type, id, payload };
}

function parseOrUndefined(text: string): unknown {
  try {
    return parseExactJson(text);
  } catch {
    return undefined;
  }
}

/** Browsers cannot set headers on a WebSocket. Any other key could forge one that a proxy sets. */
const payloadHeaders = new Set([
  'authorization',
  'apollographql-client-name',
  'apollographql-client-version',
]);

function headersIn(payload: unknown): Headers {
  const headers: Record<string, string> = {};
  for (const [key, value] of Object.entries(isObject(payload) ? payload : {})) {
    const name = key.toLowerCase();
    if (!payloadHeaders.has(name) || value == null) continue;
    if (typeof value !== 'string' || !/^[\t\x20-\x7e\x80-\xff]{0,16384}$/.test(value)) {
      throw new ProtocolError(4400, `The value of ${name} is not fit for a header`);
    }
    headers[name] = value;
  }
  return headers;
}
