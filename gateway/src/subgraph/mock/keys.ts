import { getNullableType, isInterfaceType, isObjectType, isScalarType, Kind, parse } from 'graphql';
import type { GraphQLInterfaceType, GraphQLNamedType, GraphQLObjectType } from 'graphql';
import type { SelectionSetNode } from 'graphql';
import { isObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import { keysOf } from '../../supergraph/ownership.js';

export type TypeWithFields = GraphQLObjectType | GraphQLInterfaceType;
/** The path to each leaf of a field set that identifies an object. */
export type Key = readonly (readonly string[])[];

export function hasFields(type: unknown): type is TypeWithFields {
  return isObjectType(type) || isInterfaceType(type);
}

export function federationKeys(supergraph: Supergraph, type: GraphQLNamedType): Key[] {
  return keysOf(supergraph, type).map((fieldSet) =>
    parse(`{${fieldSet}}`).definitions.flatMap((node) =>
      node.kind === Kind.OPERATION_DEFINITION ? leafPaths(node.selectionSet) : [],
    ),
  );
}

function leafPaths({ selections }: SelectionSetNode): string[][] {
  return selections.flatMap((node) => {
    if (node.kind !== Kind.FIELD) return [];
    const rests = node.selectionSet ? leafPaths(node.selectionSet) : [[]];
    return rests.map((rest) => [node.name.value, ...rest]);
  });
}

/** The fields by which `Query` looks one up, as `username` in `user(username: String): User`. */
export function lookupKeys(supergraph: Supergraph, type: TypeWithFields): Key[] {
  return Object.values(supergraph.fullSchema.getQueryType()?.getFields() ?? {})
    .filter((lookup) => getNullableType(lookup.type) === type)
    .flatMap((lookup) => lookup.args)
    .filter(({ name }) => canIdentify(type, name))
    .map(({ name }) => [[name]]);
}

export function canIdentify(type: TypeWithFields, fieldName: string): boolean {
  const fieldType = getNullableType(type.getFields()[fieldName]?.type);
  return isScalarType(fieldType) && fieldType.name !== 'Boolean';
}

/** The leaves at `path`, through any lists. */
export function valuesAt(value: unknown, path: readonly string[]): unknown[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, path));
  const [name, ...rest] = path;
  if (name === undefined) return value == null ? [] : [value];
  return isObject(value) && Object.hasOwn(value, name) ? valuesAt(value[name], rest) : [];
}
