import { isTypeDefinitionNode, isTypeExtensionNode, Kind } from 'graphql';
import type { TypeDefinitionNode, TypeExtensionNode } from 'graphql';
import { placeOfNode, rootTypeNames, type ParsedSubgraph } from './parsed-subgraph.js';
import { isPlainService } from './plain-service.js';
import type { Problem } from './problems.js';

interface Owner {
  readonly subgraph: ParsedSubgraph;
  readonly node: TypeDefinitionNode | TypeExtensionNode;
}

/**
 * Composition merges types of one name. A plain service never agreed to that, so its types must
 * be its own. Root types merge by design, and scalars such as `DateTime` have nothing to merge.
 */
export function nameClashes(subgraphs: readonly ParsedSubgraph[]): Problem[] {
  const owners = new Map<string, Owner[]>();
  for (const subgraph of subgraphs) {
    for (const [name, node] of ownTypes(subgraph)) {
      owners.set(name, [...(owners.get(name) ?? []), { subgraph, node }]);
    }
  }
  return [...owners].flatMap(([name, all]) => {
    const plain = all.find(({ subgraph }) => isPlainService(subgraph.sdl))?.subgraph.name;
    if (plain === undefined || all.length === 1 || all.every(isScalar)) return [];
    const names = new Intl.ListFormat('en').format(all.map(({ subgraph }) => `"${subgraph.name}"`));
    return {
      message:
        `The type name "${name}" clashes: it is defined by ${names}. Rename one, or if they ` +
        `are one type, give the plain service "${plain}" a schema file with @key or @shareable.`,
      places: all.map(({ subgraph, node }) => placeOfNode(subgraph, node)),
    };
  });
}

function ownTypes({ typeDefs }: ParsedSubgraph): Map<string, Owner['node']> {
  const roots = rootTypeNames(typeDefs);
  return new Map(
    typeDefs.definitions
      .filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node))
      .filter((node) => !roots.has(node.name.value))
      .map((node) => [node.name.value, node]),
  );
}

function isScalar({ node }: Owner): boolean {
  return node.kind === Kind.SCALAR_TYPE_DEFINITION || node.kind === Kind.SCALAR_TYPE_EXTENSION;
}
