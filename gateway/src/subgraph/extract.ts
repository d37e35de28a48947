import { isInterfaceType, isObjectType, Kind, parse } from 'graphql';
import type { GraphQLField, GraphQLSchema, SelectionSetNode } from 'graphql';
import type { Supergraph as ApolloSupergraph } from '@apollo/federation-internals';
import type { Supergraph } from '../core/supergraph.js';
import { directiveUses } from '../supergraph/read.js';

export interface SubgraphSchema {
  /** Has no resolvers. Where there are entities, it has `Query._entities`, `_Entity` and `_Any`. */
  readonly schema: GraphQLSchema;
  /** By the name of an object type or an interface. */
  readonly keys: ReadonlyMap<string, readonly EntityKey[]>;
}

export interface EntityKey {
  readonly fields: SelectionSetNode;
  readonly resolvable: boolean;
}

const extracted = new WeakMap<Supergraph, ApolloSupergraph>();

/** One subgraph's own schema, as far as the supergraph has kept it. */
export async function subgraphSchema(
  supergraph: Supergraph,
  name: string,
): Promise<SubgraphSchema> {
  const { Supergraph } = await import('@apollo/federation-internals');
  // The planner has validated it already.
  const options = { supportedFeatures: null, validateSupergraph: false };
  const whole = extracted.get(supergraph) ?? Supergraph.build(supergraph.sdl, options);
  extracted.set(supergraph, whole);
  const schema = whole.subgraphs().get(name)?.schema.toGraphQLJSSchema();
  if (!schema) throw new Error(`The supergraph has no subgraph "${name}".`);
  return { schema, keys: keysOf(schema) };
}

/** The field belongs to another subgraph; this one only names it in `@requires` or `@provides`. */
export function isExternal(field: GraphQLField<unknown, unknown>): boolean {
  return directiveUses(field.astNode, 'external').length > 0;
}

/** What the field's `@requires` selects, if it has one. */
export function requiredFields(
  field: GraphQLField<unknown, unknown>,
): SelectionSetNode | undefined {
  const [use] = directiveUses(field.astNode, 'requires');
  return use && parseFieldSet(use.fields);
}

function keysOf(schema: GraphQLSchema): Map<string, EntityKey[]> {
  const keys = new Map<string, EntityKey[]>();
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) && !isInterfaceType(type)) continue;
    const own = [type.astNode, ...type.extensionASTNodes]
      .flatMap((node) => directiveUses(node, 'key'))
      .map((use) => ({ fields: parseFieldSet(use.fields), resolvable: use.resolvable !== false }));
    if (own.length > 0) keys.set(type.name, own);
  }
  return keys;
}

function parseFieldSet(fields: unknown): SelectionSetNode {
  const text = String(fields).trim();
  const [definition] = parse(text.startsWith('{') ? text : `{${text}}`).definitions;
  if (definition?.kind !== Kind.OPERATION_DEFINITION) throw new Error(`Not a field set: ${text}`);
  return definition.selectionSet;
}
