import type { SubgraphOperation } from '../../core/query-plan.js';
import type { SubgraphCall } from '../subgraph.js';

const prefixes = new WeakMap<SubgraphOperation, string>();

/** A call's GraphQL parameters, as JSON. All but the variables is written once per operation. */
export function requestBody({ operation, variablesJson }: SubgraphCall): string {
  let prefix = prefixes.get(operation);
  if (prefix === undefined) {
    const fixed = JSON.stringify({ query: operation.text, operationName: operation.name });
    prefix = `${fixed.slice(0, -1)},"variables":`;
    prefixes.set(operation, prefix);
  }
  return `${prefix}${variablesJson}}`;
}
