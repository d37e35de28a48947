import { getNamedType, getNullableType, isLeafType, isListType, isRequiredArgument } from 'graphql';
import type { GraphQLField } from 'graphql';
import type { Supergraph } from '../../core/supergraph.js';
import { joinUses, subgraphsOfField } from '../../supergraph/ownership.js';
import { directiveUses } from '../../supergraph/read.js';
import { federationKeys, hasFields, type Key, type TypeWithFields } from './keys.js';
import { sizeArguments } from './paging.js';

type Field = GraphQLField<unknown, unknown>;

/** A query that lists some entities of a real subgraph. They are at `path` in its reply. */
export interface SampleQuery {
  readonly subgraph: string;
  readonly text: string;
  readonly path: readonly string[];
}

const sampleSize = 20;
/** Deep enough for `users { edges { node } }`. */
const maxDepth = 3;
const queriesPerSubgraph = 3;

/** Ways to find entities of `type` in `subgraph`, for `mock` to refer to; the best first. */
export function sampleQueries(
  supergraph: Supergraph,
  type: TypeWithFields,
  { subgraph, mock }: { subgraph: string; mock: string },
): SampleQuery[] {
  const leaves = sampledLeaves(supergraph, type, subgraph, mock);
  if (leaves.length === 0) return [];
  const selection = leaves.map((path) => nest(path)).join(' ');
  const hasList = (route: Field[]): number =>
    Number(route.some((field) => isListType(getNullableType(field.type))));
  return routesTo(supergraph, type, subgraph)
    .sort((a, b) => hasList(b) - hasList(a))
    .slice(0, queriesPerSubgraph)
    .map((route) => ({
      subgraph,
      text: `query MockSample {${nest([...route.map(printCall), selection])}}`,
      path: route.map(({ name }) => name),
    }));
}

/** The keys, and the fields that the mock may answer in the real subgraph's place (`@provides`). */
function sampledLeaves(
  supergraph: Supergraph,
  type: TypeWithFields,
  real: string,
  mock: string,
): Key {
  const { enumValue } = supergraph.subgraphs.find(({ name }) => name === mock) ?? {};
  const fields = Object.values(type.getFields()).filter((field) =>
    subgraphsOfField(supergraph, type, field).includes(real),
  );
  const keys = federationKeys(supergraph, type).filter((key) =>
    key.every(([first]) => fields.some(({ name }) => name === first)),
  );
  const shared = fields.filter((field) => {
    const uses = joinUses(supergraph, field, 'field');
    const declared = uses.length === 0 || uses.some(({ graph }) => graph === enumValue);
    return declared && field.args.length === 0 && isLeafType(getNamedType(field.type));
  });
  return keys.length === 0 ? [] : [...keys.flat(), ...shared.map(({ name }) => [name])];
}

/** Chains of fields from `Query` to `target`, the shortest first. */
function routesTo(supergraph: Supergraph, target: TypeWithFields, subgraph: string): Field[][] {
  const found: Field[][] = [];
  const seen = new Set<unknown>([target]);
  const root = supergraph.fullSchema.getQueryType();
  const pending: { type: TypeWithFields; route: Field[] }[] = root
    ? [{ type: root, route: [] }]
    : [];
  for (const { type, route } of pending) {
    for (const field of Object.values(type.getFields())) {
      const next = getNamedType(field.type);
      if (!hasFields(next) || !subgraphsOfField(supergraph, type, field).includes(subgraph))
        continue;
      if (!isOpen(supergraph, type, field) || !isCallable(supergraph, field)) continue;
      if (next === target) found.push([...route, field]);
      else if (route.length + 1 < maxDepth && !seen.has(next)) {
        seen.add(next);
        pending.push({ type: next, route: [...route, field] });
      }
    }
  }
  return found;
}

/** A sample bypasses the gateway's guards, so it takes only what any client may read. */
function isOpen(supergraph: Supergraph, parent: TypeWithFields, field: Field): boolean {
  const visible = supergraph.apiSchema.getType(parent.name);
  if (!hasFields(visible) || !(field.name in visible.getFields())) return false;
  return ['authenticated', 'requiresScopes', 'policy'].every((specification) =>
    [field, getNamedType(field.type)].every(
      ({ astNode }) => directiveUses(astNode, supergraph.directiveName(specification)).length === 0,
    ),
  );
}

function isCallable(supergraph: Supergraph, field: Field): boolean {
  return (
    field.args.filter(isRequiredArgument).every(({ name }) => sizeArguments.includes(name)) &&
    joinUses(supergraph, field, 'field').every((use) => !use.requires && !use.contextArguments)
  );
}

function printCall({ name, args }: Field): string {
  const sizes = args.filter((arg) => sizeArguments.includes(arg.name));
  const size = sizes.find(isRequiredArgument) ?? sizes[0];
  return size && getNamedType(size.type).name === 'Int'
    ? `${name}(${size.name}:${sampleSize})`
    : name;
}

function nest(path: readonly string[]): string {
  return path.join('{') + '}'.repeat(path.length - 1);
}

/** The subgraphs among `names` that know more of an entity than its keys, and so must know its key. */
export function subgraphsWithData(
  supergraph: Supergraph,
  type: TypeWithFields,
  names: Iterable<string>,
): string[] {
  const keyFields = federationKeys(supergraph, type).flatMap((key) => key.map(([first]) => first));
  if (keyFields.length === 0) return [];
  const owners = Object.values(type.getFields())
    .filter(({ name }) => !keyFields.includes(name))
    .flatMap((field) => subgraphsOfField(supergraph, type, field));
  const share = (name: string): number => owners.filter((owner) => owner === name).length;
  return [...names].filter((name) => share(name) > 0).sort((a, b) => share(b) - share(a));
}
