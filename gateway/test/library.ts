// A small graph with each kind of schema element, for tests of usage and telemetry.
import { federation2 } from './subgraphs.js';

const book = { __typename: 'Book', id: 'b1', title: 'Loom', isbn: '1', format: 'PAPER' };

export const library = {
  books: {
    sdl: federation2(`
      interface Item { id: ID!  title(upper: Boolean): String }
      type Book implements Item @key(fields: "id") {
        id: ID!
        title(upper: Boolean): String
        isbn: String @deprecated(reason: "Use id.")
        format: Format
      }
      type Film implements Item { id: ID!  title(upper: Boolean): String  minutes: Int }
      enum Format { PAPER  AUDIO }
      enum Order { NEWEST  OLDEST  TITLE }
      enum Genre { CRIME  POETRY }
      input Filter { text: String  genres: [Genre!]  not: Filter }
      type Query {
        books(filter: Filter, order: Order = NEWEST, limit: Int): [Book]
        items: [Item]
        broken(reason: String): String
      }
    `),
    resolvers: {
      Query: {
        books: () => [book],
        items: () => [book],
        broken: (_, { reason }) => Promise.reject(new Error(`Broken by ${reason}`)),
      },
    },
  },
  reviews: {
    sdl: federation2('type Book @key(fields: "id") { id: ID!  stars: Int }'),
    resolvers: { Book: { stars: () => 5 } },
  },
};

export function asClient(name, version = '1.0') {
  return { 'apollographql-client-name': name, 'apollographql-client-version': version };
}

export const admin = { token: 'admin-token' };

export function adminGet({ origin }, path, authorization = `Bearer ${admin.token}`) {
  return fetch(origin + path, { headers: { authorization } });
}

/** Prometheus text as `{ 'name{label="value"}': number }`. */
export function samplesOf(text) {
  const lines = text.split('\n').filter((line) => line && !line.startsWith('#'));
  return Object.fromEntries(lines.map((line) => line.split(' ')).map(([key, n]) => [key, +n]));
}
