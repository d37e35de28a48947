import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { RequestContext } from '../../core/context.js';
import type { RequestError } from '../../core/errors.js';
import type { EncodedResult } from '../../execute/result.js';
import type { PreparedRequest } from '../../request/pipeline.js';
import { cacheControlHeader } from '../../subgraph/cache-control.js';
import type { Accepted } from './accept.js';

/** One HTTP request's way back to its client. */
export interface Reply {
  readonly response: ServerResponse;
  readonly context: RequestContext;
  readonly accepted: Accepted;
  /** Milliseconds that the client has to read what it is sent. */
  readonly clientTimeout: number;
}

export function sendResult(reply: Reply, request: PreparedRequest, result: EncodedResult): void {
  const { cachePolicy, caller } = reply.context;
  const headers = headersFor(reply, contentType(reply.accepted));
  if (cachePolicy && cachePolicy.maxAge > 0 && result.errorCount === 0) {
    const isPrivate = cachePolicy.isPrivate || request.isProtected || caller !== undefined;
    headers['cache-control'] = cacheControlHeader({ maxAge: cachePolicy.maxAge, isPrivate });
  }
  send(reply, 200, headers, result.body);
}

export function sendRefusal(reply: Reply, { errors, status, headers }: RequestError): void {
  const invalid = reply.accepted.json === 'application/json' ? 200 : 400;
  const all = { ...headersFor(reply, contentType(reply.accepted)), ...headers };
  send(
    reply,
    status === 'invalid' ? invalid : status,
    all,
    Buffer.from(JSON.stringify({ errors })),
  );
}

/** What every response carries, with the headers that subgraphs have returned so far. */
export function headersFor({ response, context }: Reply, type: string): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = {
    'content-type': type,
    'cache-control': 'no-store',
    'x-request-id': context.id,
  };
  for (const [name, values] of context.returnedHeaders ?? []) {
    // CORS may have set Vary already.
    const own = response.getHeader(name);
    headers[name] = name === 'vary' && own ? [String(own), ...values].join(', ') : values;
  }
  return headers;
}

function contentType({ json }: Accepted): string {
  return json === 'application/graphql-response+json'
    ? 'application/graphql-response+json; charset=utf-8'
    : 'application/json; charset=utf-8';
}

function send(reply: Reply, status: number, headers: OutgoingHttpHeaders, body: Buffer): void {
  headers['content-length'] = body.length;
  reply.response.writeHead(status, headers).end(body);
  limitReadingTime(reply);
}

/** For a response that has ended. Most are taken by the kernel at once, and need no timer. */
export function limitReadingTime({ response, clientTimeout }: Reply): void {
  if (response.writableLength === 0 || response.destroyed) return;
  const timer = setTimeout(() => response.destroy(), clientTimeout);
  response.once('close', () => clearTimeout(timer));
}
