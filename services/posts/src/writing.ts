import {
  assignments,
  forbidden,
  parseArguments,
  sql,
  write,
  type Context,
  type EventData,
  type Sql,
  type Transaction,
  type Viewer,
} from '@weft-blog/kit';
import type { MutationUpdatePostArgs } from './generated/schema.js';
import { patchArguments, type NewPost } from './inputs.js';
import { lockPost, type LockedPost } from './posts.js';
import { attachTags } from './tags.js';

type Summary = EventData<'post.published'>;
const summary = sql`id as "postId", author_id as "authorId", title`;

export function publishedTopic(authorId?: string | null): string {
  return authorId == null ? 'posts' : `posts:${authorId}`;
}

async function tellPublished(tx: Transaction, posts: Summary[]): Promise<void> {
  await tx.emit('post.published', posts);
  await tx.announce(
    posts.map(({ postId, authorId }) => ({
      id: postId,
      topics: [publishedTopic(), publishedTopic(authorId)],
    })),
  );
}

async function lockOwnPost(tx: Transaction, id: string, viewer: Viewer): Promise<LockedPost> {
  const post = await lockPost(tx, id, viewer);
  if (post.authorId !== viewer.id) throw forbidden('Only its author can change a post.');
  return post;
}

/** Returns the new ids, in order. */
export function createPosts(context: Context, posts: NewPost[]): Promise<string[]> {
  return write(context, async (tx, viewer) => {
    const column = (field: keyof NewPost) => posts.map((post) => post[field] ?? null);
    const added = await tx.query<Summary>(sql`
      insert into posts (author_id, title, body, image, published_at)
      select ${viewer.id}, title, body, image, case when published then now() end
      from unnest(
        ${column('title')}::text[], ${column('body')}::text[],
        ${column('image')}::text[], ${column('published')}::boolean[]
      ) as input (title, body, image, published)
      returning ${summary}`);
    await attachTags(
      tx,
      added.map(({ postId }, index) => ({ postId, tags: posts[index]?.tags ?? [] })),
    );
    await tellPublished(
      tx,
      added.filter((_, index) => posts[index]?.published),
    );
    return added.map(({ postId }) => postId);
  });
}

export function updatePost(context: Context, args: MutationUpdatePostArgs): Promise<void> {
  return write(context, async (tx, viewer) => {
    const { tags, ...columns } = parseArguments(patchArguments, args).input;
    const { postId, published } = await lockOwnPost(tx, args.id, viewer);
    if (!tags && Object.keys(columns).length === 0) return;
    if (tags) {
      await tx.query(sql`delete from post_tags where post_id = ${postId}`);
      await attachTags(tx, [{ postId, tags }]);
    }
    const updated = await tx.query<Summary>(sql`
      update posts set ${assignments({ ...columns, updated_at: sql`now()` })}
      where id = ${postId} returning ${summary}`);
    if (published) await tx.emit('post.updated', updated);
  });
}

export function publishPost(context: Context, id: string): Promise<void> {
  return write(context, async (tx, viewer) => {
    if ((await lockOwnPost(tx, id, viewer)).published) return;
    const posts = await tx.query<Summary>(sql`
      update posts set published_at = now(), updated_at = now() where id = ${id}
      returning ${summary}`);
    await tellPublished(tx, posts);
  });
}

/** Nobody else knew of a draft, so nobody hears that it went. */
export async function removePosts(tx: Transaction, condition: Sql): Promise<void> {
  const published = await tx.query<EventData<'post.deleted'>>(sql`
    with removed as (delete from posts where ${condition} returning id, author_id, published_at)
    select id as "postId", author_id as "authorId" from removed where published_at is not null`);
  await tx.emit('post.deleted', published);
}

export function deletePost(context: Context, id: string): Promise<string> {
  return write(context, async (tx, viewer) => {
    await (viewer.isAdmin ? lockPost : lockOwnPost)(tx, id, viewer);
    await removePosts(tx, sql`id = ${id}`);
    return id;
  });
}
