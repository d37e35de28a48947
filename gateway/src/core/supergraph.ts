import type { GraphQLSchema } from 'graphql';

/** A composed graph, as the request thread needs it. Immutable. */
export interface Supergraph {
  readonly sdl: string;
  /** The SHA-256 of `sdl`, in hex. */
  readonly id: string;
  /** What clients see. */
  readonly apiSchema: GraphQLSchema;
  /** Everything, `@inaccessible` too. Each element's `astNode` carries its directives. */
  readonly fullSchema: GraphQLSchema;
  readonly subgraphs: readonly SubgraphEntry[];
  /**
   * The name that a linked specification's directive has in this supergraph, whatever it was
   * imported as: `directiveName('join', 'field')`, `directiveName('cost', 'listSize')`,
   * `directiveName('authenticated')`. Undefined where the specification is not linked.
   */
  directiveName(specification: string, directive?: string): string | undefined;
}

export interface SubgraphEntry {
  readonly name: string;
  readonly url: string;
  /** Its value in the `join__Graph` enum. */
  readonly enumValue: string;
}
