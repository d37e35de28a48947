// A generated graph of 50 subgraphs and 2,000 types, in which each subgraph extends the next.
import { range } from './data.js';
import { federationLink, type SubgraphDefinition } from './graph.js';

export const subgraphCount = 50;
const entitiesPerSubgraph = 10;
const valuesPerEntity = 3;
export const typeCount = subgraphCount * entitiesPerSubgraph * (1 + valuesPerEntity);

const scalarFields = 'name: String, rank: Int, score: Float, active: Boolean, tags: [String!]';

function entitySdl(subgraph: number, index: number): string {
  const entity = `Entity${subgraph}x${index}`;
  const neighbour = `Entity${(subgraph + 1) % subgraphCount}x${index}`;
  const values = range(0, valuesPerEntity).map((value) => `Value${subgraph}x${index}x${value}`);
  return `
    extend type Query { entity${subgraph}x${index}(id: ID!): ${entity} }
    type ${entity} @key(fields: "id") {
      id: ID!, ${scalarFields}, next: ${neighbour}
      ${values.map((type, value) => `value${value}(limit: Int): [${type}!]`).join(', ')}
    }
    type ${neighbour} @key(fields: "id") { id: ID!, note${subgraph}: String }
    ${values.map((type) => `type ${type} { ${scalarFields} }`).join('\n')}`;
}

export const largeSubgraphs: SubgraphDefinition[] = range(0, subgraphCount).map((subgraph) => ({
  name: `service${subgraph}`,
  sdl: [
    federationLink,
    `type Query { release${subgraph}: Int }`,
    ...range(0, entitiesPerSubgraph).map((index) => entitySdl(subgraph, index)),
  ].join('\n'),
  resolvers: { [`Entity${subgraph}x0`]: { __resolveReference: entity } },
}));

function entity({ id }: { id: string }): object {
  return { id, name: `Entity ${id}`, next: () => entity({ id: `after ${id}` }) };
}

export const largeRoot = { entity0x0: entity, release0: 2 };

/** A join of two subgraphs. */
export const joinedQuery = { query: '{ entity0x0(id: "1") { name next { name } } }' };
/** Valid only once the field that `earlierRelease` lacks has been loaded. */
export const releaseQuery = { query: '{ release0 entity0x0(id: "1") { name next { name } } }' };

export function earlierRelease(supergraphSdl: string): string {
  return supergraphSdl.replace(/^ *release0: .*\n/m, '');
}
