import { DateTime, ifWellFormed, subscription } from '@weft-blog/kit';
import { commentsBy, commentsOn, commentTable, countCommentsOn, repliesTo } from './comments.js';
import type { Resolvers } from './generated/schema.js';
import { commentsTopic, createComment, deleteComment, updateComment } from './writing.js';

export const resolvers: Resolvers = {
  DateTime,
  Query: {
    comment: (_, { id }, context) => commentTable.byId(context, id),
  },
  Mutation: {
    createComment: async (_, args, context) =>
      commentTable.byId(context, await createComment(context, args)),
    updateComment: (_, args, context) =>
      updateComment(context, args).then(() => commentTable.byId(context, args.id)),
    deleteComment: (_, { id }, context) => deleteComment(context, id),
  },
  Subscription: {
    commentAdded: subscription(commentTable, ({ postId }) => commentsTopic(postId)),
  },
  Comment: {
    __resolveReference: ({ id }, context) => commentTable.byId(context, id),
    author: ({ authorId }) => ({ id: authorId }),
    post: ({ postId }) => ({ id: postId }),
    parent: ({ parentId }, _, context) => commentTable.byId(context, parentId),
    replies: ({ id }, args, context) => repliesTo(context, id, args),
  },
  Post: {
    __resolveReference: ifWellFormed,
    comments: ({ id }, args, context) => commentsOn(context, id, args),
    commentCount: ({ id }, args, context) => countCommentsOn(context, id, args),
  },
  User: {
    __resolveReference: ifWellFormed,
    comments: ({ id }, args, context) => commentsBy(context, id, args),
  },
};
