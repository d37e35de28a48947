import type { RequestContext } from '../../core/context.js';
import type { SubgraphOperation } from '../../core/query-plan.js';
import { uncacheable } from '../cache-control.js';
import { headerRecord, type HeaderList } from '../header-rules.js';
import { parseJson, readReply } from '../reply.js';
import { Subscription } from '../streams/subscription.js';
import type { EventSink, Subgraph, SubgraphCall, SubgraphReply } from '../subgraph.js';
import type { Endpoint } from './endpoint.js';
import { HttpCall, type HttpRequest } from './http-call.js';
import { requestBody } from './request-body.js';

/** A GraphQL service, called by POST. */
export class HttpSubgraph implements Subgraph {
  readonly #path: string;
  readonly #headers: HeaderList;

  constructor(private readonly endpoint: Endpoint) {
    this.#path = endpoint.url.pathname + endpoint.url.search;
    this.#headers = endpoint.fixedHeaders({
      'content-type': 'application/json',
      accept: 'application/json, application/graphql-response+json',
    });
  }

  fetch(call: SubgraphCall, context: RequestContext): Promise<SubgraphReply> {
    const { endpoint } = this;
    const request: HttpRequest = {
      method: 'POST',
      path: this.#path,
      headers: endpoint.upstream.headers.forCall(this.#headers, context, call.headers),
      body: requestBody(call),
      isQuery: call.operation.kind === 'query',
    };
    return new GraphQLCall(endpoint, request, context, call.operation).run();
  }

  subscribe(call: SubgraphCall, context: RequestContext, sink: EventSink): () => void {
    const { endpoint } = this;
    const headers = endpoint.upstream.headers.forCall(
      endpoint.fixedHeaders({}),
      context,
      call.headers,
    );
    const request = {
      endpoint,
      headers: headerRecord(headers),
      body: requestBody(call),
      exactNumbers: call.operation.exactNumbers,
    };
    const subscription = new Subscription(request, context.id, sink);
    return () => subscription.close();
  }

  credentials(context: RequestContext): string {
    return this.endpoint.upstream.headers.credentials(context);
  }
}

class GraphQLCall extends HttpCall<SubgraphReply> {
  constructor(
    endpoint: Endpoint,
    request: HttpRequest,
    context: RequestContext,
    private readonly operation: SubgraphOperation,
  ) {
    super(endpoint, request, context);
  }

  protected read(status: number, body: Buffer): SubgraphReply | undefined {
    const reply = readReply(parseJson(body, this.operation.exactNumbers));
    if (reply?.errors || status >= 400 || !this.isQuery) this.context.cachePolicy = uncacheable;
    return reply;
  }

  protected describe(): string {
    const { origin, pathname } = this.endpoint.url;
    return `POST ${origin}${pathname}`;
  }
}
