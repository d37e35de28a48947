import type { GatewayConfig } from '@apollo/gateway';
import { parseEmbeddedConfig } from '../config/load.js';
import type { Config, ConfigInput } from '../config/schema.js';
import { UserError } from '../core/errors.js';
import type { Log } from '../core/log.js';

/** `ApolloGateway`'s options, and `config`, which has the shape of weft.yaml. */
export type WeftGatewayOptions = GatewayConfig & { readonly config?: ConfigInput };

/** Refuses each key that could not be honoured. */
export function configOf({ config = {}, buildService }: WeftGatewayOptions): Config {
  const parsed = parseEmbeddedConfig(config);
  const settings = [config.subgraphDefaults, ...Object.values(config.subgraphs ?? {})];
  if (settings.some((each) => each?.subscriptions)) {
    throw new UserError("config: only Weft's own server honours subscriptions. Use serve().");
  }
  if (buildService && config.limits?.subgraphResponseBytes) {
    throw new UserError(
      'config: limits.subgraphResponseBytes cannot apply with buildService, whose data sources ' +
        'read the replies themselves.',
    );
  }
  // Whether clients may introspect is Apollo Server's decision, made before Weft sees a request.
  return { ...parsed, introspection: true };
}

/** These tune or expose Apollo's own executor and plan format. */
const withoutEffect = [
  '__exposeQueryPlanExperimental',
  'experimental_approximateQueryPlanStoreMiB',
  'experimental_autoFragmentization',
  'experimental_didResolveQueryPlan',
  'queryPlannerConfig',
  'telemetry',
] as const;

export function warnOfIdleOptions(options: WeftGatewayOptions, log: Log): void {
  const idle = withoutEffect.filter((name) => options[name]);
  if (idle.length > 0) log.warn({ options: idle }, 'These options have no effect in WeftGateway');
}

export type ApolloLogger = NonNullable<GatewayConfig['logger']>;

/** An app's logger takes one message, so the fields follow it as JSON. */
export function logTo(logger: ApolloLogger): Log {
  const at =
    (level: keyof Log): Log['info'] =>
    (fields, message) =>
      logger[level](`${message} ${JSON.stringify(fields, withStacks)}`);
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

function withStacks(_key: string, value: unknown): unknown {
  return value instanceof Error ? value.stack : value;
}

export function loggerFor(log: Log): ApolloLogger {
  const at = (level: keyof Log) => (message: unknown) => log[level]({}, String(message));
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}
