import {
  allOf,
  alphabetical,
  sql,
  stringFilter,
  Table,
  type Queryable,
  type Relation,
} from '@weft-blog/kit';
import type { TagFilter } from './generated/schema.js';
import { postIsVisible, postTable } from './posts.js';

export interface TagRow {
  name: string;
}

export const tagTable = new Table<TagRow, TagFilter, 'name'>({
  name: 'tags',
  key: 'name',
  columns: () => sql`name`,
  // A tag that only drafts have would give them away.
  visible: (viewerId) => sql`(
    select true from post_tags join posts on posts.id = post_id
    where tag = tags.name and ${postIsVisible(viewerId)} limit 1)`,
  filter: allOf<TagFilter>({ name: stringFilter(sql`tags.name`) }),
  sortKeys: { name: alphabetical(sql`tags.name`) },
  defaultOrder: { name: 'ASC' },
});

const tagged: Relation = {
  keyedBy: 'text',
  on: (name) => sql`posts.id in (select post_id from post_tags where tag = ${name})`,
};
export const postsTagged = postTable.listBy(tagged);
export const countPostsTagged = postTable.countBy(tagged);

/** Creates new tags in one order, so that two transactions with the same ones cannot deadlock. */
export async function attachTags(
  tx: Queryable,
  posts: { postId: string; tags: string[] }[],
): Promise<void> {
  const ids = posts.flatMap(({ postId, tags }) => tags.map(() => postId));
  const names = posts.flatMap(({ tags }) => tags);
  await tx.query(sql`
    insert into tags select distinct unnest(${names}::text[]) order by 1 on conflict do nothing`);
  await tx.query(sql`
    insert into post_tags select distinct * from unnest(${ids}::bigint[], ${names}::text[])`);
}
