import {
  badInput,
  forbidden,
  idOrNull,
  notFound,
  parseArguments,
  requireViewer,
  sql,
  text,
  write,
  writeAboutPost,
  type Context,
  type EventData,
  type Queryable,
  type Sql,
  type Transaction,
} from '@weft-blog/kit';
import { z } from 'zod';
import type { MutationCreateCommentArgs, MutationUpdateCommentArgs } from './generated/schema.js';

type Summary = EventData<'comment.deleted'>;
const summary = sql`id as "commentId", post_id as "postId", author_id as "authorId"`;

const bodyArguments = z.object({ body: text(20_000) });
const commentArguments = z.object({ input: bodyArguments });

export const commentsTopic = (postId: string): string => `comments:${postId}`;

/** Also holds off its deletion until the transaction ends. */
async function findComment(tx: Queryable, id: string): Promise<Summary> {
  const [comment] = await tx.query<Summary>(sql`
    select ${summary} from comments where id = ${idOrNull(id)} for no key update`);
  if (!comment) throw notFound('comment');
  return comment;
}

export function createComment(context: Context, args: MutationCreateCommentArgs): Promise<string> {
  requireViewer(context);
  const { body } = parseArguments(commentArguments, args).input;
  const { postId, parentId = null } = args.input;
  return writeAboutPost(context, postId, async (tx, viewer, post) => {
    const parent = parentId === null ? undefined : await findComment(tx, parentId);
    if (parent && parent.postId !== postId) {
      throw badInput('input.parentId', 'must be a comment on the same post');
    }
    const [added] = await tx.query<Summary>(sql`
      insert into comments (post_id, author_id, parent_id, body)
      values (${postId}, ${viewer.id}, ${parentId}, ${body}) returning ${summary}`);
    if (!added) throw new Error('The insert returned no comment.');
    const others = { postAuthorId: post.authorId, parentAuthorId: parent?.authorId ?? null };
    await tx.emit('comment.created', [{ ...added, body, ...others }]);
    await tx.announce([{ id: added.commentId, topics: [commentsTopic(postId)] }]);
    return added.commentId;
  });
}

export function updateComment(context: Context, args: MutationUpdateCommentArgs): Promise<void> {
  return write(context, async (tx, viewer) => {
    const { body } = parseArguments(bodyArguments, args);
    const comment = await findComment(tx, args.id);
    if (comment.authorId !== viewer.id) throw forbidden('Only its author can change a comment.');
    await tx.query(sql`
      update comments set body = ${body}, updated_at = now() where id = ${args.id}`);
    await tx.emit('comment.updated', [{ ...comment, body }]);
  });
}

export async function removeComments(tx: Transaction, condition: Sql): Promise<void> {
  const removed = await tx.query<Summary>(sql`
    delete from comments where ${condition} returning ${summary}`);
  await tx.emit('comment.deleted', removed);
}

export function deleteComment(context: Context, id: string): Promise<string> {
  return write(context, async (tx, viewer) => {
    const { authorId } = await findComment(tx, id);
    if (authorId !== viewer.id && !viewer.isAdmin) {
      throw forbidden('Only its author or an administrator can delete a comment.');
    }
    await removeComments(tx, sql`id = ${id}`);
    return id;
  });
}
