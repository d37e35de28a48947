import { isEnumType, isInputObjectType, isInterfaceType, isObjectType } from 'graphql';
import { isUnionType, printSchema } from 'graphql';
import type { GraphQLField, GraphQLNamedType } from 'graphql';
import { subgraphSettings, type Config } from '../../config/schema.js';
import type { Supergraph } from '../../core/supergraph.js';
import { isOwnType } from '../../insight/usage/coordinates.js';
import { joinUses, keysOf, subgraphsOfField, subgraphsOfType } from '../../supergraph/ownership.js';
import { directiveUses } from '../../supergraph/read.js';
import type { FieldDescription, GraphDescription, TypeDescription } from './api.js';

/** The types that clients see, with the subgraphs behind each. */
export function describeGraph(supergraph: Supergraph, config: Config): GraphDescription {
  const types = Object.values(supergraph.apiSchema.getTypeMap())
    .filter(isOwnType)
    .flatMap(({ name }) => supergraph.fullSchema.getType(name) ?? []);
  return {
    apiSdl: printSchema(supergraph.apiSchema),
    subgraphs: supergraph.subgraphs.map(({ name, url }) => ({
      name,
      url: withoutSecrets(subgraphSettings(config, name).url ?? url),
    })),
    types: types.map((type) => describeType(supergraph, type)),
  };
}

function withoutSecrets(url: string): string {
  return url.replace(/\/\/[^/]*@/, '//').replace(/\?.*/, '');
}

function describeType(supergraph: Supergraph, type: GraphQLNamedType): TypeDescription {
  const keys = keysOf(supergraph, type);
  const fields = describeFields(supergraph, type);
  const named = [...subgraphsOfType(supergraph, type), ...fields.flatMap((f) => f.subgraphs)];
  return {
    name: type.name,
    kind: keys.length > 0 ? 'entity' : kindOf(supergraph, type),
    description: type.description ?? '',
    keys,
    owner: keys.length > 0 ? ownerOf(supergraph, type, fields) : null,
    subgraphs: [...new Set(named)],
    fields,
  };
}

function kindOf({ fullSchema }: Supergraph, type: GraphQLNamedType): TypeDescription['kind'] {
  if (isObjectType(type)) {
    const roots = [fullSchema.getQueryType(), fullSchema.getMutationType()];
    return [...roots, fullSchema.getSubscriptionType()].includes(type) ? 'root' : 'object';
  }
  if (isInterfaceType(type)) return 'interface';
  if (isUnionType(type)) return 'union';
  if (isEnumType(type)) return 'enum';
  return isInputObjectType(type) ? 'input' : 'scalar';
}

/** Federation 2 names no owner: it is the subgraph with most fields that does not say `extend`. */
function ownerOf(
  supergraph: Supergraph,
  type: GraphQLNamedType,
  fields: readonly FieldDescription[],
): string | null {
  const declared = joinUses(supergraph, type, 'owner');
  const homes = joinUses(supergraph, type, 'type').filter(
    (use) => !use.extension && !use.isInterfaceObject && use.resolvable !== false,
  );
  const candidates = declared.length > 0 ? declared : homes;
  const share = (name: string): number => fields.filter((f) => f.subgraphs.includes(name)).length;
  const names = supergraph.subgraphs
    .filter(({ enumValue }) => candidates.some((use) => use.graph === enumValue))
    .map(({ name }) => name);
  return names.sort((a, b) => share(b) - share(a))[0] ?? null;
}

function describeFields(supergraph: Supergraph, type: GraphQLNamedType): FieldDescription[] {
  if (!isObjectType(type) && !isInterfaceType(type)) return [];
  return Object.values(type.getFields()).map((field) => ({
    name: field.name,
    type: String(field.type),
    description: field.description ?? '',
    subgraphs: subgraphsOfField(supergraph, type, field),
    notes: notesOn(supergraph, field),
  }));
}

function notesOn(supergraph: Supergraph, field: GraphQLField<unknown, unknown>): string[] {
  const marks = ['inaccessible', 'authenticated', 'requiresScopes'].filter(
    (name) => directiveUses(field.astNode, supergraph.directiveName(name)).length > 0,
  );
  const joins = joinUses(supergraph, field, 'field').flatMap((use) =>
    ['requires', 'provides', 'override'].flatMap((name) =>
      use[name] ? `${name} ${use[name]}` : [],
    ),
  );
  return [...(field.deprecationReason == null ? [] : ['deprecated']), ...marks, ...joins];
}
