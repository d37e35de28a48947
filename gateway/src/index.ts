// The whole public API.
export { WeftGateway } from './embed/gateway.js';
export type { WeftGatewayOptions } from './embed/options.js';
export type { ConfigInput as WeftConfig } from './config/schema.js';
export { serve, type RunningServer, type ServeOptions } from './server/serve.js';
export { compose, type ComposeOptions, type ComposeResult } from './supergraph/compose-command.js';
export { check, type CheckOptions } from './check/check.js';
export type { CheckChange, CheckCompositionError, CheckReport, CheckUse } from './check/report.js';

export {
  IntrospectAndCompose,
  LocalCompose,
  LocalGraphQLDataSource,
  RemoteGraphQLDataSource,
  UplinkSupergraphManager,
} from '@apollo/gateway';
export type {
  FailureToFetchSupergraphSdlFunctionParams,
  GatewayConfig,
  GetDataSourceFunction,
  GraphQLDataSource,
  GraphQLDataSourceProcessOptions,
  ServiceDefinition,
  ServiceEndpointDefinition,
  SubgraphHealthCheckFunction,
  SupergraphManager,
  SupergraphSdlHook,
  SupergraphSdlUpdateFunction,
} from '@apollo/gateway';
