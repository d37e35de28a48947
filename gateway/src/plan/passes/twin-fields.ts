// The planner knows a required field by its name alone. Where a `@requires` and the client, or two
// `@requires`, select one field with different arguments, one of them silently gets the other's value.
// So each required (field, arguments) pair is planned as a field of its own, its twin, and then goes
// to the subgraph as an alias of the real field.
import {
  Kind,
  print,
  stripIgnoredCharacters,
  visit,
  type ArgumentNode,
  type ConstDirectiveNode,
  type DefinitionNode,
  type DocumentNode,
  type FieldDefinitionNode,
  type FieldNode,
  type SelectionSetNode,
  type TypeNode,
} from 'graphql';
import type { Draft } from '../convert/drafts.js';
import { nameNode, parseFieldSet, selectionSetOf } from '../syntax.js';

interface Original {
  readonly name: string;
  readonly arguments: readonly ArgumentNode[];
}

/** By the twin's name. */
export type Twins = ReadonlyMap<string, Original>;

export function addTwinFields(supergraph: DocumentNode): { document: DocumentNode; twins: Twins } {
  const finder = new TwinFinder(supergraph);
  const redirected = mapFields(supergraph, (field, parent) => {
    if (!field.directives?.some(hasRequires)) return [field];
    const directives = field.directives.map((use) => finder.redirect(use, parent));
    return [{ ...field, directives }];
  });
  const { twins } = finder;
  if (twins.size === 0) return { document: supergraph, twins };
  // Every type that has the name gets the twin, which keeps interfaces and implementations in step.
  const document = mapFields(redirected, (field) => [
    field,
    ...[...twins]
      .filter(([, original]) => original.name === field.name.value)
      .map(([twin]) => ({ ...field, name: nameNode(twin), arguments: [] })),
  ]);
  return { document, twins };
}

export function restoreTwinFields(draft: Draft, twins: Twins): Draft {
  if (twins.size === 0) return draft;
  const leave = (node: FieldNode): FieldNode | undefined => {
    const original = twins.get(node.name.value);
    if (!original) return undefined;
    const args = [...original.arguments, ...(node.arguments ?? [])];
    const name = nameNode(original.name);
    return { ...node, alias: node.alias ?? node.name, name, arguments: args };
  };
  const fallbacks = draft.fallbacks?.map((fallback) => restoreTwinFields(fallback, twins));
  return { ...draft, operation: visit(draft.operation, { Field: { leave } }), fallbacks };
}

class TwinFinder {
  readonly twins = new Map<string, Original>();
  readonly #twinByCall = new Map<string, string>();
  readonly #fields = new Map<string, FieldDefinitionNode[]>();

  constructor(supergraph: DocumentNode) {
    for (const { name, fields = [] } of supergraph.definitions.filter(hasFields)) {
      this.#fields.set(name.value, [...(this.#fields.get(name.value) ?? []), ...fields]);
    }
  }

  /** Makes a `@join__field(requires:)` select twins. */
  redirect(use: ConstDirectiveNode, parent: string): ConstDirectiveNode {
    if (!hasRequires(use)) return use;
    const args = use.arguments?.map((argument) => {
      const { name, value } = argument;
      if (name.value !== 'requires' || value.kind !== Kind.STRING) return argument;
      const selections = this.#select(parseFieldSet(value.value), parent);
      const text = stripIgnoredCharacters(print(selections)).slice(1, -1);
      return { ...argument, value: { ...value, value: text, block: false } };
    });
    return { ...use, arguments: args };
  }

  #select({ selections }: SelectionSetNode, parent: string): SelectionSetNode {
    return selectionSetOf(
      selections.map((node) => {
        if (node.kind === Kind.FRAGMENT_SPREAD) return node;
        if (node.kind === Kind.FIELD) return this.#field(node, parent);
        const type = node.typeCondition?.name.value ?? parent;
        return { ...node, selectionSet: this.#select(node.selectionSet, type) };
      }),
    );
  }

  #field(node: FieldNode, parent: string): FieldNode {
    const definition = this.#fields.get(parent)?.find(({ name }) => name.value === node.name.value);
    if (!definition) return node;
    const selectionSet =
      node.selectionSet && this.#select(node.selectionSet, named(definition.type));
    if (!definition.arguments?.length) return { ...node, selectionSet };
    return { ...node, name: nameNode(this.#twinOf(node)), arguments: [], selectionSet };
  }

  #twinOf({ name, arguments: args = [] }: FieldNode): string {
    const call = `${name.value}(${args.map(print).sort().join()})`;
    const twin = this.#twinByCall.get(call) ?? `_required${this.twins.size}_${name.value}`;
    this.#twinByCall.set(call, twin);
    this.twins.set(twin, { name: name.value, arguments: args });
    return twin;
  }
}

function hasRequires({ name, arguments: args = [] }: ConstDirectiveNode): boolean {
  return name.value === 'join__field' && args.some((arg) => arg.name.value === 'requires');
}

function hasFields(node: DefinitionNode) {
  return (
    node.kind === Kind.OBJECT_TYPE_DEFINITION ||
    node.kind === Kind.OBJECT_TYPE_EXTENSION ||
    node.kind === Kind.INTERFACE_TYPE_DEFINITION ||
    node.kind === Kind.INTERFACE_TYPE_EXTENSION
  );
}

function named(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : named(type.type);
}

function mapFields(
  document: DocumentNode,
  replace: (field: FieldDefinitionNode, parent: string) => FieldDefinitionNode[],
): DocumentNode {
  const definitions = document.definitions.map((node) =>
    hasFields(node)
      ? { ...node, fields: node.fields?.flatMap((field) => replace(field, node.name.value)) }
      : node,
  );
  return { ...document, definitions };
}
