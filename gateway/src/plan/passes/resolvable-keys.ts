import { Kind, type ConstDirectiveNode, type DocumentNode } from 'graphql';

/**
 * To return to a subgraph for a `@requires` field, the planner takes that subgraph's first key, even
 * one marked `resolvable: false`. This puts such keys last.
 */
export function putResolvableKeysFirst(supergraph: DocumentNode): DocumentNode {
  const definitions = supergraph.definitions.map((node) =>
    node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.INTERFACE_TYPE_DEFINITION
      ? { ...node, directives: node.directives?.toSorted((a, b) => rank(a) - rank(b)) }
      : node,
  );
  return { ...supergraph, definitions };
}

function rank(use: ConstDirectiveNode): number {
  const resolvable = use.arguments?.find(({ name }) => name.value === 'resolvable')?.value;
  return resolvable?.kind === Kind.BOOLEAN && !resolvable.value ? 1 : 0;
}
