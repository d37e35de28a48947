import type { GraphQLSchema } from 'graphql';
import type { RequestContext } from '../../core/context.js';
import { isObject, parseExactJson, stringifyJson } from '../../core/json.js';
import type { SubgraphOperation } from '../../core/query-plan.js';
import type { Supergraph } from '../../core/supergraph.js';
import { mappedService } from '../mapping/mapped-service.js';
import type { EventSink, Subgraph, SubgraphCall, SubgraphReply } from '../subgraph.js';
import type { Upstream } from '../upstream.js';
import { batchesOf } from './batches.js';
import { EntityQuery } from './entity-query.js';
import { entitiesReply } from './lookup-reply.js';
import { lookupRequest } from './lookup-request.js';
import { readLookups, type Lookup } from './read-lookups.js';

/** Lets a service that has no `_entities` be joined to, through its ordinary root fields. */
export async function withLookups(
  inner: Subgraph,
  supergraph: Supergraph,
  upstream: Upstream,
): Promise<Subgraph> {
  const service = await mappedService(supergraph, upstream);
  return new LookupSubgraph(inner, upstream, service.schema, readLookups(service));
}

class LookupSubgraph implements Subgraph {
  readonly #queries = new WeakMap<SubgraphOperation, EntityQuery | undefined>();

  constructor(
    private readonly inner: Subgraph,
    private readonly upstream: Upstream,
    private readonly schema: GraphQLSchema,
    private readonly lookups: ReadonlyMap<string, Lookup>,
  ) {}

  fetch(call: SubgraphCall, context: RequestContext): Promise<SubgraphReply> {
    const { operation } = call;
    if (!this.#queries.has(operation))
      this.#queries.set(operation, EntityQuery.read(operation.text));
    const query = this.#queries.get(operation);
    return query ? this.#lookUp(query, call, context) : this.inner.fetch(call, context);
  }

  subscribe(call: SubgraphCall, context: RequestContext, sink: EventSink): () => void {
    return this.inner.subscribe(call, context, sink);
  }

  credentials(context: RequestContext): string {
    return this.inner.credentials(context);
  }

  async #lookUp(
    query: EntityQuery,
    call: SubgraphCall,
    context: RequestContext,
  ): Promise<SubgraphReply> {
    const given = parseExactJson(call.variablesJson);
    const { [query.variable]: representations, ...others } = isObject(given) ? given : {};
    const batches = batchesOf([representations].flat().filter(isObject), this.lookups);
    const { definitions, selections, variables } = lookupRequest(query, batches, this.schema);
    const { name } = call.operation;
    const text = `query ${name ?? ''}(${definitions}) ${selections}`;
    // The keys that come back may be of a custom scalar, whatever the plan selects.
    const operation: SubgraphOperation = { kind: 'query', name, text, exactNumbers: true };
    const variablesJson = stringifyJson({ ...others, ...variables });
    const reply = await this.inner.fetch({ ...call, operation, variablesJson }, context);
    const entities = entitiesReply(reply, batches, query.prefix);
    if (entities) return entities;
    const failure = this.upstream.badResponse("A lookup's result is not of its field's type.");
    this.upstream.report(failure, context.id);
    throw failure;
  }
}
