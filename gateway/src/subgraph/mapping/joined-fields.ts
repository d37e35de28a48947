import { getNamedType, isAbstractType, isInterfaceType, isObjectType } from 'graphql';
import type { GraphQLNamedType } from 'graphql';
import type { Supergraph } from '../../core/supergraph.js';
import { directiveUses } from '../../supergraph/read.js';
import { isExternal, requiredFields } from '../extract.js';
import {
  fieldsOf,
  resolvableKeys,
  selects,
  type Field,
  type MappedService,
} from './mapped-service.js';

/**
 * The fields of an entity that this service can be asked for by key alone: another subgraph returns
 * the entity and lacks them. Only these need a way in from a key.
 */
export function joinedFields(service: MappedService, typeName: string): Field[] {
  const { supergraph, schema, upstream } = service;
  const keys = resolvableKeys(service, typeName);
  const type = supergraph.fullSchema.getType(typeName);
  if (!type || keys.length === 0) return [];
  const own = supergraph.subgraphs.find(({ name }) => name === upstream.name)?.enumValue;
  const others = graphsReturning(supergraph, type).filter((graph) => graph !== own);
  return fieldsOf(schema.getType(typeName)).filter((field) => {
    if (isExternal(field) || keys.every((key) => selects(key, [field.name]))) return false;
    const whole = fieldsOf(type).find(({ name }) => name === field.name);
    const owners = whole ? graphsOfField(supergraph, type, whole) : [];
    return requiredFields(field) !== undefined || others.some((graph) => !owners.includes(graph));
  });
}

function graphsReturning(supergraph: Supergraph, entity: GraphQLNamedType): unknown[] {
  const schema = supergraph.fullSchema;
  const mayBeEntity = (type: GraphQLNamedType) =>
    type === entity ||
    (isAbstractType(type) &&
      (isObjectType(entity) || isInterfaceType(entity)) &&
      schema.isSubType(type, entity));
  const returning = Object.values(schema.getTypeMap()).flatMap((parent) =>
    fieldsOf(parent)
      .filter((field) => mayBeEntity(getNamedType(field.type)))
      .flatMap((field) => graphsOfField(supergraph, parent, field)),
  );
  return graphsOfType(supergraph, entity).filter((graph) => returning.includes(graph));
}

function graphsOfType(supergraph: Supergraph, type: GraphQLNamedType): unknown[] {
  const uses = directiveUses(type.astNode, supergraph.directiveName('join', 'type'));
  return uses.map((use) => use.graph);
}

/** A field with no `@join__field` is in every subgraph that has its type. */
function graphsOfField(supergraph: Supergraph, parent: GraphQLNamedType, field: Field): unknown[] {
  const uses = directiveUses(field.astNode, supergraph.directiveName('join', 'field'));
  if (uses.length === 0) return graphsOfType(supergraph, parent);
  return uses.filter((use) => !use.external && !use.usedOverridden).map((use) => use.graph);
}
