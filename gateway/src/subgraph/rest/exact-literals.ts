import { isScalarType, isSpecifiedScalarType, Kind, valueFromASTUntyped } from 'graphql';
import type { GraphQLSchema, ValueNode } from 'graphql';
import { parseExactJson, type JsonObject } from '../../core/json.js';

/** graphql-js reads a custom scalar's number literals into doubles, which rounds the long ones. */
export function keepLiteralsExact(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isScalarType(type) && !isSpecifiedScalarType(type)) type.parseLiteral = valueOf;
  }
}

function valueOf(node: ValueNode, variables?: JsonObject | null): unknown {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT:
      return [parseExactJson(`[${node.value}]`)].flat()[0];
    case Kind.LIST:
      return node.values.map((item) => valueOf(item, variables));
    case Kind.OBJECT:
      return Object.fromEntries(
        node.fields.map(({ name, value }) => [name.value, valueOf(value, variables)]),
      );
    default:
      return valueFromASTUntyped(node, variables);
  }
}
