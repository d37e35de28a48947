// Holds usage against a schema. The console bundles this, so it imports nothing from Node.
import { getNamedType, isEnumType, isInputObjectType, valueFromASTUntyped } from 'graphql';
import type { GraphQLArgument, GraphQLInputField, GraphQLNamedType, GraphQLSchema } from 'graphql';
import { isOwnType } from './coordinates.js';
import type { UsageReport } from './format.js';
import { totalCount, usersOf, type CoordinateUser } from './summary.js';
import { addValueCoordinates } from './variables.js';

export interface DeprecatedUse {
  readonly coordinate: string;
  readonly reason: string;
  readonly count: number;
  readonly usedBy: readonly CoordinateUser[];
}

interface Element {
  readonly coordinate: string;
  readonly deprecationReason?: string | null | undefined;
  /** Present for an argument or an input field. */
  readonly input?: GraphQLArgument | GraphQLInputField;
  readonly members: readonly Element[];
}

/** What can go. Where a whole type or field can, its members are not listed as well. */
export function unusedCoordinates(schema: GraphQLSchema, report: UsageReport): string[] {
  const types = elementsOf(schema);
  const needed = new Set(usersOf(report).keys());
  for (const { input } of flatten(types)) {
    const byDefault = input?.astNode?.defaultValue;
    if (!byDefault) continue;
    const type = getNamedType(input.type);
    addValueCoordinates(valueFromASTUntyped(byDefault), type, needed.add(type.name));
  }
  const unused = ({ coordinate, members }: Element): string[] =>
    needed.has(coordinate) ? members.flatMap(unused) : [coordinate];
  return types.flatMap(unused).sort();
}

/** The most used first. */
export function deprecatedInUse(schema: GraphQLSchema, report: UsageReport): DeprecatedUse[] {
  const users = usersOf(report);
  return flatten(elementsOf(schema))
    .flatMap(({ coordinate, deprecationReason: reason }) => {
      const usedBy = users.get(coordinate);
      return reason != null && usedBy
        ? { coordinate, reason, count: totalCount(usedBy), usedBy }
        : [];
    })
    .sort((a, b) => b.count - a.count);
}

function elementsOf(schema: GraphQLSchema): Element[] {
  const types = Object.values(schema.getTypeMap()).filter(isOwnType);
  return types.map((type) => ({ coordinate: type.name, members: membersOf(type) }));
}

function membersOf(type: GraphQLNamedType): Element[] {
  if (isEnumType(type)) {
    return type.getValues().map(({ name, deprecationReason }) => ({
      coordinate: `${type.name}.${name}`,
      deprecationReason,
      members: [],
    }));
  }
  if (isInputObjectType(type)) {
    const fields = Object.values(type.getFields());
    return fields.map((field) => inputElement(`${type.name}.${field.name}`, field));
  }
  if (!('getFields' in type)) return [];
  return Object.values(type.getFields()).map(({ name, args, deprecationReason }) => {
    const coordinate = `${type.name}.${name}`;
    const members = args.map((arg) => inputElement(`${coordinate}(${arg.name}:)`, arg));
    return { coordinate, deprecationReason, members };
  });
}

function inputElement(coordinate: string, input: GraphQLArgument | GraphQLInputField): Element {
  return { coordinate, deprecationReason: input.deprecationReason, input, members: [] };
}

function flatten(elements: readonly Element[]): Element[] {
  return elements.flatMap((element) => [element, ...flatten(element.members)]);
}
