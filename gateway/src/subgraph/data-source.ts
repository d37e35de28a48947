import type { GraphQLDataSource } from '@apollo/gateway';
// The enum is not in the package's index. This file holds nothing else.
import { GraphQLDataSourceRequestKind } from '@apollo/gateway/dist/datasources/types.js';
import type { GatewayGraphQLResponse } from '@apollo/server-gateway-interface';
import { GraphQLError } from 'graphql';
import type { RequestContext } from '../core/context.js';
import { messageOf } from '../core/errors.js';
import { isObject, type JsonObject } from '../core/json.js';
import { parsePlainJson } from '../core/plain-json.js';
import { headerRecord } from './header-rules.js';
import { isOutage } from './http/http-call.js';
import { copyData, readReply } from './reply.js';
import { Call } from './resilience/call.js';
import type { EventSink, Subgraph, SubgraphCall, SubgraphReply } from './subgraph.js';
import type { Upstream } from './upstream.js';

/** What an app's `buildService` returned, called as `ApolloGateway` calls it. */
export class DataSourceSubgraph implements Subgraph {
  constructor(
    private readonly upstream: Upstream,
    private readonly source: GraphQLDataSource,
  ) {}

  fetch(call: SubgraphCall, context: RequestContext): Promise<SubgraphReply> {
    const isQuery = call.operation.kind === 'query';
    const process = () => this.#process(call, context);
    return new DataSourceCall(this.upstream, context, isQuery, process).run();
  }

  subscribe(_call: SubgraphCall, _context: RequestContext, sink: EventSink): () => void {
    queueMicrotask(() => sink.end([{ message: 'A data source cannot carry a subscription.' }]));
    return () => undefined;
  }

  /** A data source may send anything that it finds in the request, so no two are equal. */
  credentials(context: RequestContext): string {
    return context.id;
  }

  /** The request is made anew for each attempt, because `willSendRequest` changes it. */
  async #process(call: SubgraphCall, context: RequestContext): Promise<GatewayGraphQLResponse> {
    const { apollo } = context;
    if (!apollo) throw new Error('A data source can be called only from inside Apollo Server.');
    const rules = this.upstream.headers;
    if (context.caller || rules.forwardsAny(context)) {
      apollo.overallCachePolicy.restrict({ scope: 'PRIVATE' });
    }
    const headers = headerRecord(rules.forCall(rules.fixed({}), context, call.headers));
    return this.source.process({
      kind: GraphQLDataSourceRequestKind.INCOMING_OPERATION,
      request: {
        query: call.operation.text,
        variables: parsePlainJson(call.variablesJson) as JsonObject,
        operationName: call.operation.name,
        http: { method: 'POST', url: '', headers: new Headers(headers) },
      },
      incomingRequestContext: apollo,
      context: apollo.context,
      pathInIncomingRequest: call.path ? [...call.path] : [],
    });
  }
}

class DataSourceCall extends Call<SubgraphReply> {
  constructor(
    upstream: Upstream,
    context: RequestContext,
    isQuery: boolean,
    private readonly process: () => Promise<GatewayGraphQLResponse>,
  ) {
    super(upstream, context, isQuery);
  }

  protected attempt(): void {
    this.process()
      .then((response) => this.#receive(response))
      .catch((error: unknown) => this.#recover(error));
  }

  protected abandon(): void {
    // `process` takes no signal: it runs on, and its result is ignored.
  }

  /** The cache policy is left to the data source, which sets Apollo Server's own. */
  #receive(response: GatewayGraphQLResponse): void {
    if (this.settled) return;
    const { upstream } = this;
    upstream.breaker.answered();
    const errors = response.errors?.map((error) => (error instanceof Error ? carry(error) : error));
    const reply = readReply({ data: copyData(response.data), errors });
    if (!reply) return this.fail(upstream.badResponse('The data source gave no data or errors.'));
    upstream.headers.returnHeaders((name) => headerValues(response, name), this.context);
    this.succeed(reply);
  }

  /** The app's own errors reach the client, as with `ApolloGateway`, and the breaker does not count them. */
  #recover(error: unknown): void {
    if (this.settled) return;
    const { upstream } = this;
    const { type, extensions } = isObject(error) ? error : {};
    if (type === 'system' || isLostConnection(error) || isOutage(statusIn(extensions))) {
      if (!this.retry()) this.unreachable(upstream.unavailable(messageOf(error)));
    } else if (type === 'invalid-json') this.fail(upstream.badResponse('The body is not JSON.'));
    else {
      const thrown = error instanceof Error ? error : new Error(messageOf(error));
      this.fail(carry(thrown, { code: 'INTERNAL_SERVER_ERROR' }));
    }
  }
}

/**
 * The executor keeps an error's message and extensions, so the error itself travels in those.
 * `WeftGateway` takes it out again, for the app's `formatError` and plugins.
 */
function carry(error: Error, defaults: JsonObject = {}): GraphQLError {
  const own = 'extensions' in error && isObject(error.extensions) ? error.extensions : {};
  const path = error instanceof GraphQLError ? error.path : undefined;
  const extensions = { ...defaults, ...own, originalError: error };
  return new GraphQLError(error.message, { path, extensions });
}

/** make-fetch-happen puts the code on its error; the built-in `fetch` puts it on the cause. */
function isLostConnection(error: unknown): boolean {
  if (!isObject(error)) return false;
  const { code } = isObject(error.cause) ? error.cause : error;
  return /^(ECONNREFUSED|ECONNRESET|EPIPE|ENOTFOUND|UND_ERR_SOCKET)$/.test(String(code));
}

/** Where `RemoteGraphQLDataSource` notes the status of a reply that is not 2xx. */
function statusIn(extensions: unknown): number {
  const response = isObject(extensions) ? extensions.response : undefined;
  return isObject(response) ? Number(response.status) : 0;
}

/** `get` joins cookies with commas, which a cookie may hold too. */
function headerValues({ http }: GatewayGraphQLResponse, name: string): readonly string[] {
  const joined = http?.headers.get(name);
  if (joined == null) return [];
  return name === 'set-cookie' ? joined.split(/,\s*(?=[^\s;,=]+=)/) : [joined];
}
