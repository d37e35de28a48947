import {
  allOf,
  booleanFilter,
  combinators,
  idFilter,
  rangeFilter,
  sql,
  stringFilter,
  Table,
  type Condition,
  type Relation,
} from '@weft-blog/kit';
import type { CommentFilter, CommentOrder } from './generated/schema.js';

export interface CommentRow {
  id: string;
  postId: string;
  authorId: string;
  parentId: string | null;
  body: string;
  createdAt: Date;
  updatedAt: Date;
}

const filter: Condition<CommentFilter> = allOf<CommentFilter>({
  id: idFilter(sql`comments.id`),
  author: idFilter(sql`comments.author_id`),
  body: stringFilter(sql`comments.body`),
  isReply: booleanFilter(sql`comments.parent_id is not null`),
  createdAt: rangeFilter(sql`comments.created_at`),
  ...combinators(() => filter),
});

export const commentTable = new Table<CommentRow, CommentFilter, keyof CommentOrder>({
  name: 'comments',
  columns: () => sql`id, post_id as "postId", author_id as "authorId", parent_id as "parentId",
    body, created_at as "createdAt", updated_at as "updatedAt"`,
  filter,
  sortKeys: { createdAt: sql`comments.created_at` },
  defaultOrder: { createdAt: 'ASC' },
});

const onPost: Relation = { on: (id) => sql`comments.post_id = ${id}` };
export const commentsOn = commentTable.listBy(onPost);
export const countCommentsOn = commentTable.countBy(onPost);
export const commentsBy = commentTable.listBy({ on: (id) => sql`comments.author_id = ${id}` });
export const repliesTo = commentTable.listBy({ on: (id) => sql`comments.parent_id = ${id}` });
