import {
  allOf,
  alphabetical,
  booleanFilter,
  combinators,
  filterText,
  idFilter,
  idOrNull,
  notFound,
  rangeFilter,
  sql,
  stringFilter,
  Table,
  type Condition,
  type Queryable,
  type Relation,
  type Sql,
  type Viewer,
} from '@weft-blog/kit';
import type { PostFilter, PostOrder } from './generated/schema.js';

export interface PostRow {
  id: string;
  authorId: string;
  title: string;
  body: string;
  image: string | null;
  publishedAt: Date | null;
  createdAt: Date;
  updatedAt: Date;
  tagNames: string[];
  likeCount: number;
  likedByMe: boolean;
}

const isPublished = sql`posts.published_at is not null`;

/** The one rule that hides drafts. */
export function postIsVisible(viewerId: string | null): Sql {
  return sql`(${isPublished} or posts.author_id = ${viewerId})`;
}

const tagFilter = stringFilter(sql`post_tags.tag`);

const filter: Condition<PostFilter> = allOf<PostFilter>({
  id: idFilter(sql`posts.id`),
  author: idFilter(sql`posts.author_id`),
  title: stringFilter(sql`posts.title`),
  tag: (name, path) =>
    sql`exists (select from post_tags where post_id = posts.id and ${tagFilter(name, path)})`,
  search: (words, path) =>
    sql`posts.words @@ websearch_to_tsquery('english', ${filterText(words, path)})`,
  likeCount: rangeFilter(sql`posts.like_count`),
  published: booleanFilter(isPublished),
  publishedAt: rangeFilter(sql`posts.published_at`),
  createdAt: rangeFilter(sql`posts.created_at`),
  ...combinators(() => filter),
});

export const postTable = new Table<PostRow, PostFilter, keyof PostOrder>({
  name: 'posts',
  columns: (viewerId) => sql`id, author_id as "authorId", title, body, image,
    published_at as "publishedAt", created_at as "createdAt", updated_at as "updatedAt",
    like_count as "likeCount",
    (select true from likes where post_id = posts.id and user_id = ${viewerId}) is true as "likedByMe",
    array(
      select tag from post_tags where post_id = posts.id order by ${alphabetical(sql`tag`)}, tag
    ) as "tagNames"`,
  visible: postIsVisible,
  filter,
  sortKeys: {
    publishedAt: sql`coalesce(posts.published_at, posts.created_at)`,
    createdAt: sql`posts.created_at`,
    title: alphabetical(sql`posts.title`),
    likeCount: sql`posts.like_count`,
  },
  defaultOrder: { publishedAt: 'DESC' },
});

const byAuthor: Relation = { on: (id) => sql`posts.author_id = ${id}` };
export const postsBy = postTable.listBy(byAuthor);
export const countPostsBy = postTable.countBy(byAuthor);

/** Keyed by the authors' ids, with commas between. */
export const postsByAnyOf = postTable.listBy({
  keyedBy: 'text',
  on: (ids) =>
    sql`${isPublished} and posts.author_id = any(string_to_array(${ids}, ',')::bigint[])`,
});

export interface LockedPost {
  postId: string;
  authorId: string;
  published: boolean;
}

/** Finds a post that the viewer can see, and keeps others from changing it meanwhile. */
export async function lockPost(tx: Queryable, id: string, viewer: Viewer): Promise<LockedPost> {
  const [post] = await tx.query<LockedPost>(sql`
    select id as "postId", author_id as "authorId", ${isPublished} as published from posts
    where id = ${idOrNull(id)} and ${postIsVisible(viewer.id)} for no key update`);
  if (!post) throw notFound('post');
  return post;
}
