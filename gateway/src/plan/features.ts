import {
  ROUTER_SUPPORTED_SUPERGRAPH_FEATURES,
  type CoreFeature,
  type Schema,
} from '@apollo/federation-internals';

/** Specifications that Apollo's planner accepts and Weft does not carry out. */
const lacking = new Map([
  ['https://specs.apollo.dev/policy', '@policy'],
  ['https://specs.apollo.dev/connect', 'Apollo Connectors (@connect, @source)'],
]);

/** Throws where the supergraph links a specification that a gateway may not ignore, and Weft lacks. */
export function refuseUnsupportedFeatures(schema: Schema): void {
  const names = [...(schema.coreFeatures?.allFeatures() ?? [])].flatMap(nameIfUnsupported);
  if (names.length === 0) return;
  throw new Error(`The supergraph needs ${names.join(' and ')}, which Weft does not support.`);
}

function nameIfUnsupported({ url, purpose }: CoreFeature): string[] {
  const name = lacking.get(url.identity);
  if (name) return [name];
  const known = ROUTER_SUPPORTED_SUPERGRAPH_FEATURES.has(url.base.toString());
  return purpose && !known ? [`${url.toString()} (for ${purpose})`] : [];
}
