import {
  accountIsGone,
  badInput,
  DateTime,
  requireViewer,
  subscription,
  unauthenticated,
  type Context,
} from '@weft-blog/kit';
import {
  changePassword,
  deleteAccount,
  heartbeat,
  newUsersTopic,
  signUp,
  updateProfile,
} from './accounts.js';
import { checkCredentials, type Account } from './credentials.js';
import {
  countFollowedBy,
  follow,
  followedBy,
  followersOf,
  idsFollowedBy,
  unfollow,
} from './follows.js';
import type { Resolvers } from './generated/schema.js';
import {
  markNotificationsRead,
  notificationsOf,
  notificationTable,
  notificationTopic,
  type NotificationRow,
} from './notifications.js';
import type { Tokens } from './tokens.js';
import { userNamed, userTable, type UserRow } from './users.js';

const me = (context: Context) => userTable.byId(context, context.viewer?.id);
const isSelf = (user: UserRow, { viewer }: Context) => user.loggedIn || viewer?.id === user.id;
const actor = ({ actorId }: NotificationRow, _: unknown, context: Context) =>
  userTable.byId(context, actorId);

const reading: Resolvers = {
  DateTime,
  Query: {
    me: (_, __, context) => me(context),
    user(_, { id, username }, context) {
      if ((id == null) === (username == null)) {
        throw badInput('id', 'or username must be given, and not both');
      }
      return username == null ? userTable.byId(context, id) : userNamed(context, username);
    },
    users: (_, args, context) => userTable.list(context, args),
  },
  Subscription: {
    userCreated: subscription(userTable, () => newUsersTopic),
    notificationReceived: subscription(notificationTable, (_, context) =>
      notificationTopic(requireViewer(context).id),
    ),
  },
  User: {
    __resolveReference: ({ id }, context) => userTable.byId(context, id),
    email: (user, _, context) =>
      isSelf(user, context) || context.viewer?.isAdmin ? user.email : null,
    followers: ({ id }, args, context) => followersOf(context, id, args),
    following: ({ id }, args, context) => followedBy(context, id, args),
    followingCount: ({ id }, _, context) => countFollowedBy(context, id, {}),
    followingIds: async ({ id }, _, context) => (await idsFollowedBy(context, id)) ?? [],
    notifications(user, { unreadOnly, ...page }, context) {
      if (!isSelf(user, context)) return null;
      const own = user.loggedIn ? { ...context, viewer: { id: user.id, isAdmin: false } } : context;
      return notificationsOf(own, user.id, { ...page, where: unreadOnly ? { read: false } : null });
    },
  },
  Notification: { __resolveType: ({ kind }) => `${kind}Notification` },
  FollowNotification: { actor },
  LikeNotification: { actor, post: ({ postId }) => (postId ? { id: postId } : null) },
  CommentNotification: {
    actor,
    comment: ({ commentId }) => (commentId ? { id: commentId } : null),
  },
};

export function createResolvers(tokens: Tokens): Resolvers {
  async function login(context: Context, account: Account) {
    const user = await userTable.byId(context, account.id);
    if (!user) throw unauthenticated(accountIsGone);
    return { ...(await tokens.issue(account)), user: { ...user, loggedIn: true } };
  }

  return {
    ...reading,
    Mutation: {
      signUp: async (_, args, context) => login(context, await signUp(context, args)),
      async logIn(_, { username, password }, context) {
        const account = await checkCredentials(context.store, username, password);
        if (!account) throw unauthenticated('The username or the password is wrong.');
        return login(context, account);
      },
      changePassword: async (_, args, context) =>
        login(context, await changePassword(context, args)),
      deleteAccount: (_, { password }, context) => deleteAccount(context, password),
      updateProfile: (_, args, context) => updateProfile(context, args).then(() => me(context)),
      heartbeat: (_, __, context) => heartbeat(context).then(() => me(context)),
      markNotificationsRead: (_, __, context) =>
        markNotificationsRead(context).then(() => me(context)),
      follow: (_, { userId }, context) =>
        follow(context, userId).then(() => userTable.byId(context, userId)),
      unfollow: (_, { userId }, context) =>
        unfollow(context, userId).then(() => userTable.byId(context, userId)),
    },
  };
}
