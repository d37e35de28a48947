import { getNullableType, isInputObjectType, isLeafType, isObjectType } from 'graphql';
import type { GraphQLInputType, GraphQLNullableType, GraphQLObjectType } from 'graphql';
import type { SubgraphSettings } from '../../config/schema.js';
import { isExternal, requiredFields } from '../extract.js';
import { joinedFields } from '../mapping/joined-fields.js';
import { choices, fieldAt, fieldsOf, resolvableKeys, selects } from '../mapping/mapped-service.js';
import type { Field, MappedService } from '../mapping/mapped-service.js';
import { parsePath, type PathTemplate, type Placeholder } from './path-template.js';

type ActionSettings = NonNullable<SubgraphSettings['actions']>[string];

/** The HTTP call behind one field. */
export interface Action {
  readonly method: ActionSettings['method'];
  readonly template: PathTemplate;
  readonly select: readonly string[];
  /** All but a field of `Mutation`, whatever its method. */
  readonly isQuery: boolean;
  /** The method and the path as configured, for the log. */
  readonly description: string;
}

interface Target {
  readonly type: GraphQLObjectType;
  readonly field: Field;
}

/** Checks the service's `actions` against its schema. The result is by `Type.field`. */
export function readActions(service: MappedService): Map<string, Action> {
  const actions = new Map(
    Object.entries(service.upstream.settings.actions ?? {}).map(([coordinate, settings]) => [
      coordinate,
      readAction(service, coordinate, settings),
    ]),
  );
  for (const type of Object.values(service.schema.getTypeMap()).filter(isObjectType)) {
    const unmapped = fieldsOf(type).filter(({ name }) => !actions.has(`${type}.${name}`));
    const complaint = whyMappingIsNeeded(service, type, unmapped);
    if (complaint) throw service.mistake(['actions'], complaint);
  }
  return actions;
}

function readAction(service: MappedService, coordinate: string, settings: ActionSettings): Action {
  const mistakeAt = (key: string) => (message: string) =>
    service.mistake(['actions', coordinate, key], message);
  const target = targetOf(service, coordinate);
  const template = parsePath(settings.path, mistakeAt('path'));
  for (const part of template.filter((part) => typeof part !== 'string')) {
    const complaint =
      part.source === 'args' ? checkArgument(target, part) : checkOwnField(service, target, part);
    if (complaint) throw mistakeAt('path')(`${part.text}: ${complaint}`);
  }
  const select = settings.select?.split('.') ?? [];
  if (select.includes('')) throw mistakeAt('select')('Expected a dotted path, such as data.items.');
  return {
    method: settings.method,
    template,
    select,
    isQuery: target.type !== service.schema.getMutationType(),
    description: `${settings.method} ${settings.path}`,
  };
}

function targetOf(service: MappedService, coordinate: string): Target {
  const mistake = (message: string) => service.mistake(['actions', coordinate], message);
  const [, typeName, fieldName] = /^(\w+)\.(\w+)$/.exec(coordinate) ?? [];
  if (!typeName || !fieldName) throw mistake('Name an action Type.field, such as Query.book.');
  const type = service.schema.getType(typeName);
  if (!isObjectType(type)) throw mistake(`The subgraph's schema has no object type "${typeName}".`);
  if (type === service.schema.getSubscriptionType())
    throw mistake('An action cannot be a subscription.');
  const field = fieldAt(type, [fieldName]);
  if (!field) throw mistake(`${typeName} has no field "${fieldName}". ${choices(fieldsOf(type))}`);
  if (isExternal(field)) throw mistake(`${coordinate} is @external: another subgraph resolves it.`);
  return { type, field };
}

function checkArgument({ type, field }: Target, { path }: Placeholder): string | undefined {
  let owner = `${type}.${field.name} has no argument`;
  let members: readonly { name: string; type: GraphQLInputType }[] = field.args;
  let found: GraphQLNullableType | undefined;
  for (const step of path) {
    found = getNullableType(members.find(({ name }) => name === step)?.type);
    if (!found) return `${owner} "${step}". ${choices(members)}`;
    owner = `${found} has no field`;
    members = isInputObjectType(found) ? Object.values(found.getFields()) : [];
  }
  return isLeafType(found) ? undefined : `a path takes a scalar or an enum, not ${found}.`;
}

function checkOwnField(
  service: MappedService,
  { type, field }: Target,
  { path }: Placeholder,
): string | undefined {
  if (isRoot(service, type)) return `a field of ${type} has no parent object.`;
  const source = fieldAt(type, path);
  if (!source) return `${type} has no field "${path.join('.')}". ${choices(fieldsOf(type))}`;
  if (!isLeafType(getNullableType(source.type))) {
    return `a path takes a scalar or an enum, not ${source.type}.`;
  }
  const isGiven =
    selects(requiredFields(field), path) ||
    resolvableKeys(service, type.name).every((key) => selects(key, path));
  if (isGiven || !needingKey(service, type).includes(field)) return undefined;
  return `other subgraphs send only ${type}'s key. Add the field to @requires, or give ${type} a lookup.`;
}

/** A field with no action is read from its parent's JSON; a root field or a joined one has none. */
function whyMappingIsNeeded(
  service: MappedService,
  type: GraphQLObjectType,
  unmapped: readonly Field[],
): string | undefined {
  const [first] = unmapped;
  if (!first) return undefined;
  if (isRoot(service, type)) return `${type}.${first.name} has no action.`;
  const joined = needingKey(service, type).find((field) => unmapped.includes(field));
  return (
    joined &&
    `${type}.${joined.name} has no action, and other subgraphs return ${type}. Add one, or give ${type} a lookup.`
  );
}

function needingKey(service: MappedService, { name }: GraphQLObjectType): Field[] {
  return service.upstream.settings.lookups?.[name] ? [] : joinedFields(service, name);
}

function isRoot({ schema }: MappedService, type: GraphQLObjectType): boolean {
  return [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].includes(
    type,
  );
}
