// One subgraph as the executor sees it, with no gateway around it.
import { parseConfig } from '../src/config/load.js';
import { Cancellation } from '../src/core/cancellation.js';
import { SubgraphRegistry } from '../src/subgraph/registry.js';
import { Upstream } from '../src/subgraph/upstream.js';
import { loadSupergraph } from './values.js';

/** `logged` gathers the fields of each warning. */
export function upstreamWith(config = {}) {
  const logged = [];
  const ignore = () => undefined;
  const log = { debug: ignore, info: ignore, error: ignore, warn: (fields) => logged.push(fields) };
  const options = {
    config: parseConfig(config),
    log,
    observer: { breakerChange: ignore },
    dev: false,
  };
  return { upstream: new Upstream('things', options), options, logged };
}

/** The step of a gateway's start that checks `lookups` and `actions`. */
export async function checkMappings(supergraphSdl, config) {
  const registry = new SubgraphRegistry({ ...upstreamWith(config).options, mock: false });
  await registry.connect(loadSupergraph(supergraphSdl)).finally(() => registry.close());
}

export function contextWith(fields = {}) {
  return { id: 'request-1', headers: {}, cancellation: new Cancellation(), ...fields };
}

export function callOf(text, variablesJson = '{}') {
  const kind = /^(mutation|subscription)/.exec(text)?.[1] ?? 'query';
  return { operation: { kind, text, exactNumbers: true }, variablesJson };
}
