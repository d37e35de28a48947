import type { RequestContext } from '../../core/context.js';
import type { Endpoint } from '../http/endpoint.js';
import { HttpCall, type HttpRequest } from '../http/http-call.js';
import { parseJson } from '../reply.js';
import type { Action } from './read-actions.js';

/** A query's 404. */
export const notFound = Symbol('not found');
/** A success with no body. */
export const noContent = Symbol('no content');

/** Resolves to the reply's JSON, `notFound` or `noContent`. */
export class RestCall extends HttpCall<unknown> {
  constructor(
    endpoint: Endpoint,
    request: HttpRequest,
    context: RequestContext,
    private readonly action: Action,
  ) {
    super(endpoint, request, context);
  }

  protected read(status: number, body: Buffer): unknown {
    if (status === 404 && this.isQuery) return notFound;
    if (status >= 400) return undefined;
    if (status === 204 || (body.length === 0 && !this.isQuery)) return noContent;
    return parseJson(body, true);
  }

  protected describe(): string {
    return `${this.action.description} at ${this.endpoint.url.origin}`;
  }
}
