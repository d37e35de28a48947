import { DateTime, ifWellFormed, requireAdmin } from '@weft-blog/kit';
import type { Resolvers } from './generated/schema.js';
import { reportPost, reportsOn, reportTable, resolveReport } from './reports.js';

// The gateway enforces @requiresScopes, but a request need not have come through it.
export const resolvers: Resolvers = {
  DateTime,
  Query: {
    reports(_, page, context) {
      requireAdmin(context);
      return reportTable.list(context, { ...page, where: { resolved: false } });
    },
  },
  Mutation: {
    reportPost: (_, args, context) => reportPost(context, args),
    resolveReport: (_, args, context) =>
      resolveReport(context, args).then(() => reportTable.byId(context, args.id)),
  },
  Report: {
    post: ({ postId }) => ({ id: postId }),
    reporter: ({ reporterId }) => (reporterId ? { id: reporterId } : null),
  },
  Post: {
    __resolveReference: ifWellFormed,
    reports({ id }, page, context) {
      requireAdmin(context);
      return reportsOn(context, id, page);
    },
  },
};
