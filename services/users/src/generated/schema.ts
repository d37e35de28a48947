// Generated from schema.graphql by `npm run generate -w services/dev`.
import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { UserRow } from '../users.js';
import type { NotificationRow } from '../notifications.js';
import type { Context } from '@weft-blog/kit';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = {
  [_ in K]?: never;
};
export type Incremental<T> =
  T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string };
  String: { input: string; output: string };
  Boolean: { input: boolean; output: boolean };
  Int: { input: number; output: number };
  Float: { input: number; output: number };
  DateTime: { input: Date; output: Date };
  _FieldSet: { input: string; output: string };
};

export type Query = {
  __typename?: 'Query';
  me?: Maybe<User>;
  user?: Maybe<User>;
  users?: Maybe<Array<User>>;
};

export type QueryUserArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
  username?: InputMaybe<Scalars['String']['input']>;
};

export type QueryUsersArgs = {
  where?: InputMaybe<UserFilter>;
  orderBy?: InputMaybe<Array<UserOrder>>;
  limit?: Scalars['Int']['input'];
  offset?: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['ID']['input']>;
};

export type Mutation = {
  __typename?: 'Mutation';
  signUp?: Maybe<Login>;
  logIn?: Maybe<Login>;
  updateProfile?: Maybe<User>;
  changePassword?: Maybe<Login>;
  deleteAccount?: Maybe<Scalars['ID']['output']>;
  follow?: Maybe<User>;
  unfollow?: Maybe<User>;
  heartbeat?: Maybe<User>;
  markNotificationsRead?: Maybe<User>;
};

export type MutationSignUpArgs = {
  input: SignUpInput;
};

export type MutationLogInArgs = {
  username: Scalars['String']['input'];
  password: Scalars['String']['input'];
};

export type MutationUpdateProfileArgs = {
  input: ProfileInput;
};

export type MutationChangePasswordArgs = {
  current: Scalars['String']['input'];
  next: Scalars['String']['input'];
};

export type MutationDeleteAccountArgs = {
  password: Scalars['String']['input'];
};

export type MutationFollowArgs = {
  userId: Scalars['ID']['input'];
};

export type MutationUnfollowArgs = {
  userId: Scalars['ID']['input'];
};

export type Subscription = {
  __typename?: 'Subscription';
  userCreated?: Maybe<User>;
  notificationReceived?: Maybe<Notification>;
};

export type User = {
  __typename?: 'User';
  id: Scalars['ID']['output'];
  username: Scalars['String']['output'];
  name: Scalars['String']['output'];
  avatar?: Maybe<Scalars['String']['output']>;
  bio?: Maybe<Scalars['String']['output']>;
  email?: Maybe<Scalars['String']['output']>;
  createdAt: Scalars['DateTime']['output'];
  lastSeenAt?: Maybe<Scalars['DateTime']['output']>;
  online: Scalars['Boolean']['output'];
  followers: Array<User>;
  following: Array<User>;
  followerCount: Scalars['Int']['output'];
  followingCount: Scalars['Int']['output'];
  followingIds: Array<Scalars['ID']['output']>;
  notifications?: Maybe<Array<Notification>>;
};

export type UserFollowersArgs = {
  where?: InputMaybe<UserFilter>;
  orderBy?: InputMaybe<Array<UserOrder>>;
  limit?: Scalars['Int']['input'];
  offset?: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['ID']['input']>;
};

export type UserFollowingArgs = {
  where?: InputMaybe<UserFilter>;
  orderBy?: InputMaybe<Array<UserOrder>>;
  limit?: Scalars['Int']['input'];
  offset?: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['ID']['input']>;
};

export type UserNotificationsArgs = {
  unreadOnly?: Scalars['Boolean']['input'];
  limit?: Scalars['Int']['input'];
  offset?: Scalars['Int']['input'];
  after?: InputMaybe<Scalars['ID']['input']>;
};

export type Login = {
  __typename?: 'Login';
  token: Scalars['String']['output'];
  expiresAt: Scalars['DateTime']['output'];
  user: User;
};

export type Notification = {
  id: Scalars['ID']['output'];
  actor?: Maybe<User>;
  read: Scalars['Boolean']['output'];
  createdAt: Scalars['DateTime']['output'];
};

export type FollowNotification = Notification & {
  __typename?: 'FollowNotification';
  id: Scalars['ID']['output'];
  actor?: Maybe<User>;
  read: Scalars['Boolean']['output'];
  createdAt: Scalars['DateTime']['output'];
};

export type LikeNotification = Notification & {
  __typename?: 'LikeNotification';
  id: Scalars['ID']['output'];
  actor?: Maybe<User>;
  read: Scalars['Boolean']['output'];
  createdAt: Scalars['DateTime']['output'];
  post?: Maybe<Post>;
};

export type CommentNotification = Notification & {
  __typename?: 'CommentNotification';
  id: Scalars['ID']['output'];
  actor?: Maybe<User>;
  read: Scalars['Boolean']['output'];
  createdAt: Scalars['DateTime']['output'];
  comment?: Maybe<Comment>;
};

export type Post = {
  __typename?: 'Post';
  id: Scalars['ID']['output'];
};

export type Comment = {
  __typename?: 'Comment';
  id: Scalars['ID']['output'];
};

export type SignUpInput = {
  username: Scalars['String']['input'];
  name: Scalars['String']['input'];
  email: Scalars['String']['input'];
  password: Scalars['String']['input'];
};

export type ProfileInput = {
  name?: InputMaybe<Scalars['String']['input']>;
  email?: InputMaybe<Scalars['String']['input']>;
  avatar?: InputMaybe<Scalars['String']['input']>;
  bio?: InputMaybe<Scalars['String']['input']>;
};

export type UserOrder = {
  createdAt?: InputMaybe<Direction>;
  username?: InputMaybe<Direction>;
  name?: InputMaybe<Direction>;
  followerCount?: InputMaybe<Direction>;
};

export type UserFilter = {
  id?: InputMaybe<IdFilter>;
  username?: InputMaybe<StringFilter>;
  name?: InputMaybe<StringFilter>;
  createdAt?: InputMaybe<DateTimeFilter>;
  online?: InputMaybe<Scalars['Boolean']['input']>;
  and?: InputMaybe<Array<UserFilter>>;
  or?: InputMaybe<Array<UserFilter>>;
  not?: InputMaybe<UserFilter>;
};

export type Direction = 'ASC' | 'DESC';

export type IdFilter = {
  eq?: InputMaybe<Scalars['ID']['input']>;
  in?: InputMaybe<Array<Scalars['ID']['input']>>;
};

export type StringFilter = {
  eq?: InputMaybe<Scalars['String']['input']>;
  in?: InputMaybe<Array<Scalars['String']['input']>>;
  contains?: InputMaybe<Scalars['String']['input']>;
  startsWith?: InputMaybe<Scalars['String']['input']>;
};

export type DateTimeFilter = {
  gt?: InputMaybe<Scalars['DateTime']['input']>;
  gte?: InputMaybe<Scalars['DateTime']['input']>;
  lt?: InputMaybe<Scalars['DateTime']['input']>;
  lte?: InputMaybe<Scalars['DateTime']['input']>;
};

export type WithIndex<TObject> = TObject & Record<string, any>;
export type ResolversObject<TObject> = WithIndex<TObject>;

export type ResolverTypeWrapper<T> = Promise<T> | T;

export type ReferenceResolver<TResult, TReference, TContext> = (
  reference: TReference,
  context: TContext,
  info: GraphQLResolveInfo,
) => Promise<TResult> | TResult;

type ScalarCheck<T, S> = S extends true ? T : NullableCheck<T, S>;
type NullableCheck<T, S> =
  Maybe<T> extends T ? Maybe<ListCheck<NonNullable<T>, S>> : ListCheck<T, S>;
type ListCheck<T, S> = T extends (infer U)[] ? NullableCheck<U, S>[] : GraphQLRecursivePick<T, S>;
export type GraphQLRecursivePick<T, S> = { [K in keyof T & keyof S]: ScalarCheck<T[K], S[K]> };

export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<
  TResult,
  TParent = Record<PropertyKey, never>,
  TContext = Record<PropertyKey, never>,
  TArgs = Record<PropertyKey, never>,
> =
  | ResolverFn<TResult, TParent, TContext, TArgs>
  | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo,
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo,
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo,
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<
  TResult,
  TKey extends string,
  TParent,
  TContext,
  TArgs,
> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<
  TResult,
  TKey extends string,
  TParent = Record<PropertyKey, never>,
  TContext = Record<PropertyKey, never>,
  TArgs = Record<PropertyKey, never>,
> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<
  TTypes,
  TParent = Record<PropertyKey, never>,
  TContext = Record<PropertyKey, never>,
> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo,
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<
  T = Record<PropertyKey, never>,
  TContext = Record<PropertyKey, never>,
> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<
  TResult = Record<PropertyKey, never>,
  TParent = Record<PropertyKey, never>,
  TContext = Record<PropertyKey, never>,
  TArgs = Record<PropertyKey, never>,
> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo,
) => TResult | Promise<TResult>;

/** Mapping of federation types */
export type FederationTypes = ResolversObject<{
  User: User;
  Post: Post;
  Comment: Comment;
}>;

/** Mapping of federation reference types */
export type FederationReferenceTypes = ResolversObject<{
  User: { __typename: 'User' } & GraphQLRecursivePick<FederationTypes['User'], { id: true }>;
  Post: { __typename: 'Post' } & GraphQLRecursivePick<FederationTypes['Post'], { id: true }>;
  Comment: { __typename: 'Comment' } & GraphQLRecursivePick<
    FederationTypes['Comment'],
    { id: true }
  >;
}>;

/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = ResolversObject<{
  DateTime: ResolverTypeWrapper<Scalars['DateTime']['output']>;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Subscription: ResolverTypeWrapper<Record<PropertyKey, never>>;
  User: ResolverTypeWrapper<UserRow>;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  Login: ResolverTypeWrapper<Omit<Login, 'user'> & { user: ResolversTypes['User'] }>;
  Notification: ResolverTypeWrapper<NotificationRow>;
  FollowNotification: ResolverTypeWrapper<NotificationRow>;
  LikeNotification: ResolverTypeWrapper<NotificationRow>;
  CommentNotification: ResolverTypeWrapper<NotificationRow>;
  Post: ResolverTypeWrapper<Post>;
  Comment: ResolverTypeWrapper<Comment>;
  SignUpInput: SignUpInput;
  ProfileInput: ProfileInput;
  UserOrder: UserOrder;
  UserFilter: UserFilter;
  Direction: Direction;
  IDFilter: IdFilter;
  StringFilter: StringFilter;
  DateTimeFilter: DateTimeFilter;
}>;

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = ResolversObject<{
  DateTime: Scalars['DateTime']['output'];
  Query: Record<PropertyKey, never>;
  ID: Scalars['ID']['output'];
  String: Scalars['String']['output'];
  Int: Scalars['Int']['output'];
  Mutation: Record<PropertyKey, never>;
  Subscription: Record<PropertyKey, never>;
  User: UserRow;
  Boolean: Scalars['Boolean']['output'];
  Login: Omit<Login, 'user'> & { user: ResolversParentTypes['User'] };
  Notification: NotificationRow;
  FollowNotification: NotificationRow;
  LikeNotification: NotificationRow;
  CommentNotification: NotificationRow;
  Post: Post | FederationReferenceTypes['Post'];
  Comment: Comment | FederationReferenceTypes['Comment'];
  SignUpInput: SignUpInput;
  ProfileInput: ProfileInput;
  UserOrder: UserOrder;
  UserFilter: UserFilter;
  IDFilter: IdFilter;
  StringFilter: StringFilter;
  DateTimeFilter: DateTimeFilter;
}>;

export interface DateTimeScalarConfig extends GraphQLScalarTypeConfig<
  ResolversTypes['DateTime'],
  any
> {
  name: 'DateTime';
}

export type QueryResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query'],
> = ResolversObject<{
  me?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  user?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType, Partial<QueryUserArgs>>;
  users?: Resolver<
    Maybe<Array<ResolversTypes['User']>>,
    ParentType,
    ContextType,
    RequireFields<QueryUsersArgs, 'limit' | 'offset'>
  >;
}>;

export type MutationResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation'],
> = ResolversObject<{
  signUp?: Resolver<
    Maybe<ResolversTypes['Login']>,
    ParentType,
    ContextType,
    RequireFields<MutationSignUpArgs, 'input'>
  >;
  logIn?: Resolver<
    Maybe<ResolversTypes['Login']>,
    ParentType,
    ContextType,
    RequireFields<MutationLogInArgs, 'username' | 'password'>
  >;
  updateProfile?: Resolver<
    Maybe<ResolversTypes['User']>,
    ParentType,
    ContextType,
    RequireFields<MutationUpdateProfileArgs, 'input'>
  >;
  changePassword?: Resolver<
    Maybe<ResolversTypes['Login']>,
    ParentType,
    ContextType,
    RequireFields<MutationChangePasswordArgs, 'current' | 'next'>
  >;
  deleteAccount?: Resolver<
    Maybe<ResolversTypes['ID']>,
    ParentType,
    ContextType,
    RequireFields<MutationDeleteAccountArgs, 'password'>
  >;
  follow?: Resolver<
    Maybe<ResolversTypes['User']>,
    ParentType,
    ContextType,
    RequireFields<MutationFollowArgs, 'userId'>
  >;
  unfollow?: Resolver<
    Maybe<ResolversTypes['User']>,
    ParentType,
    ContextType,
    RequireFields<MutationUnfollowArgs, 'userId'>
  >;
  heartbeat?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  markNotificationsRead?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
}>;

export type SubscriptionResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Subscription'] = ResolversParentTypes['Subscription'],
> = ResolversObject<{
  userCreated?: SubscriptionResolver<
    Maybe<ResolversTypes['User']>,
    'userCreated',
    ParentType,
    ContextType
  >;
  notificationReceived?: SubscriptionResolver<
    Maybe<ResolversTypes['Notification']>,
    'notificationReceived',
    ParentType,
    ContextType
  >;
}>;

export type UserResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['User'] = ResolversParentTypes['User'],
  FederationReferenceType extends FederationReferenceTypes['User'] =
    FederationReferenceTypes['User'],
> = ResolversObject<{
  __resolveReference?: ReferenceResolver<
    Maybe<ResolversTypes['User']> | FederationReferenceType,
    FederationReferenceType,
    ContextType
  >;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  username?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  avatar?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  bio?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  email?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  lastSeenAt?: Resolver<Maybe<ResolversTypes['DateTime']>, ParentType, ContextType>;
  online?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  followers?: Resolver<
    Array<ResolversTypes['User']>,
    ParentType,
    ContextType,
    RequireFields<UserFollowersArgs, 'limit' | 'offset'>
  >;
  following?: Resolver<
    Array<ResolversTypes['User']>,
    ParentType,
    ContextType,
    RequireFields<UserFollowingArgs, 'limit' | 'offset'>
  >;
  followerCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  followingCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  followingIds?: Resolver<Array<ResolversTypes['ID']>, ParentType, ContextType>;
  notifications?: Resolver<
    Maybe<Array<ResolversTypes['Notification']>>,
    ParentType,
    ContextType,
    RequireFields<UserNotificationsArgs, 'unreadOnly' | 'limit' | 'offset'>
  >;
}>;

export type LoginResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Login'] = ResolversParentTypes['Login'],
> = ResolversObject<{
  token?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  expiresAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  user?: Resolver<ResolversTypes['User'], ParentType, ContextType>;
}>;

export type NotificationResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Notification'] = ResolversParentTypes['Notification'],
> = ResolversObject<{
  __resolveType: TypeResolveFn<
    'FollowNotification' | 'LikeNotification' | 'CommentNotification',
    ParentType,
    ContextType
  >;
}>;

export type FollowNotificationResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['FollowNotification'] =
    ResolversParentTypes['FollowNotification'],
> = ResolversObject<{
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  actor?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  read?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
}>;

export type LikeNotificationResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['LikeNotification'] =
    ResolversParentTypes['LikeNotification'],
> = ResolversObject<{
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  actor?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  read?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  post?: Resolver<Maybe<ResolversTypes['Post']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
}>;

export type CommentNotificationResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['CommentNotification'] =
    ResolversParentTypes['CommentNotification'],
> = ResolversObject<{
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  actor?: Resolver<Maybe<ResolversTypes['User']>, ParentType, ContextType>;
  read?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['DateTime'], ParentType, ContextType>;
  comment?: Resolver<Maybe<ResolversTypes['Comment']>, ParentType, ContextType>;
  __isTypeOf?: IsTypeOfResolverFn<ParentType, ContextType>;
}>;

export type PostResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Post'] = ResolversParentTypes['Post'],
  FederationReferenceType extends FederationReferenceTypes['Post'] =
    FederationReferenceTypes['Post'],
> = ResolversObject<{
  __resolveReference?: ReferenceResolver<
    Maybe<ResolversTypes['Post']> | FederationReferenceType,
    FederationReferenceType,
    ContextType
  >;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
}>;

export type CommentResolvers<
  ContextType = Context,
  ParentType extends ResolversParentTypes['Comment'] = ResolversParentTypes['Comment'],
  FederationReferenceType extends FederationReferenceTypes['Comment'] =
    FederationReferenceTypes['Comment'],
> = ResolversObject<{
  __resolveReference?: ReferenceResolver<
    Maybe<ResolversTypes['Comment']> | FederationReferenceType,
    FederationReferenceType,
    ContextType
  >;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
}>;

export type Resolvers<ContextType = Context> = ResolversObject<{
  DateTime?: GraphQLScalarType;
  Query?: QueryResolvers<ContextType>;
  Mutation?: MutationResolvers<ContextType>;
  Subscription?: SubscriptionResolvers<ContextType>;
  User?: UserResolvers<ContextType>;
  Login?: LoginResolvers<ContextType>;
  Notification?: NotificationResolvers<ContextType>;
  FollowNotification?: FollowNotificationResolvers<ContextType>;
  LikeNotification?: LikeNotificationResolvers<ContextType>;
  CommentNotification?: CommentNotificationResolvers<ContextType>;
  Post?: PostResolvers<ContextType>;
  Comment?: CommentResolvers<ContextType>;
}>;
