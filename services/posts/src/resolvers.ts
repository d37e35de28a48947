import {
  DateTime,
  ifWellFormed,
  isId,
  parseArguments,
  requireViewer,
  subscription,
} from '@weft-blog/kit';
import type { Resolvers } from './generated/schema.js';
import { postArguments, postsArguments } from './inputs.js';
import { setLiked } from './likes.js';
import { countPostsBy, postsBy, postsByAnyOf, postTable } from './posts.js';
import { countPostsTagged, postsTagged, tagTable } from './tags.js';
import { createPosts, deletePost, publishedTopic, publishPost, updatePost } from './writing.js';

/** A User here is whatever the caller of `_entities` sent. */
export interface UserReference {
  id: string;
  followingIds?: unknown;
}

export const resolvers: Resolvers = {
  DateTime,
  Query: {
    post: (_, { id }, context) => postTable.byId(context, id),
    posts: (_, args, context) => postTable.list(context, args),
    tags: (_, args, context) => tagTable.list(context, args),
  },
  Mutation: {
    async createPost(_, args, context) {
      requireViewer(context);
      const [id] = await createPosts(context, [parseArguments(postArguments, args).input]);
      return postTable.byId(context, id);
    },
    async createPosts(_, args, context) {
      requireViewer(context);
      const ids = await createPosts(context, parseArguments(postsArguments, args).inputs);
      const posts = await Promise.all(ids.map((id) => postTable.byId(context, id)));
      return posts.filter((post) => post !== null);
    },
    updatePost: (_, args, context) =>
      updatePost(context, args).then(() => postTable.byId(context, args.id)),
    publishPost: (_, { id }, context) =>
      publishPost(context, id).then(() => postTable.byId(context, id)),
    deletePost: (_, { id }, context) => deletePost(context, id),
    likePost: (_, { id }, context) =>
      setLiked(context, id, true).then(() => postTable.byId(context, id)),
    unlikePost: (_, { id }, context) =>
      setLiked(context, id, false).then(() => postTable.byId(context, id)),
  },
  Subscription: {
    postPublished: subscription(postTable, ({ authorId }) => publishedTopic(authorId)),
  },
  Post: {
    __resolveReference: ({ id }, context) => postTable.byId(context, id),
    published: ({ publishedAt }) => publishedAt !== null,
    author: ({ authorId }) => ({ id: authorId }),
    tags: ({ tagNames }) => tagNames.map((name) => ({ name })),
  },
  Tag: {
    posts: ({ name }, args, context) => postsTagged(context, name, args),
    postCount: ({ name }, _, context) => countPostsTagged(context, name, {}),
  },
  User: {
    __resolveReference: ifWellFormed,
    posts: ({ id }, args, context) => postsBy(context, id, args),
    postCount: ({ id }, args, context) => countPostsBy(context, id, args),
    feed: ({ followingIds }, args, context) =>
      Array.isArray(followingIds)
        ? postsByAnyOf(context, followingIds.filter(isId).join(','), args)
        : null,
  },
};
