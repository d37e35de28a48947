import { composeServices } from '@apollo/composition';
import type { GraphQLResolverMap } from '@apollo/subgraph/dist/schema-helper/index.js';
import { graphqlSync, parse } from 'graphql';

export interface SubgraphDefinition {
  name: string;
  sdl: string;
  resolvers?: GraphQLResolverMap;
}

export interface Query {
  query: string;
  variables?: Record<string, unknown>;
}

export interface ComposedGraph {
  supergraphSdl: string;
  /** The right answer as JSON: plain graphql-js on the client-facing schema, with no federation. */
  answer(query: Query, rootValue?: object): string;
}

export const federationLink = `extend schema @link(
  url: "https://specs.apollo.dev/federation/v2.5"
  import: ["@key", "@external", "@requires"]
)`;

export function composeGraph(
  subgraphs: readonly { name: string; sdl: string; url: string }[],
  root: object,
): ComposedGraph {
  const result = composeServices(
    subgraphs.map(({ name, sdl, url }) => ({ name, url, typeDefs: parse(sdl) })),
    // These graphs are known to be satisfiable, and proving it for the large one is slow.
    { runSatisfiability: false },
  );
  if (result.errors) throw new AggregateError(result.errors, 'The subgraphs do not compose.');
  const schema = result.schema.toAPISchema().toGraphQLJSSchema();
  return {
    supergraphSdl: result.supergraphSdl,
    answer({ query, variables }, rootValue = root) {
      const answer = graphqlSync({ schema, source: query, variableValues: variables, rootValue });
      if (answer.errors) throw new AggregateError(answer.errors, `Cannot answer ${query}`);
      return JSON.stringify(answer);
    },
  };
}
