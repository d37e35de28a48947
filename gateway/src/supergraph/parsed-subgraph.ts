import { GraphQLError, Kind, parse, Source } from 'graphql';
import type { ASTNode, DocumentNode, OperationTypeNode } from 'graphql';
import { messageOf } from '../core/errors.js';
import { CompositionError, placeIn, type Place, type Problem } from './problems.js';
import type { SubgraphSchema } from './source.js';

export interface ParsedSubgraph extends SubgraphSchema {
  /** Its nodes' source is named after the subgraph. */
  readonly typeDefs: DocumentNode;
}

export function parseSubgraphs(subgraphs: readonly SubgraphSchema[]): ParsedSubgraph[] {
  const problems: Problem[] = [];
  const parsed = subgraphs.flatMap((subgraph) => {
    try {
      return { ...subgraph, typeDefs: parse(new Source(subgraph.sdl, subgraph.name)) };
    } catch (error) {
      const line = error instanceof GraphQLError ? error.locations?.[0]?.line : undefined;
      problems.push({ message: messageOf(error), places: [placeIn(subgraph, line ?? 1)] });
      return [];
    }
  });
  if (problems.length > 0) throw new CompositionError(problems);
  return parsed;
}

/** The line of a node's name: the node itself starts at its description. */
export function placeOfNode(subgraph: SubgraphSchema, node: ASTNode): Place {
  const named = 'name' in node && node.name?.loc ? node.name : node;
  return placeIn(subgraph, named.loc?.startToken.line ?? 1);
}

const defaultRootNames: Record<OperationTypeNode, string> = {
  query: 'Query',
  mutation: 'Mutation',
  subscription: 'Subscription',
};

/** For each root type, the name that it has in the supergraph. */
export function rootTypeNames({ definitions }: DocumentNode): Map<string, string> {
  const declared = definitions.flatMap((node) =>
    node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION
      ? (node.operationTypes ?? [])
      : [],
  );
  return new Map([
    ...Object.values(defaultRootNames).map((name) => [name, name] as const),
    ...declared.map(
      ({ type, operation }) => [type.name.value, defaultRootNames[operation]] as const,
    ),
  ]);
}
