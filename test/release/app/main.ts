// An app that embeds the installed package. It is compiled and run in the folder of the install.
import { readFileSync } from 'node:fs';
import { ApolloServer } from '@apollo/server';
import { GraphQLSchema } from 'graphql';
import { RemoteGraphQLDataSource, WeftGateway, type WeftConfig } from 'weft-gateway';

const config: WeftConfig = { limits: { depth: 10 } };
const gateway = new WeftGateway({
  supergraphSdl: readFileSync('supergraph.graphql', 'utf8'),
  buildService: ({ url }) => new RemoteGraphQLDataSource({ url }),
  config,
});

// @ts-expect-error This compiles only if the package's types have decayed to `any`.
export const mistaken: WeftConfig = { limits: { depth: 'ten' } };

const server = new ApolloServer({ gateway });
await server.start();
const { body } = await server.executeOperation({ query: process.argv[2] });
const usesOurGraphql = gateway.schema instanceof GraphQLSchema;
await server.stop();
console.log(JSON.stringify({ body, usesOurGraphql }));
