import {
  doTypesOverlap,
  getNamedType,
  getNullableType,
  isCompositeType,
  isLeafType,
  isListType,
  isRequiredArgument,
} from 'graphql';
import type { GraphQLCompositeType, GraphQLInputType, GraphQLType } from 'graphql';
import { requiredFields } from '../extract.js';
import { joinedFields } from '../mapping/joined-fields.js';
import { choices, fieldAt, fieldsOf, resolvableKeys, selects } from '../mapping/mapped-service.js';
import type { Field, MappedService } from '../mapping/mapped-service.js';

/** A root field that finds one type's objects by key. */
export interface Lookup {
  readonly type: GraphQLCompositeType;
  readonly field: string;
  readonly arguments: readonly LookupArgument[];
  readonly returnsList: boolean;
}

export interface LookupArgument {
  readonly name: string;
  readonly type: GraphQLInputType;
  /** The key field that fills it; a nested one has several steps. */
  readonly keyPath: readonly string[];
  /** It takes the values of many objects at once. */
  readonly takesMany: boolean;
}

/** Checks the service's `lookups` against its schema. The result is by type name. */
export function readLookups(service: MappedService): Map<string, Lookup> {
  const { lookups = {}, actions } = service.upstream.settings;
  const read = new Map(
    Object.entries(lookups).map(([name, mapping]) => [name, readLookup(service, name, mapping)]),
  );
  if (!actions) checkNoneIsMissing(service, read);
  return read;
}

function readLookup(
  service: MappedService,
  typeName: string,
  mapping: { field: string; arguments: Record<string, string> },
): Lookup {
  const mistake = (key: string, message: string) =>
    service.mistake(['lookups', typeName, key], message);
  const type = entityType(service, typeName);
  const rootFields = fieldsOf(service.schema.getQueryType());
  const field = rootFields.find(({ name }) => name === mapping.field);
  if (!field)
    throw mistake('field', `Query has no field "${mapping.field}". ${choices(rootFields)}`);
  const result = getNamedType(field.type);
  const depth = listDepth(field.type);
  if (!isCompositeType(result) || !doTypesOverlap(service.schema, result, type) || depth > 1) {
    throw mistake(
      'field',
      `Query.${field.name} returns ${field.type}, not ${type} or a list of it.`,
    );
  }
  const mapped = Object.entries(mapping.arguments).map((pair) =>
    readArgument(service, type, field, pair),
  );
  const unmapped = field.args.filter((arg) => !mapped.some(({ name }) => name === arg.name));
  const required = unmapped.find(isRequiredArgument);
  if (required) throw mistake('arguments', `Query.${field.name} also needs "${required.name}".`);
  if (mapped.length === 0) throw mistake('arguments', 'Map at least one argument to a key field.');
  if (depth === 0 && mapped.some(({ takesMany }) => takesMany)) {
    throw mistake('field', `Query.${field.name} takes a list of keys, so it must return a list.`);
  }
  return { type, field: field.name, arguments: mapped, returnsList: depth === 1 };
}

function entityType(service: MappedService, name: string): GraphQLCompositeType {
  const mistake = (message: string) => service.mistake(['lookups', name], message);
  const type = service.schema.getType(name);
  if (!isCompositeType(type)) throw mistake(`The subgraph's schema has no type "${name}".`);
  if (resolvableKeys(service, name).length === 0) {
    throw mistake(`${name} has no resolvable @key in the subgraph's schema.`);
  }
  const requiring = fieldsOf(type).find(requiredFields);
  if (requiring) {
    throw mistake(`${name}.${requiring.name} has @requires, but a lookup can send only a key.`);
  }
  return type;
}

function readArgument(
  service: MappedService,
  type: GraphQLCompositeType,
  field: Field,
  [name, keyField]: [string, string],
): LookupArgument {
  const mistake = (message: string) =>
    service.mistake(['lookups', type.name, 'arguments', name], message);
  const argument = field.args.find((candidate) => candidate.name === name);
  if (!argument)
    throw mistake(`Query.${field.name} has no argument "${name}". ${choices(field.args)}`);
  const keyPath = keyField.split('.');
  const source = fieldAt(type, keyPath);
  if (!source) throw mistake(`${type} has no field "${keyField}". ${choices(fieldsOf(type))}`);
  if (!resolvableKeys(service, type.name).every((key) => selects(key, keyPath))) {
    throw mistake(
      `"${keyField}" must be in each @key of ${type}. Give any other key resolvable: false.`,
    );
  }
  const extraDepth = listDepth(argument.type) - listDepth(source.type);
  const areLeaves = [argument, source].every((end) => isLeafType(getNamedType(end.type)));
  if (!areLeaves || extraDepth < 0 || extraDepth > 1) {
    throw mistake(`"${name}" takes ${argument.type}, but "${keyField}" is ${source.type}.`);
  }
  return { name, type: argument.type, keyPath, takesMany: extraDepth === 1 };
}

function checkNoneIsMissing(service: MappedService, lookups: ReadonlyMap<string, Lookup>): void {
  for (const typeName of service.keys.keys()) {
    const [field] = lookups.has(typeName) ? [] : joinedFields(service, typeName);
    if (!field) continue;
    const need = `other subgraphs return it, and ${typeName}.${field.name} comes from this one`;
    throw service.mistake(['lookups'], `${typeName} needs a lookup: ${need}.`);
  }
}

function listDepth(type: GraphQLType): number {
  const nullable = getNullableType(type);
  return isListType(nullable) ? 1 + listDepth(nullable.ofType) : 0;
}
