import { IntrospectAndCompose, LocalCompose, UplinkSupergraphManager } from '@apollo/gateway';
import type { GatewayConfig, SupergraphManager } from '@apollo/gateway';
// Not in the package's index, though its options are.
import { LegacyFetcher } from '@apollo/gateway/dist/supergraphManagers/index.js';
import type { GatewayApolloConfig } from '@apollo/server-gateway-interface';
import { UserError } from '../core/errors.js';
import type { ApolloLogger } from './options.js';

/** The source of supergraphs that `ApolloGateway` would choose for these options. */
export function managerFor(
  options: GatewayConfig,
  apollo: GatewayApolloConfig | undefined,
  logger: ApolloLogger,
): SupergraphManager {
  if ('supergraphSdl' in options) {
    const { supergraphSdl } = options;
    if (typeof supergraphSdl === 'string') return { initialize: async () => ({ supergraphSdl }) };
    return typeof supergraphSdl === 'function' ? { initialize: supergraphSdl } : supergraphSdl;
  }
  if ('localServiceList' in options) {
    return new LocalCompose({ localServiceList: options.localServiceList, logger });
  }
  const { pollIntervalInMs, serviceHealthCheck: subgraphHealthCheck } = options;
  const polling = { logger, pollIntervalInMs, subgraphHealthCheck };
  if ('serviceList' in options) {
    const { serviceList: subgraphs, introspectionHeaders } = options;
    return new IntrospectAndCompose({ ...polling, subgraphs, introspectionHeaders });
  }
  const legacy = { ...polling, gatewayConfig: options };
  if ('experimental_updateServiceDefinitions' in options) {
    const updateServiceDefinitions = options.experimental_updateServiceDefinitions;
    return new LegacyFetcher({ ...legacy, updateServiceDefinitions });
  }
  if ('experimental_updateSupergraphSdl' in options) {
    const updateServiceDefinitions = options.experimental_updateSupergraphSdl;
    return new LegacyFetcher({ ...legacy, updateServiceDefinitions });
  }
  if (!apollo?.key || !apollo.graphRef) {
    throw new UserError(
      'WeftGateway has no supergraph. Pass supergraphSdl: a string, a function, or a manager ' +
        'such as IntrospectAndCompose.',
    );
  }
  const endpoint = options.schemaConfigDeliveryEndpoint;
  return new UplinkSupergraphManager({
    apiKey: apollo.key,
    graphRef: apollo.graphRef,
    logger,
    fetcher: options.fetcher,
    maxRetries: options.uplinkMaxRetries,
    uplinkEndpoints: options.uplinkEndpoints ?? (endpoint ? [endpoint] : undefined),
    fallbackPollIntervalInMs: options.fallbackPollIntervalInMs ?? pollIntervalInMs,
    shouldRunSubgraphHealthcheck: subgraphHealthCheck,
  });
}
