// A graph of one endless tree, for tests of what clients may send.
import { expect } from 'vitest';
import { federation2 } from './subgraphs.js';

const node = { id: '1', name: 'leaf', next: () => node, children: () => [node] };

export const tree = {
  sdl: federation2(`
    scalar JSON
    enum Colour { CRIMSON }
    input Filter { and: [Filter!] colour: Colour weight: Float }
    type Node {
      id: ID!
      name(any: JSON, filter: Filter): String
      next: Node
      children(limit: Int = 10): [Node!]! @listSize(slicingArguments: ["limit"])
    }
    type Query { node: Node text(length: Int!): String }
    type Mutation { write: Int }`),
  resolvers: {
    Query: { node: () => node, text: (_root, { length }) => 'x'.repeat(length) },
    Mutation: { write: () => 1 },
  },
};

export const repeat = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(' ');

/** The status of a response, with its first error's extensions, or else its data. */
export async function outcomeOf(pending) {
  const response = await pending;
  const { data, errors } = await response.json();
  return { status: response.status, ...(errors ? errors[0].extensions : { data }) };
}

export const answered = { status: 200, data: expect.anything() };

export const exceeded = (limit) => ({
  status: limit === 'bodyBytes' ? 413 : 400,
  code: 'LIMIT_EXCEEDED',
  limit,
});
