import { isEnumType } from 'graphql';
import type { GraphQLArgument, GraphQLInputField, GraphQLNamedType, GraphQLSchema } from 'graphql';
import type { GraphQLEnumValue, GraphQLField } from 'graphql';

type Member = GraphQLField<unknown, unknown> | GraphQLInputField | GraphQLEnumValue;

/** `Query.posts(limit:)` is Query, posts, limit. */
export function namesIn(coordinate: string): string[] {
  return coordinate.split(/[.(:)]+/).filter(Boolean);
}

export function coordinateOf(names: readonly string[]): string {
  const argumentAt = names[0]?.startsWith('@') ? 1 : 2;
  const holder = names.slice(0, argumentAt).join('.');
  return names.length > argumentAt ? `${holder}(${names[argumentAt]}:)` : holder;
}

/** What encloses an element, the nearest first. */
export function ancestorsOf(coordinate: string): string[] {
  const names = namesIn(coordinate);
  return names.slice(1).map((_, index) => coordinateOf(names.slice(0, -1 - index)));
}

/** Undefined for a directive itself, and for what the schema lacks. */
export function elementAt(
  schema: GraphQLSchema,
  coordinate: string,
): GraphQLNamedType | Member | GraphQLArgument | undefined {
  const [head = '', memberName, argumentName] = namesIn(coordinate);
  if (head.startsWith('@')) {
    return schema.getDirective(head.slice(1))?.args.find(({ name }) => name === memberName);
  }
  const type = schema.getType(head) ?? undefined;
  if (!type || memberName === undefined) return type;
  const member = membersOf(type).find(({ name }) => name === memberName);
  if (!member || argumentName === undefined) return member;
  return 'args' in member ? member.args.find(({ name }) => name === argumentName) : undefined;
}

export function membersOf(type: GraphQLNamedType): readonly Member[] {
  if (isEnumType(type)) return type.getValues();
  return 'getFields' in type ? Object.values<Member>(type.getFields()) : [];
}
