// Finds where the subgraphs define an element of the schema.
import { isTypeDefinitionNode, isTypeExtensionNode, Kind } from 'graphql';
import type { ASTNode, DefinitionNode, NameNode } from 'graphql';
import { placeOfNode, rootTypeNames, type ParsedSubgraph } from './parsed-subgraph.js';
import type { Place } from './problems.js';

type Named = ASTNode & { readonly name: NameNode };

/** Takes `Type`, `Type.field`, `Type.field(argument:)`, `@directive` or `@directive(argument:)`. */
export function locate(subgraphs: readonly ParsedSubgraph[], coordinate: string): Place[] {
  const [head = '', ...members] = coordinate.split(/[.(:)]+/).filter(Boolean);
  const found = subgraphs.flatMap((subgraph) => {
    const roots = rootTypeNames(subgraph.typeDefs);
    let nodes: Named[] = subgraph.typeDefs.definitions.filter(isNamed).filter((node) => {
      const name = node.name.value;
      return (
        head === (node.kind === Kind.DIRECTIVE_DEFINITION ? `@${name}` : (roots.get(name) ?? name))
      );
    });
    let isBorrowed = false;
    for (const member of members) {
      nodes = nodes.flatMap(childrenOf).filter((node) => node.name.value === member);
      isBorrowed ||= nodes.some(isExternal);
    }
    return nodes.slice(0, 1).map((node) => ({ isBorrowed, place: placeOfNode(subgraph, node) }));
  });
  return found
    .sort((a, b) => Number(a.isBorrowed) - Number(b.isBorrowed))
    .map(({ place }) => place);
}

function isNamed(node: DefinitionNode): node is DefinitionNode & Named {
  return (
    isTypeDefinitionNode(node) ||
    isTypeExtensionNode(node) ||
    node.kind === Kind.DIRECTIVE_DEFINITION
  );
}

function childrenOf(node: ASTNode): readonly Named[] {
  if (node.kind === Kind.FIELD_DEFINITION || node.kind === Kind.DIRECTIVE_DEFINITION) {
    return node.arguments ?? [];
  }
  if (node.kind === Kind.ENUM_TYPE_DEFINITION || node.kind === Kind.ENUM_TYPE_EXTENSION) {
    return node.values ?? [];
  }
  return node.kind !== Kind.OBJECT && 'fields' in node ? (node.fields ?? []) : [];
}

function isExternal(node: ASTNode): boolean {
  return (
    node.kind === Kind.FIELD_DEFINITION &&
    (node.directives ?? []).some(({ name }) => /^(federation__)?external$/.test(name.value))
  );
}
