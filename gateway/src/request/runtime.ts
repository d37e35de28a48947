import { EventEmitter } from 'node:events';
import type { Config } from '../config/schema.js';
import type { Log } from '../core/log.js';
import { createIdentity, type Identity } from '../guard/identity.js';
import { createPersistedQueries, type PersistedQueries } from '../guard/persisted.js';
import { createRateLimit, type RateLimit } from '../guard/rate.js';
import { createInsight, type Insight } from '../insight/insight.js';
import { openSharedState, type SharedState } from '../state/shared.js';
import { SubgraphRegistry } from '../subgraph/registry.js';
import { Graph, type GraphSetting } from './graph.js';

export interface RuntimeOptions extends Pick<GraphSetting, 'streams' | 'dataSourceFor'> {
  readonly config: Config;
  readonly log: Log;
  readonly dev: boolean;
  readonly mock: boolean | readonly string[];
}

interface Parts {
  readonly state: SharedState;
  readonly insight: Insight;
  readonly registry: SubgraphRegistry;
  readonly identity: Identity | undefined;
  readonly rateLimit: RateLimit | undefined;
  readonly persistedQueries: PersistedQueries;
}

const mutationChannel = 'mutated';

/** What a gateway keeps for as long as it runs, and the supergraph that it serves now. */
export class Runtime {
  graph: Graph | undefined;
  /** `mutated` names the subgraphs that a mutation wrote to, through any worker or replica. */
  readonly events = new EventEmitter<{ loaded: []; mutated: [subgraphs: readonly string[]] }>();

  private constructor(
    readonly options: RuntimeOptions,
    readonly parts: Parts,
  ) {
    parts.state.subscribe(mutationChannel, (text) => this.events.emit('mutated', text.split('\n')));
  }

  static async open(options: RuntimeOptions): Promise<Runtime> {
    const { config, log, dev, mock } = options;
    const state = await openSharedState(config, log);
    let identity: Identity | undefined;
    try {
      const persistedQueries = await createPersistedQueries(config, state);
      const rateLimit = await createRateLimit(config, state);
      identity = await createIdentity(config.auth, log);
      const insight = await createInsight({ config, log, state });
      const registry = new SubgraphRegistry({ config, log, observer: insight, dev, mock });
      const parts = { state, insight, registry, identity, rateLimit, persistedQueries };
      return new Runtime(options, parts);
    } catch (error) {
      identity?.close();
      await state.close();
      throw error;
    }
  }

  /** Swaps a supergraph in. Where this rejects, the old one stays. */
  async load(supergraphSdl: string): Promise<Graph> {
    if (this.graph?.supergraph.sdl === supergraphSdl) return this.graph;
    const { registry, insight } = this.parts;
    const graph = await Graph.load(supergraphSdl, { ...this.options, registry, observer: insight });
    this.graph?.release();
    this.graph = graph;
    insight.supergraphLoad('loaded');
    const { id, subgraphs } = graph.supergraph;
    const names = subgraphs.map(({ name }) => name);
    this.options.log.info({ id: id.slice(0, 12), subgraphs: names }, 'The supergraph is loaded');
    this.events.emit('loaded');
    return graph;
  }

  announceMutation(subgraphs: readonly string[]): void {
    this.events.emit('mutated', subgraphs);
    this.parts.state.publish(mutationChannel, subgraphs.join('\n'));
  }

  async close(): Promise<void> {
    const { state, insight, registry, identity } = this.parts;
    this.graph?.release();
    this.graph = undefined;
    identity?.close();
    await Promise.all([registry.close(), insight.close()]);
    await state.close();
  }
}
