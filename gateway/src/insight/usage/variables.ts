import { getNamedType, isEnumType, isInputObjectType, typeFromAST } from 'graphql';
import type { GraphQLNamedType } from 'graphql';
import { isObject, type JsonObject } from '../../core/json.js';
import type { Operation } from '../../core/operation.js';
import { isOwnType } from './coordinates.js';

/** An enum's values or an input object's fields, by name. Empty for a scalar. */
type Members = Map<string, Member>;

interface Member {
  /** Its own coordinate, and that of its type. */
  readonly coordinates: readonly string[];
  readonly members: Members;
}

const membersByType = new WeakMap<GraphQLNamedType, Members>();

/**
 * Returns what finds the input fields and enum values in an operation's variables; undefined where
 * they can hold none. All names come from the schema, so nothing of a value is kept.
 */
export function variableReader(
  operation: Operation,
): ((variables: JsonObject) => Set<string>) | undefined {
  const structured = (operation.definition.variableDefinitions ?? []).flatMap((definition) => {
    const type = getNamedType(typeFromAST(operation.supergraph.apiSchema, definition.type));
    const members = type && membersOf(type);
    return members?.size ? { name: definition.variable.name.value, members } : [];
  });
  if (structured.length === 0) return undefined;
  return (variables) => {
    const used = new Set<string>();
    for (const { name, members } of structured) addValue(variables[name], members, used);
    return used;
  };
}

/** Adds what a valid value of `type` uses. */
export function addValueCoordinates(
  value: unknown,
  type: GraphQLNamedType,
  used: Set<string>,
): void {
  addValue(value, membersOf(type), used);
}

function addValue(value: unknown, members: Members, used: Set<string>): void {
  if (members.size === 0) return;
  if (typeof value === 'string') addMember(members.get(value), undefined, used);
  else if (Array.isArray(value)) for (const item of value) addValue(item, members, used);
  else if (isObject(value)) for (const key in value) addMember(members.get(key), value[key], used);
}

function addMember(member: Member | undefined, value: unknown, used: Set<string>): void {
  if (!member) return;
  for (const coordinate of member.coordinates) used.add(coordinate);
  addValue(value, member.members, used);
}

function membersOf(type: GraphQLNamedType): Members {
  const known = membersByType.get(type);
  if (known) return known;
  // Stored before it is filled, as input types may be recursive.
  const members: Members = new Map();
  membersByType.set(type, members);
  for (const { name } of isEnumType(type) ? type.getValues() : []) {
    members.set(name, { coordinates: [`${type.name}.${name}`], members: new Map() });
  }
  for (const field of isInputObjectType(type) ? Object.values(type.getFields()) : []) {
    const inner = getNamedType(field.type);
    const coordinates = [`${type.name}.${field.name}`, ...(isOwnType(inner) ? [inner.name] : [])];
    members.set(field.name, { coordinates, members: membersOf(inner) });
  }
  return members;
}
