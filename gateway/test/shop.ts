// A small graph of three subgraphs, for tests of the gateway as a whole.
import { federation2 } from './subgraphs.js';

export const people = [
  { id: '1', name: 'Ada' },
  { id: '2', name: 'Bo "the quote" \\ é\n😀' },
];
const products = [
  { sku: 'a', title: 'Anvil', weight: 10, seller: { id: '1' } },
  { sku: 'b', title: 'Bell', weight: 2, seller: { id: '2' } },
  { sku: 'c', title: 'Cog', weight: 1, seller: { id: '1' } },
];

export const shop = {
  people: {
    sdl: federation2(`
      type Query { person(id: ID!): Person }
      type Mutation { greet(id: ID!): String }
      type Person @key(fields: "id") { id: ID! name: String! fault: String header(name: String!): String }
    `),
    resolvers: {
      Query: { person: (_, { id }) => people.find((person) => person.id === id) },
      Mutation: { greet: (_, { id }) => `Hello, ${id}` },
      Person: {
        __resolveReference: ({ id }) => people.find((person) => person.id === id),
        header: (_, { name }, context) => context.headers?.[name],
        fault() {
          throw new Error('No such luck');
        },
      },
    },
  },
  products: {
    sdl: federation2(`
      type Query { products(first: Int = 3): [Product!] }
      type Product @key(fields: "sku") { sku: ID! title: String! weight: Int seller: Person }
      type Person @key(fields: "id", resolvable: false) { id: ID! }
    `),
    resolvers: {
      Query: { products: (_, { first }) => products.slice(0, first) },
      Product: { __resolveReference: ({ sku }) => products.find((item) => item.sku === sku) },
    },
  },
  shipping: {
    sdl: federation2(`
      type Product @key(fields: "sku") {
        sku: ID!
        weight: Int @external
        postage: Int @requires(fields: "weight")
      }
    `),
    resolvers: { Product: { postage: ({ weight }) => weight * 3 } },
  },
};
