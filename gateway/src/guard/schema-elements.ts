import { isAbstractType, isInterfaceType, isObjectType } from 'graphql';
import type { ConstDirectiveNode, GraphQLField, GraphQLNamedType, GraphQLSchema } from 'graphql';
import type { JsonObject } from '../core/json.js';
import { directiveUses } from '../supergraph/read.js';

export type Field = GraphQLField<unknown, unknown>;

interface Directed {
  readonly directives?: readonly ConstDirectiveNode[];
}

export interface SchemaElement {
  readonly astNode?: Directed | null;
  readonly extensionASTNodes?: readonly Directed[];
}

/** The arguments of each use of a directive on an element, or on an extension of it. */
export function usesOn(element: SchemaElement, directive: string | undefined): JsonObject[] {
  const nodes = [element.astNode, ...(element.extensionASTNodes ?? [])];
  return nodes.flatMap((node) => directiveUses(node, directive));
}

/** The type itself, then each object type that a value of it may have. */
export function withPossibleTypes(
  schema: GraphQLSchema,
  type: GraphQLNamedType,
): GraphQLNamedType[] {
  return isAbstractType(type) ? [type, ...schema.getPossibleTypes(type)] : [type];
}

/** A field's own definition, then those that implement it. Empty for `__typename` and its kin. */
export function definitionsOf(
  schema: GraphQLSchema,
  parent: GraphQLNamedType,
  name: string,
): Field[] {
  return withPossibleTypes(schema, parent).flatMap((type) =>
    isObjectType(type) || isInterfaceType(type) ? (type.getFields()[name] ?? []) : [],
  );
}
