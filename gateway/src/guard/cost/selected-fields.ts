import { isObjectType, Kind } from 'graphql';
import type { FieldNode, GraphQLNamedType, SelectionNode, SelectionSetNode } from 'graphql';
import type { Operation } from '../../core/operation.js';

/** A variable's name, and the value that it must have for a selection to count. */
export type Conditions = ReadonlyMap<string, boolean>;

/** The selections of one field that GraphQL merges, and so resolves once. */
export interface SelectedField {
  readonly parent: GraphQLNamedType;
  readonly node: FieldNode;
  readonly conditions: Conditions;
  readonly selectionSets: SelectionSetNode[];
}

interface Scope {
  readonly parent: GraphQLNamedType;
  readonly conditions: Conditions;
}

/** Selections on different types or under different variables stay apart, which errs on the high side. */
export function selectedFields(
  operation: Operation,
  type: GraphQLNamedType,
  selectionSets: readonly SelectionSetNode[],
): SelectedField[] {
  const fields = new Map<string, SelectedField>();

  function addField(node: FieldNode, { parent, conditions }: Scope): void {
    const key = `${parent.name}.${(node.alias ?? node.name).value} ${[...conditions].join()}`;
    const field = fields.get(key) ?? { parent, node, conditions, selectionSets: [] };
    if (node.selectionSet) field.selectionSets.push(node.selectionSet);
    fields.set(key, field);
  }

  function add(node: SelectionNode, { parent, conditions: outer }: Scope): void {
    const conditions = conditionsOf(node, outer);
    if (!conditions) return;
    if (node.kind === Kind.FIELD) return addField(node, { parent, conditions });
    const fragment =
      node.kind === Kind.INLINE_FRAGMENT ? node : operation.fragments.get(node.name.value);
    const on = operation.supergraph.fullSchema.getType(fragment?.typeCondition?.name.value ?? '');
    const scope = {
      parent: !on || (isObjectType(parent) && !isObjectType(on)) ? parent : on,
      conditions,
    };
    for (const inner of fragment?.selectionSet.selections ?? []) add(inner, scope);
  }

  const scope = { parent: type, conditions: new Map() };
  for (const { selections } of selectionSets) selections.forEach((node) => add(node, scope));
  return [...fields.values()];
}

/** Conditions beyond this many are taken to hold, so that their number cannot multiply the work. */
const maxConditions = 4;

/** Undefined where `@skip` or `@include` always leaves the selection out. */
function conditionsOf(node: SelectionNode, outer: Conditions): Conditions | undefined {
  let conditions = outer;
  for (const { name, arguments: args } of node.directives ?? []) {
    if (name.value !== 'skip' && name.value !== 'include') continue;
    const needed = name.value === 'include';
    const value = args?.[0]?.value;
    if (value?.kind === Kind.BOOLEAN && value.value !== needed) return undefined;
    if (value?.kind === Kind.VARIABLE && conditions.size < maxConditions) {
      conditions = new Map(conditions).set(value.name.value, needed);
    }
  }
  return conditions;
}
