import { stringify } from 'yaml';
import type { Composed } from './source.js';

/** A supergraph.yaml that needs no other file. */
export function printSubgraphsYaml(subgraphs: NonNullable<Composed['subgraphs']>): string {
  const entries = subgraphs.map(({ name, url, sdl }) => [
    name,
    { routing_url: url || undefined, schema: { sdl } },
  ]);
  const file = { federation_version: 2, subgraphs: Object.fromEntries(entries) };
  return stringify(file, { blockQuote: 'literal', lineWidth: 0 });
}
