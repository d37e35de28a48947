import { IntrospectAndCompose, LocalCompose, UplinkSupergraphManager } from '@apollo/gateway';
import type { GatewayConfig, SupergraphManager } from '@apollo/gateway';
// These two are not in the package's index.
import type { ManagedGatewayConfig } from '@apollo/gateway/dist/config.js';
import { LegacyFetcher } from '@apollo/gateway/dist/supergraphManagers/index.js';
import type { GatewayApolloConfig } from '@apollo/server-gateway-interface';
import { UserError } from '../core/errors.js';
import type { ApolloLogger } from './options.js';

const sources = 'a string, a function, or a manager such as IntrospectAndCompose';

/** The source of supergraphs that `ApolloGateway` would choose for these options. */
export function managerFor(
  options: GatewayConfig,
  apollo: GatewayApolloConfig | undefined,
  logger: ApolloLogger,
): SupergraphManager {
  // Apps write `supergraphSdl: undefined` where another source is to be used.
  const supergraphSdl = 'supergraphSdl' in options ? options.supergraphSdl : undefined;
  if (typeof supergraphSdl === 'string') return { initialize: async () => ({ supergraphSdl }) };
  if (typeof supergraphSdl === 'function') return { initialize: supergraphSdl };
  if (supergraphSdl) {
    if (typeof supergraphSdl.initialize === 'function') return supergraphSdl;
    throw new UserError(`supergraphSdl must be ${sources}.`);
  }
  if ('localServiceList' in options) {
    return new LocalCompose({ localServiceList: options.localServiceList, logger });
  }
  const managed: ManagedGatewayConfig = options;
  const { pollIntervalInMs, serviceHealthCheck: subgraphHealthCheck } = managed;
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
    throw new UserError(`WeftGateway has no supergraph. Pass supergraphSdl: ${sources}.`);
  }
  const endpoint = managed.schemaConfigDeliveryEndpoint;
  return new UplinkSupergraphManager({
    apiKey: apollo.key,
    graphRef: apollo.graphRef,
    logger,
    fetcher: managed.fetcher,
    maxRetries: managed.uplinkMaxRetries,
    uplinkEndpoints: managed.uplinkEndpoints ?? (endpoint ? [endpoint] : undefined),
    fallbackPollIntervalInMs: managed.fallbackPollIntervalInMs ?? pollIntervalInMs,
    shouldRunSubgraphHealthcheck: subgraphHealthCheck,
  });
}
