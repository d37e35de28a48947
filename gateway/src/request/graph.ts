import type { GraphQLDataSource } from '@apollo/gateway';
import type { Config } from '../config/schema.js';
import type { SubgraphEntry, Supergraph } from '../core/supergraph.js';
import type { Observer } from '../insight/observer.js';
import { PlanCache } from '../plan/cache.js';
import { startPlanner } from '../plan/planner.js';
import type { SubgraphRegistry } from '../subgraph/registry.js';
import { readSupergraph } from '../supergraph/read.js';
import { Operations } from './operations.js';

export interface GraphSetting {
  readonly config: Config;
  readonly registry: SubgraphRegistry;
  readonly observer: Observer;
  /** Weft is the server, so the schema offers `@defer` and `@live`. */
  readonly streams: boolean;
  readonly dataSourceFor?: ((entry: SubgraphEntry) => GraphQLDataSource) | undefined;
}

/**
 * A loaded supergraph, with its planner, caches and subgraphs. A request finishes on the one that it
 * began with, so it lasts until all who hold it have released it. Whoever loads it holds it first.
 */
export class Graph {
  #holders = 1;

  private constructor(
    readonly supergraph: Supergraph,
    readonly operations: Operations,
    private readonly dispose: () => void,
  ) {}

  static async load(supergraphSdl: string, setting: GraphSetting): Promise<Graph> {
    const { config, registry, observer } = setting;
    const planner = await startPlanner(supergraphSdl, config.limits);
    try {
      const supergraph = readSupergraph(supergraphSdl, planner.apiSdl, setting.streams);
      const { subgraphs, release } = await registry.connect(supergraph, setting.dataSourceFor);
      const plans = new PlanCache(planner, subgraphs, observer);
      return new Graph(supergraph, new Operations(supergraph, plans, config), () => {
        release();
        void planner.close();
      });
    } catch (error) {
      await planner.close();
      throw error;
    }
  }

  hold(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) this.dispose();
  }
}
