// The planner stumbles over type conditions that say nothing, that contradict those around them, or
// that narrow an `@interfaceObject` by another abstract type. This leaves only conditions that narrow,
// and puts each `@defer` on a fragment of its own. The passes that follow meet no named fragment.
import { baseType, isObjectType, type NamedType } from '@apollo/federation-internals';
import {
  Kind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type InlineFragmentNode,
  type OperationDefinitionNode,
  type SelectionNode,
} from 'graphql';
import type { Graph } from '../graph.js';
import { nameNode, operationIn, selectionSetOf, typenameField } from '../syntax.js';
import { compositeType, fieldOf } from '../types.js';

interface Place {
  /** The type that selections here are made on. */
  readonly parent: NamedType;
  /** The types that objects here can have. */
  readonly possible: readonly string[];
}

export function simplifyFragments(document: DocumentNode, graph: Graph): OperationDefinitionNode {
  const operation = operationIn(document);
  const root = graph.apiSchema.schemaDefinition.rootType(operation.operation);
  if (!root) throw new Error(`The schema has no ${operation.operation} type.`);
  const place = { parent: root, possible: [root.name] };
  const selections = new Simplifier(document, graph).set(operation.selectionSet.selections, place);
  return { ...operation, selectionSet: selectionSetOf(selections) };
}

class Simplifier {
  readonly #fragments: Map<string, FragmentDefinitionNode>;
  readonly #graph: Graph;

  constructor({ definitions }: DocumentNode, graph: Graph) {
    const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
    this.#fragments = new Map(fragments.map((node) => [node.name.value, node]));
    this.#graph = graph;
  }

  set(selections: readonly SelectionNode[], place: Place): SelectionNode[] {
    return selections.flatMap((node): SelectionNode | SelectionNode[] =>
      node.kind === Kind.FIELD ? this.#field(node, place) : this.#fragment(node, place),
    );
  }

  #field(node: FieldNode, { parent }: Place): FieldNode {
    if (!node.selectionSet) return node;
    const type = baseType(fieldOf(parent, node.name.value).type ?? parent);
    const inner = this.set(node.selectionSet.selections, {
      parent: type,
      possible: this.#objects(type),
    });
    return { ...node, selectionSet: selectionSetOf(inner.length > 0 ? inner : [typenameField]) };
  }

  #fragment(node: InlineFragmentNode | FragmentSpreadNode, place: Place): SelectionNode[] {
    const fragment =
      node.kind === Kind.INLINE_FRAGMENT ? node : this.#fragments.get(node.name.value);
    if (!fragment) return [];
    const body = (inside: Place): SelectionNode[] => {
      const selections = this.set(fragment.selectionSet.selections, inside);
      return node.directives?.length
        ? inline(selections, { directives: node.directives })
        : selections;
    };
    const condition = fragment.typeCondition?.name.value ?? place.parent.name;
    return this.#branches(place, condition).flatMap((inside) => {
      if (inside.parent === place.parent) return body(inside);
      const name = nameNode(inside.parent.name);
      return inline(body(inside), { typeCondition: { kind: Kind.NAMED_TYPE, name } });
    });
  }

  /** Where the selections of a fragment on `condition` are best made. */
  #branches(place: Place, condition: string): Place[] {
    const { apiSchema, types } = this.#graph;
    const type = compositeType(apiSchema, condition);
    const matching = this.#objects(type);
    const possible = place.possible.filter((name) => matching.includes(name));
    const narrows = possible.length < place.possible.length;
    if (!narrows && (type === place.parent || isObjectType(place.parent))) return [place];
    if (possible.length > 1 && !possible.some((name) => types.hasStandIn(name))) {
      return [{ parent: type, possible }];
    }
    return possible.map((name) => ({ parent: compositeType(apiSchema, name), possible: [name] }));
  }

  #objects(type: NamedType): string[] {
    const { types } = this.#graph;
    return types.typenames(type).filter((name) => !types.isStandIn(name));
  }
}

function inline(
  selections: SelectionNode[],
  head: Partial<InlineFragmentNode>,
): InlineFragmentNode[] {
  const selectionSet = selectionSetOf(selections);
  return selections.length > 0 ? [{ ...head, kind: Kind.INLINE_FRAGMENT, selectionSet }] : [];
}
