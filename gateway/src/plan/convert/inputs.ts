import {
  isAbstractType,
  isCompositeType,
  isNonNullType,
  baseType,
  type NamedType,
  type Schema,
} from '@apollo/federation-internals';
import type { FetchNode, QueryPlanFieldNode, QueryPlanSelectionNode } from '@apollo/query-planner';
import type { EntityInput, InputField } from '../../core/query-plan.js';
import type { Graph } from '../graph.js';
import { compositeType, fieldOf } from '../types.js';

interface Scope {
  readonly graph: Graph;
  /** The subgraph that is sent the representations. */
  readonly receiver: Schema;
}

/** Apollo lists inputs by type condition, and those can overlap. Here each type has one input. */
export function entityInputsOf(node: FetchNode, graph: Graph): EntityInput[] | undefined {
  if (!node.requires) return undefined;
  const { types } = graph;
  const scope = { graph, receiver: types.subgraph(node.serviceName).schema };
  const byType = new Map<string, InputField[]>();
  for (const fragment of node.requires) {
    if (fragment.kind !== 'InlineFragment' || !fragment.typeCondition) continue;
    const type = compositeType(types.schema, fragment.typeCondition);
    const fields = inputFields(fragment.selections, type, scope);
    for (const name of types.typenames(type)) {
      byType.set(name, [...(byType.get(name) ?? []), ...fields]);
    }
  }
  const inputs = [...byType].map(([name, fields]) => ({
    types: [name],
    sendAs: sendAs(name, node, scope),
    fields: mergeFields(fields.filter((field) => appliesAtTop(field, name)).map(forEveryType)),
  }));
  return groupInputs(inputs);
}

/** Joins inputs that differ only in their types. */
export function groupInputs(inputs: readonly EntityInput[]): EntityInput[] {
  const groups = new Map<string, EntityInput>();
  for (const input of inputs) {
    const shape = JSON.stringify([input.sendAs, input.fields]);
    groups.set(shape, { ...input, types: [...(groups.get(shape)?.types ?? []), ...input.types] });
  }
  return [...groups.values()];
}

function appliesAtTop(field: InputField, typename: string): boolean {
  return field.name !== '__typename' && (field.types?.includes(typename) ?? true);
}

function forEveryType({ key, name, nonNull, selections }: InputField): InputField {
  return selections ? { key, name, nonNull, selections } : { key, name, nonNull };
}

function sendAs(
  typename: string,
  node: FetchNode,
  { graph: { types } }: Scope,
): string | undefined {
  for (const rewrite of node.inputRewrites ?? []) {
    const condition = rewrite.path[0]?.replace('... on ', '');
    if (rewrite.kind !== 'ValueSetter' || !condition) continue;
    const applies = types.typenames(compositeType(types.schema, condition)).includes(typename);
    if (applies) return String(rewrite.setValueTo);
  }
  return undefined;
}

function inputFields(
  selections: readonly QueryPlanSelectionNode[],
  parent: NamedType,
  scope: Scope,
): InputField[] {
  const { types } = scope.graph;
  return selections.flatMap((selection) => {
    if (selection.kind === 'Field') return inputField(selection, parent, scope);
    const type = compositeType(types.schema, selection.typeCondition ?? parent.name);
    const fields = inputFields(selection.selections, type, scope);
    const matching = types.typenames(type);
    if (types.typenames(parent).every((name) => matching.includes(name))) return fields;
    return fields.map((field) => ({
      ...field,
      types: matching.filter((name) => field.types?.includes(name) ?? true),
    }));
  });
}

function inputField(node: QueryPlanFieldNode, parent: NamedType, scope: Scope): InputField {
  const { type } = fieldOf(parent, node.name);
  const receiverParent = scope.receiver.type(parent.name);
  const received =
    receiverParent && isCompositeType(receiverParent) && receiverParent.field(node.name);
  const receivedType = (received && received.type) || type;
  const field = {
    key: node.name,
    name: scope.graph.twins.get(node.name)?.name ?? node.name,
    nonNull: receivedType !== undefined && isNonNullType(receivedType),
  };
  if (!node.selections || !type) return field;
  const selections = inputFields(node.selections, baseType(type), scope);
  // The receiver cannot tell the type of an abstract value from anything else.
  if (isAbstractType(baseType(type))) selections.unshift(typenameField);
  return { ...field, selections };
}

const typenameField: InputField = { key: '__typename', name: '__typename', nonNull: true };

/** Leaves one field for each key and set of types. */
function mergeFields(fields: readonly InputField[]): InputField[] {
  const merged = new Map<string, InputField>();
  for (const field of fields) {
    const identity = `${field.key} ${field.types?.join()}`;
    const earlier = merged.get(identity)?.selections ?? [];
    const selections = field.selections && mergeFields([...earlier, ...field.selections]);
    merged.set(identity, selections ? { ...field, selections } : field);
  }
  return [...merged.values()];
}
