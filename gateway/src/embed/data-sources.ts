import { HEALTH_CHECK_QUERY, RemoteGraphQLDataSource } from '@apollo/gateway';
import type { GraphQLDataSource, ServiceEndpointDefinition } from '@apollo/gateway';
// The enum is not in the package's index.
import { GraphQLDataSourceRequestKind } from '@apollo/gateway/dist/datasources/types.js';
import type { GatewayGraphQLResponse } from '@apollo/server-gateway-interface';
import { subgraphSettings, type Config } from '../config/schema.js';
import { messageOf } from '../core/errors.js';

export interface HealthCheckResult {
  readonly name: string;
  readonly response: GatewayGraphQLResponse;
}

type Build = (definition: ServiceEndpointDefinition) => GraphQLDataSource;

/** One data source for each subgraph, for as long as its URL stays the same. */
export class DataSources {
  readonly #known = new Map<string, { url: string | undefined; source: GraphQLDataSource }>();

  constructor(
    private readonly config: Config,
    private readonly build: Build = ({ url }) => new RemoteGraphQLDataSource({ url }),
  ) {}

  get({ name, url: routingUrl }: ServiceEndpointDefinition): GraphQLDataSource {
    const url = subgraphSettings(this.config, name).url ?? routingUrl;
    const known = this.#known.get(name);
    // A supergraph writes a missing URL as an empty one.
    if (known && (known.url ?? '') === (url ?? '')) return known.source;
    const source = this.build({ name, url });
    this.#known.set(name, { url, source });
    return source;
  }

  /** Rejects, naming the subgraph, where one does not answer. A REST service cannot be asked. */
  checkHealth(subgraphs: readonly ServiceEndpointDefinition[]): Promise<HealthCheckResult[]> {
    const check = async (subgraph: ServiceEndpointDefinition): Promise<HealthCheckResult> => {
      const { name } = subgraph;
      try {
        const response = await this.get(subgraph).process({
          kind: GraphQLDataSourceRequestKind.HEALTH_CHECK,
          request: { query: HEALTH_CHECK_QUERY },
          context: {},
        });
        return { name, response };
      } catch (cause) {
        throw new Error(`Subgraph "${name}" failed its health check: ${messageOf(cause)}`, {
          cause,
        });
      }
    };
    const asked = subgraphs.filter(({ name }) => !subgraphSettings(this.config, name).actions);
    return Promise.all(asked.map(check));
  }
}
