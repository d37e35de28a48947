import type { GraphQLField, GraphQLNamedType } from 'graphql';
import type { JsonObject } from '../core/json.js';
import type { Supergraph } from '../core/supergraph.js';
import { directiveUses } from './read.js';

type Element = GraphQLNamedType | GraphQLField<unknown, unknown>;

/** The uses of one of the `join` directives on an element of `supergraph.fullSchema`. */
export function joinUses(supergraph: Supergraph, element: Element, name: string): JsonObject[] {
  return directiveUses(element.astNode, supergraph.directiveName('join', name));
}

/** The field sets that identify an entity, in any subgraph. */
export function keysOf(supergraph: Supergraph, type: GraphQLNamedType): string[] {
  const keys = joinUses(supergraph, type, 'type').map((use) => use.key);
  return [...new Set(keys.filter((key) => typeof key === 'string'))];
}

/** The subgraphs that define a type. Federation 1 records none for a value type. */
export function subgraphsOfType(supergraph: Supergraph, type: GraphQLNamedType): string[] {
  return namedIn(supergraph, joinUses(supergraph, type, 'type'));
}

/** The subgraphs that resolve a field, without those that only declare it `@external`. */
export function subgraphsOfField(
  supergraph: Supergraph,
  type: GraphQLNamedType,
  field: GraphQLField<unknown, unknown>,
): string[] {
  const uses = joinUses(supergraph, field, 'field');
  const resolving = uses.filter((use) => !use.external && !use.usedOverridden);
  if (uses.length > 0) return namedIn(supergraph, resolving);
  const owner = namedIn(supergraph, joinUses(supergraph, type, 'owner'));
  if (owner.length > 0) return owner;
  const defining = subgraphsOfType(supergraph, type);
  return defining.length > 0 ? defining : supergraph.subgraphs.map(({ name }) => name);
}

function namedIn(supergraph: Supergraph, uses: readonly JsonObject[]): string[] {
  return supergraph.subgraphs
    .filter(({ enumValue }) => uses.some((use) => use.graph === enumValue))
    .map(({ name }) => name);
}
