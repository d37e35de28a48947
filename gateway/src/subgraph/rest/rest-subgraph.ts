import { execute, getNamedType, parse } from 'graphql';
import type {
  DocumentNode,
  GraphQLError,
  GraphQLFieldResolver,
  GraphQLFormattedError,
  GraphQLTypeResolver,
} from 'graphql';
import type { RequestContext } from '../../core/context.js';
import { SubgraphFailure } from '../../core/errors.js';
import { isObject, parseExactJson, type JsonObject } from '../../core/json.js';
import type { SubgraphOperation } from '../../core/query-plan.js';
import type { Supergraph } from '../../core/supergraph.js';
import { uncacheable } from '../cache-control.js';
import type { HeaderList } from '../header-rules.js';
import type { Endpoint } from '../http/endpoint.js';
import { mappedService, valueAt, type MappedService } from '../mapping/mapped-service.js';
import { copyData } from '../reply.js';
import { shareRead } from '../shared-reads.js';
import type { Subgraph, SubgraphCall, SubgraphReply } from '../subgraph.js';
import { actionRequest } from './action-request.js';
import { keepLiteralsExact } from './exact-literals.js';
import { UnusableValue } from './path-template.js';
import { readActions, type Action } from './read-actions.js';
import { noContent, notFound, RestCall } from './rest-call.js';
import { conform, readProperty } from './shape.js';
import { Turns } from './turns.js';

/** One request with a long list must not take all of a service's `concurrency`. */
const callsPerRequest = 16;

/** One fetch, whose calls share its timeout. */
interface Run {
  readonly context: RequestContext;
  readonly headers: SubgraphCall['headers'];
  readonly deadline: number;
}

export async function restSubgraph(supergraph: Supergraph, endpoint: Endpoint): Promise<Subgraph> {
  return new RestSubgraph(await mappedService(supergraph, endpoint.upstream), endpoint);
}

/** Runs a fetch here, with graphql-js, on a schema whose resolvers are the configured HTTP calls. */
class RestSubgraph implements Subgraph {
  readonly #actions: ReadonlyMap<string, Action>;
  readonly #headers: Readonly<Record<'withBody' | 'withoutBody', HeaderList>>;
  readonly #documents = new WeakMap<SubgraphOperation, DocumentNode>();
  readonly #turns = new WeakMap<RequestContext, Turns>();

  constructor(
    private readonly service: MappedService,
    private readonly endpoint: Endpoint,
  ) {
    this.#actions = readActions(service);
    keepLiteralsExact(service.schema);
    const accept = 'application/json';
    this.#headers = {
      withBody: endpoint.fixedHeaders({ accept, 'content-type': 'application/json' }),
      withoutBody: endpoint.fixedHeaders({ accept }),
    };
  }

  async fetch(call: SubgraphCall, context: RequestContext): Promise<SubgraphReply> {
    const { schema, upstream } = this.service;
    const document =
      this.#documents.get(call.operation) ?? parse(call.operation.text, { noLocation: true });
    this.#documents.set(call.operation, document);
    const variables = parseExactJson(call.variablesJson);
    const deadline = performance.now() + upstream.settings.timeout;
    const result = await execute({
      schema,
      document,
      variableValues: isObject(variables) ? variables : {},
      contextValue: { context, headers: call.headers, deadline } satisfies Run,
      fieldResolver: this.#resolve,
      typeResolver: resolveType,
    });
    if (result.errors || call.operation.kind !== 'query') context.cachePolicy = uncacheable;
    const data = copyData(result.data);
    const errors = result.errors?.map((error) => this.#format(error, context));
    return { data: isObject(data) ? data : null, errors };
  }

  subscribe(): never {
    throw new Error('A REST service with a subscription field is refused at start.');
  }

  credentials(context: RequestContext): string {
    return this.service.upstream.headers.credentials(context);
  }

  readonly #resolve: GraphQLFieldResolver<unknown, Run, JsonObject> = (parent, args, run, info) => {
    if (info.fieldName === '_entities') return args.representations;
    const action = this.#actions.get(`${info.parentType.name}.${info.fieldName}`);
    if (!action) return readProperty(parent, info, this.service.keys);
    return this.#call(action, { args, this: parent }, run).then((reply) => {
      if (reply === notFound) return null;
      if (reply === noContent) return getNamedType(info.returnType).name === 'Boolean' || null;
      return conform(select(reply, action.select), info.returnType);
    });
  };

  #call(action: Action, values: { args: JsonObject; this: unknown }, run: Run): Promise<unknown> {
    const { endpoint } = this;
    const { upstream } = endpoint;
    const { method, isQuery } = action;
    const { context } = run;
    const { path, body } = actionRequest(action, endpoint.url, values);
    const send = () => {
      const fixed = body === undefined ? this.#headers.withoutBody : this.#headers.withBody;
      const headers = upstream.headers.forCall(fixed, context, run.headers);
      const request = { method, path, headers, body, isQuery };
      return new RestCall(endpoint, request, context, action).run(run.deadline);
    };
    if (!isQuery) return send();
    const key = JSON.stringify([upstream.name, method, path, body]);
    return shareRead(context, key, () => this.#turnsOf(context).take(send));
  }

  #turnsOf(context: RequestContext): Turns {
    const { concurrency } = this.service.upstream.settings;
    const turns = this.#turns.get(context) ?? new Turns(Math.min(callsPerRequest, concurrency));
    this.#turns.set(context, turns);
    return turns;
  }

  /** graphql-js's own complaints quote the value at fault, so they are for `--dev` alone. */
  #format(error: GraphQLError, context: RequestContext): GraphQLFormattedError {
    const { upstream } = this.service;
    const { originalError: cause, path } = error;
    if (!path || cause instanceof UnusableValue) return error.toJSON();
    if (cause instanceof SubgraphFailure) return { ...upstream.errorFor(cause), path };
    const reason = upstream.options.dev ? ` ${error.message}` : '';
    const failure = upstream.badResponse(
      `The reply does not fit the field at ${path.join('.')}.${reason}`,
    );
    upstream.report(failure, context.id);
    return { ...upstream.errorFor(failure), path };
  }
}

const resolveType: GraphQLTypeResolver<unknown, Run> = (value, _run, { schema }, type) => {
  const name = valueAt(value, ['__typename']);
  if (typeof name === 'string') return name;
  const [only, another] = schema.getPossibleTypes(type);
  return another ? undefined : only?.name;
};

function select(reply: unknown, path: readonly string[]): unknown {
  return path.reduce((value, step) => {
    if (value === null) return null;
    const isIndex = Array.isArray(value) && /^\d+$/.test(step);
    const next: unknown = isIndex ? (value[Number(step)] ?? null) : valueAt(value, [step]);
    if (next === undefined) throw new Error(`It has no "${path.join('.')}".`);
    return next;
  }, reply);
}
