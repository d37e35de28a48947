// Three subgraphs that are alike, so that each is a root for some queries and a join for others.
import { federation2 } from '../subgraphs.js';

export const names = ['a', 'b', 'c'];

export const sdlOf = (name) =>
  federation2(`
    type Query { ${name}Items(from: Int!): [Item!] }
    type Mutation { ${name}Write(token: Int!): Int }
    type Item @key(fields: "id") { id: Int! ${name}: String }`);

export const idsFrom = (from) => [from, from + 1, from + 2];
export const valueOf = (name, id) => `${name} of ${id}`;
