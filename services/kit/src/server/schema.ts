import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { buildSubgraphSchema } from '@apollo/subgraph';
import type { GraphQLResolverMap } from '@apollo/subgraph/dist/schema-helper/resolverMap.js';
import { isUnionType, parse, type GraphQLSchema } from 'graphql';
import type { Context } from '../context.js';
import { badInput, messageOf, StartError } from '../errors.js';

export type ResolverMap = GraphQLResolverMap<Context>;

/** The library takes a representation of an unknown type for a fault of ours, not the caller's. */
function checkRepresentations(schema: GraphQLSchema): void {
  const entity = schema.getType('_Entity');
  const field = schema.getQueryType()?.getFields()._entities;
  const resolve = field?.resolve;
  if (!isUnionType(entity) || !resolve) return;
  const names = entity.getTypes().map(({ name }) => name);
  field.resolve = (source, args: { representations: { __typename?: string }[] }, ...rest) => {
    const index = args.representations.findIndex(
      ({ __typename = '' }) => !names.includes(__typename),
    );
    if (index === -1) return resolve(source, args, ...rest);
    throw badInput(`representations[${index}].__typename`, `must be one of ${names.join(', ')}`);
  };
}

export async function readSchema(file: URL, resolvers: ResolverMap): Promise<GraphQLSchema> {
  const text = await readFile(file, 'utf8');
  try {
    const schema = buildSubgraphSchema([{ typeDefs: parse(text), resolvers }]);
    checkRepresentations(schema);
    return schema;
  } catch (error) {
    throw new StartError(`${fileURLToPath(file)} is not a valid schema: ${messageOf(error)}`);
  }
}
