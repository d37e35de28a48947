// A GraphQL service that knows nothing of Federation, dressed as a subgraph.
import { buildClientSchema, GraphQLSchema, printSchema, specifiedDirectives } from 'graphql';
import type { IntrospectionQuery } from 'graphql';
import { valueAt } from '../config/tree.js';

/**
 * Federation 2 refuses a field that another subgraph has too, where Federation 1 would share it.
 * The comment marks the schema, also once it has passed through /admin/subgraphs.
 */
const heading = `# A plain GraphQL service, read by introspection.
extend schema @link(url: "https://specs.apollo.dev/federation/v2.0")

`;

/** Undefined for a schema that has `_service`: read as plain, it would lose its keys. */
export function plainServiceSdl(introspection: unknown): string | undefined {
  if (!isIntrospection(introspection)) throw new Error('its introspection lists no types');
  const schema = buildClientSchema(introspection);
  if (schema.getQueryType()?.getFields()._service) return undefined;
  // Its own directives mean nothing to other subgraphs, and may collide with Federation's.
  const config = { ...schema.toConfig(), directives: specifiedDirectives };
  return `${heading}${printSchema(new GraphQLSchema(config))}\n`;
}

export function isPlainService(sdl: string): boolean {
  return sdl.startsWith(heading);
}

/** `buildClientSchema` checks the rest. */
function isIntrospection(data: unknown): data is IntrospectionQuery {
  return Array.isArray(valueAt(data, ['__schema', 'types']));
}
