// The graph that the console's tests look at.
import { federation2 } from './subgraphs.js';

export const markup = `<img src=x onerror="throw 1"><b>bold</b>`;

/** `stock.count` is what the live field gives. The `reviews` field waits for `stock.reviews`. */
export function bookshop() {
  const stock = { count: 1, reviews: Promise.resolve(['Fine']) };
  const books = [{ id: '1', title: 'Emma', author: { id: '7' } }];
  const subgraphs = {
    books: {
      sdl: federation2(`
        type Query {
          "Every book on sale."
          books: [Book!]
          echo(text: String!): String
          header(name: String!): String
          inStock: Int
        }
        """ ${markup} """
        type Book @key(fields: "id") {
          id: ID!
          """ ${markup} """
          title: String
          isbn: String @deprecated(reason: "Use id.")
          shelf: String @deprecated(reason: "Shelves are gone.")
          author: Author
        }
        type Author @key(fields: "id", resolvable: false) { id: ID! }`),
      resolvers: {
        Query: {
          books: () => books,
          echo: (_, { text }) => text,
          header: (_, { name }, { headers }) => headers[name],
          inStock: () => stock.count,
        },
      },
    },
    people: {
      sdl: federation2('type Author @key(fields: "id") { id: ID!, name: String, fault: String }'),
      resolvers: { Author: { name: () => 'Jane', fault: () => new Error('No such luck') } },
    },
    reviews: {
      sdl: federation2('type Book @key(fields: "id") { id: ID!, reviews: [String!] }'),
      resolvers: { Book: { reviews: () => stock.reviews } },
    },
    ticker: { sdl: federation2('type Subscription { sold: Sale } type Sale { id: ID! }') },
  };
  const config = {
    live: { pollInterval: '100ms' },
    subgraphDefaults: { headers: { forward: ['authorization', 'x-shop'] } },
  };
  return { stock, subgraphs, config, mock: ['ticker'] };
}

export const threeSubgraphs = 'query Shelf { books { title author { name } reviews } }';
