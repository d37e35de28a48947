import { z } from 'zod';
import { isId } from '../input.js';

const id = z.string().refine(isId);
const user = z.object({ userId: id, username: z.string() });
const follow = z.object({ followerId: id, followedId: id });
const post = z.object({ postId: id, authorId: id });
const like = post.extend({ userId: id });
const comment = z.object({ commentId: id, postId: id, authorId: id });
const report = z.object({ reportId: id, postId: id });

/** Every event, and its `data`. These reach outside receivers, so none has an email or a draft. */
const catalog = {
  'user.created': user,
  'user.updated': user,
  'user.deleted': z.object({ userId: id }),
  'user.followed': follow,
  'user.unfollowed': follow,
  'post.published': post.extend({ title: z.string() }),
  'post.updated': post.extend({ title: z.string() }),
  'post.deleted': post,
  'post.liked': like,
  'post.unliked': like,
  'comment.created': comment.extend({
    body: z.string(),
    postAuthorId: id,
    parentAuthorId: id.nullable(),
  }),
  'comment.updated': comment.extend({ body: z.string() }),
  'comment.deleted': comment,
  'report.created': report,
  'report.resolved': report,
};

export type EventType = keyof typeof catalog;
export type EventData<Type extends EventType> = z.output<(typeof catalog)[Type]>;
export const eventTypes = Object.keys(catalog);
export const eventData: { [Type in EventType]: z.ZodType<EventData<Type>> } = catalog;

/** What each service is sent by the others. */
export const eventsFor = {
  users: ['post.liked', 'post.deleted', 'comment.created', 'comment.deleted'],
  posts: ['user.deleted'],
  comments: ['user.deleted', 'post.deleted'],
  admin: ['user.deleted', 'post.deleted'],
} as const satisfies Record<string, EventType[]>;

/** A pattern is an event's type, a family such as `comment.*`, or `*`. */
export function matchesEvent(pattern: string, type: string): boolean {
  return pattern === '*' || pattern === type || pattern === type.replace(/\..*/, '.*');
}
