import type { SupergraphManager } from '@apollo/gateway';
import type {
  GatewayApolloConfig,
  GatewayExecutor,
  GatewayInterface,
  GatewaySchemaLoadOrUpdateCallback,
  GatewayUnsubscriber,
} from '@apollo/server-gateway-interface';
import type { GraphQLSchema } from 'graphql';
import type { Config } from '../config/schema.js';
import { messageOf, UserError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import type { Supergraph } from '../core/supergraph.js';
import { createLog } from '../insight/log.js';
import { Runtime } from '../request/runtime.js';
import { apiSdlOf } from '../supergraph/api-schema.js';
import { readSupergraph } from '../supergraph/read.js';
import { DataSources, type HealthCheckResult } from './data-sources.js';
import { executeForApollo } from './executor.js';
import { managerFor } from './manager.js';
import { configOf, loggerFor, logTo, warnOfIdleOptions } from './options.js';
import type { WeftGatewayOptions } from './options.js';

/** Takes the place of `ApolloGateway` in `new ApolloServer({ gateway })`. */
export class WeftGateway implements GatewayInterface {
  readonly #options: WeftGatewayOptions;
  readonly #config: Config;
  readonly #log: Log;
  readonly #dataSources: DataSources;
  readonly #listeners = new Set<GatewaySchemaLoadOrUpdateCallback>();
  /** The supergraph behind each schema that Apollo Server was given. */
  readonly #sdlOf = new WeakMap<GraphQLSchema, string>();
  readonly #requests = new Set<Promise<unknown>>();
  #runtime: Runtime | undefined;
  #manager: SupergraphManager | undefined;
  #cleanUp: (() => Promise<void>) | undefined;
  #published: Supergraph | undefined;
  /** Settles when the planner has caught up with the published supergraph. */
  #loading: Promise<unknown> = Promise.resolve();

  constructor(options: WeftGatewayOptions = {}) {
    this.#options = options;
    this.#config = configOf(options);
    const level = options.debug ? 'debug' : this.#config.log.level;
    this.#log = options.logger ? logTo(options.logger) : createLog(level, false);
    this.#dataSources = new DataSources(this.#config, options.buildService?.bind(options));
    warnOfIdleOptions(options, this.#log);
  }

  /** The schema that clients see, once loaded. */
  get schema(): GraphQLSchema | undefined {
    return this.#published?.apiSchema;
  }

  get supergraphManager(): SupergraphManager | undefined {
    return this.#manager;
  }

  async load({ apollo }: { apollo?: GatewayApolloConfig } = {}): Promise<{
    schema: GraphQLSchema;
    executor: GatewayExecutor;
  }> {
    if (this.#manager) throw new Error('A WeftGateway can be loaded only once.');
    const manager = managerFor(this.#options, apollo, this.#options.logger ?? loggerFor(this.#log));
    this.#manager = manager;
    const runtime = await Runtime.open({
      config: this.#config,
      log: this.#log,
      dev: false,
      mock: false,
      streams: false,
      dataSourceFor: this.#options.buildService && ((entry) => this.#dataSources.get(entry)),
    });
    this.#runtime = runtime;
    try {
      const { supergraphSdl, cleanup } = await manager.initialize({
        update: (sdl) => this.#update(sdl),
        healthCheck: async (sdl) => void (await this.#dataSources.checkHealth(read(sdl).subgraphs)),
        getDataSource: (definition) => this.#dataSources.get(definition),
      });
      this.#cleanUp = cleanup;
      if (typeof supergraphSdl !== 'string') {
        throw new UserError(
          'The supergraphSdl function must resolve to { supergraphSdl: string }.',
        );
      }
      const earlier = this.#published;
      const loading = this.#loading.then(() => runtime.load(supergraphSdl));
      this.#loading = loading.catch(() => undefined);
      const { supergraph } = await loading;
      // An update that came while the planner was starting is the newer one.
      if (this.#published === earlier) this.#publish(supergraph);
      return { schema: this.schema ?? supergraph.apiSchema, executor: this.executor };
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  readonly executor: GatewayExecutor = async (request) => {
    await this.#loading;
    if (!this.#runtime) throw new Error('The gateway is not running.');
    const result = executeForApollo(this.#runtime, request, this.#sdlOf.get(request.schema));
    this.#requests.add(result);
    return result.finally(() => this.#requests.delete(result));
  };

  onSchemaLoadOrUpdate(callback: GatewaySchemaLoadOrUpdateCallback): GatewayUnsubscriber {
    this.#listeners.add(callback);
    return () => void this.#listeners.delete(callback);
  }

  onSchemaChange(callback: (schema: GraphQLSchema) => void): GatewayUnsubscriber {
    return this.onSchemaLoadOrUpdate(({ apiSchema }) => callback(apiSchema));
  }

  serviceHealthCheck(): Promise<HealthCheckResult[]> {
    return this.#dataSources.checkHealth(this.#published?.subgraphs ?? []);
  }

  /** The requests under way finish first. */
  async stop(): Promise<void> {
    const runtime = this.#runtime;
    if (!runtime) return;
    this.#runtime = undefined;
    try {
      await this.#cleanUp?.();
    } catch (error) {
      this.#log.error({ reason: messageOf(error) }, "The supergraph manager's cleanup failed");
    }
    await Promise.allSettled([this.#loading, ...this.#requests]);
    await runtime.close();
  }

  /**
   * As with `ApolloGateway`, an invalid supergraph throws, and a valid one answers the very next
   * request. That request waits while the planner's thread starts.
   */
  #update(sdl: string): void {
    const runtime = this.#runtime;
    if (!runtime) throw new Error('The gateway has stopped, so it takes no update.');
    if (sdl === this.#published?.sdl) return;
    const supergraph = read(sdl);
    this.#loading = this.#loading
      .then(() => runtime.load(sdl))
      .catch((error: unknown) => {
        const message = 'The supergraph could not be loaded; the previous one stays in use';
        this.#log.error({ reason: messageOf(error) }, message);
        runtime.parts.insight.supergraphLoad('failed');
        if (this.#published === supergraph && runtime.graph)
          this.#publish(runtime.graph.supergraph);
      });
    this.#publish(supergraph);
  }

  #publish(supergraph: Supergraph): void {
    const previous = this.#published;
    this.#published = supergraph;
    this.#sdlOf.set(supergraph.apiSchema, supergraph.sdl);
    for (const listener of this.#listeners) {
      try {
        listener({ apiSchema: supergraph.apiSchema, coreSupergraphSdl: supergraph.sdl });
      } catch (error) {
        this.#log.error({ error }, 'A schema listener failed');
      }
    }
    const info = ({ id, sdl, apiSchema }: Supergraph) => ({
      compositionId: id,
      supergraphSdl: sdl,
      schema: apiSchema,
    });
    this.#options.experimental_didUpdateSupergraph?.(info(supergraph), previous && info(previous));
  }
}

function read(sdl: string): Supergraph {
  return readSupergraph(sdl, apiSdlOf(sdl, 'supergraphSdl'), false);
}
