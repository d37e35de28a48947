import { Cancellation } from '../../core/cancellation.js';
import type { RequestContext } from '../../core/context.js';
import { isObject, stringifyJson, type JsonObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import type { Subgraph } from '../subgraph.js';
import { hasFields, valuesAt } from './keys.js';
import { sampleQueries, subgraphsWithData, type SampleQuery } from './sample-queries.js';

/** Undefined for a type that no real subgraph adds to; empty where none could be listed. */
export type Sample = readonly JsonObject[] | undefined;

/** Finds entities that the real subgraphs know, so that a mock's references to them resolve. */
export class RealEntities {
  readonly #samples = new Map<string, Promise<Sample>>();

  constructor(
    private readonly supergraph: Supergraph,
    private readonly mock: string,
    private readonly real: ReadonlyMap<string, Subgraph>,
  ) {}

  /** A sample is kept, so that answers stay the same. An empty one is taken again next time. */
  async sample(typeName: string, context: RequestContext): Promise<Sample> {
    const taking = this.#samples.get(typeName) ?? this.#take(typeName, context);
    this.#samples.set(typeName, taking);
    const sample = await taking;
    if (sample?.length === 0) this.#samples.delete(typeName);
    return sample;
  }

  async #take(typeName: string, context: RequestContext): Promise<Sample> {
    const { supergraph, mock } = this;
    const type = supergraph.fullSchema.getType(typeName);
    if (!hasFields(type)) return undefined;
    const subgraphs = subgraphsWithData(supergraph, type, this.real.keys());
    for (const subgraph of subgraphs) {
      for (const query of sampleQueries(supergraph, type, { subgraph, mock })) {
        const entities = await this.#run(query, context);
        if (entities.length > 0) return entities;
      }
    }
    return subgraphs.length > 0 ? [] : undefined;
  }

  async #run(
    { subgraph, text, path }: SampleQuery,
    context: RequestContext,
  ): Promise<JsonObject[]> {
    const operation = { kind: 'query', text, name: 'MockSample', exactNumbers: true } as const;
    // All clients see the sample, so it is taken with no client's credentials.
    const anonymous = {
      ...context,
      headers: {},
      caller: undefined,
      cancellation: new Cancellation(),
      returnedHeaders: undefined,
    };
    // Where the subgraph is away, the join that follows reports that in its proper place.
    const reply = await this.real
      .get(subgraph)
      ?.fetch({ operation, variablesJson: '{}', headers: undefined }, anonymous)
      .catch(() => undefined);
    const entities = valuesAt(reply?.data, path).filter(isObject);
    return [...new Map(entities.map((entity) => [stringifyJson(entity), entity])).values()];
  }
}
