// The four subgraphs that all but the start-up measurement run on.
import { on, type EventEmitter } from 'node:events';
import { comment, numberOf, post, range, readingMinutes, user } from './data.js';
import { federationLink, type SubgraphDefinition } from './graph.js';

interface Key {
  id: string;
}

interface Page {
  offset: number;
  limit: number;
}

export const forumRoot = {
  user: ({ id }: Key) => user(numberOf(id)),
  users: ({ offset, limit }: Page) => range(offset, limit).map(user),
  posts: ({ offset, limit }: Page) => range(offset, limit).map(post),
};

const User = { __resolveReference: ({ id }: Key) => user(numberOf(id)) };
const Post = { __resolveReference: ({ id }: Key) => post(numberOf(id)) };

const users: SubgraphDefinition = {
  name: 'users',
  sdl: `${federationLink}
    type Query { user(id: ID!): User, users(offset: Int!, limit: Int!): [User!]! }
    type User @key(fields: "id") { id: ID!, name: String!, bio: String }`,
  resolvers: { User },
};

const posts: SubgraphDefinition = {
  name: 'posts',
  sdl: `${federationLink}
    type Query { posts(offset: Int!, limit: Int!): [Post!]! }
    type Post @key(fields: "id") {
      id: ID!, title: String!, body: String!, publishedAt: String!, wordCount: Int!, author: User!
    }
    type User @key(fields: "id") { id: ID!, posts(limit: Int!): [Post!]! }`,
  resolvers: { User, Post },
};

const stats: SubgraphDefinition = {
  name: 'stats',
  sdl: `${federationLink}
    type Post @key(fields: "id") {
      id: ID!, wordCount: Int! @external, readingMinutes: Int! @requires(fields: "wordCount")
    }`,
  resolvers: {
    Post: { readingMinutes: ({ wordCount }: { wordCount: number }) => readingMinutes(wordCount) },
  },
};

function comments(events: EventEmitter): SubgraphDefinition {
  const commentAdded = {
    subscribe: () => on(events, 'comment'),
    resolve: ([number]: [number]) => comment(number),
  };
  return {
    name: 'comments',
    sdl: `${federationLink}
      type Subscription { commentAdded: Comment! }
      type Comment { id: ID!, body: String!, author: User!, post: Post! }
      type Post @key(fields: "id") { id: ID!, comments(limit: Int!): [Comment!]! }
      type User @key(fields: "id") { id: ID! }`,
    resolvers: { Post, Subscription: { commentAdded } },
  };
}

/** Emitting `comment` with a comment's number on `events` fires `commentAdded`. */
export function forumSubgraphs(events: EventEmitter): SubgraphDefinition[] {
  return [users, posts, comments(events), stats];
}
