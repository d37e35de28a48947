// GraphQL Inspector finds the differences. What is required of a client, and who is affected,
// are decided here.
import { ChangeType, CriticalityLevel, diff, type Change } from '@graphql-inspector/core';
import { GraphQLSchema, isNonNullType, isSpecifiedDirective } from 'graphql';
import type { GraphQLDirective } from 'graphql';
import { ancestorsOf, coordinateOf, elementAt, namesIn } from './coordinates.js';
import type { Difference, Severity } from './report.js';

const severities: Record<CriticalityLevel, Severity> = {
  [CriticalityLevel.Breaking]: 'breaking',
  [CriticalityLevel.Dangerous]: 'dangerous',
  [CriticalityLevel.NonBreaking]: 'safe',
};

export async function schemaDifferences(
  before: GraphQLSchema,
  after: GraphQLSchema,
): Promise<Difference[]> {
  const isOld = ({ name }: GraphQLDirective) => Boolean(before.getDirective(name));
  // Inspector throws on a new directive that has arguments, so it is shown none.
  const changes = await diff(
    withDirectives(before, clientDirectives(before)),
    withDirectives(after, clientDirectives(after).filter(isOld)),
  );
  const newDirectives = clientDirectives(after).filter((directive) => !isOld(directive));
  return [
    ...changes
      .filter(isWorthReporting)
      .filter((change) => !isPartOfAddition(change, before))
      .map((change) => differenceOf(change, before, after)),
    ...newDirectives.map(({ name }): Difference => {
      const message = `Directive '${name}' was added`;
      return { coordinate: `@${name}`, message, severity: 'safe', affects: [`@${name}`] };
    }),
  ];
}

/** Those that an operation may use, less the two that the gateway adds to every schema. */
function clientDirectives(schema: GraphQLSchema): GraphQLDirective[] {
  const executable = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|.*FRAGMENT.*|VARIABLE_DEFINITION)$/;
  return schema
    .getDirectives()
    .filter((directive) => !isSpecifiedDirective(directive))
    .filter(({ name }) => name !== 'defer' && name !== 'live')
    .filter(({ locations }) => locations.some((location) => executable.test(location)));
}

function withDirectives(schema: GraphQLSchema, directives: GraphQLDirective[]): GraphQLSchema {
  return new GraphQLSchema({ ...schema.toConfig(), directives });
}

/** The rest repeat another change. Inputs alone have no change of their own for `@deprecated`. */
function isWorthReporting({ type, path }: Change): boolean {
  if (path === undefined) return false;
  if (type === ChangeType.FieldDeprecationReasonAdded) return false;
  if (!type.startsWith('DIRECTIVE_USAGE_')) return true;
  return /_(ARGUMENT|INPUT_FIELD)_DEFINITION_/.test(type) && path.endsWith('.@deprecated');
}

/** A new element is one change, whatever fields, arguments or description it comes with. */
function isPartOfAddition(change: Change, before: GraphQLSchema): boolean {
  const coordinate = coordinateIn(change);
  const addsElement =
    /^(TYPE|FIELD|ENUM_VALUE)_ADDED$/.test(change.type) || isAddedInput(change.type);
  const changed = addsElement ? ancestorsOf(coordinate)[0] : coordinate;
  return changed !== undefined && !changed.startsWith('@') && !elementAt(before, changed);
}

function differenceOf(change: Change, before: GraphQLSchema, after: GraphQLSchema): Difference {
  const coordinate = coordinateIn(change);
  const found = {
    coordinate,
    message: /DESCRIPTION/.test(change.type) ? 'Its description changed' : change.message,
    severity: severityOf(change),
    affects: [coordinate, ...partnerIn(change)],
  };
  const holder = ancestorsOf(coordinate).slice(0, 1);
  if (isRequired(after, coordinate) && !isRequired(before, coordinate) && isAboutValue(change)) {
    const message = `${found.message}, so clients must now give it`;
    return { coordinate, message, severity: 'breaking', affects: holder };
  }
  // A default matters to those who leave the input out, and usage cannot single them out.
  return /DEFAULT/.test(change.type) ? { ...found, affects: holder } : found;
}

function coordinateIn({ type, path = '', meta }: Change): string {
  const names = namesIn(path.replace(/\.@.*/, ''));
  if (type === ChangeType.DirectiveArgumentAdded) names.push(meta.addedDirectiveArgumentName);
  return coordinateOf(names);
}

/** An input that was added breaks nobody unless it is required, which is judged apart. */
function severityOf({ type, criticality: { level } }: Change): Severity {
  if (type === ChangeType.DirectiveRepeatableRemoved) return 'breaking';
  if (type.startsWith('DIRECTIVE_USAGE_') || isAddedInput(type)) return 'safe';
  return severities[level];
}

function isAddedInput(type: string): boolean {
  return /^(FIELD_ARGUMENT|INPUT_FIELD|DIRECTIVE_ARGUMENT)_ADDED$/.test(type);
}

function isAboutValue({ type }: Change): boolean {
  return isAddedInput(type) || /DEFAULT|TYPE_CHANGED/.test(type);
}

/** A type that leaves a union or an interface affects only operations that use both. */
function partnerIn({ type, meta }: Change): string[] {
  if (type === ChangeType.UnionMemberRemoved) return [meta.removedUnionMemberTypeName];
  return type === ChangeType.ObjectTypeInterfaceRemoved ? [meta.removedInterfaceName] : [];
}

function isRequired(schema: GraphQLSchema, coordinate: string): boolean {
  const element = elementAt(schema, coordinate);
  if (!element || !('defaultValue' in element)) return false;
  return isNonNullType(element.type) && element.defaultValue === undefined;
}
