// A blog of any size on Postgres, and how Postgres reads it.
import { sql } from '@weft-blog/kit';
import { sampleTables } from '../dev/src/sample/tables.js';
import { statementsDuring } from './statements.js';

/**
 * Grows the sample to this many posts, with a tenth as many users and ten times as many comments.
 * The new rows copy the sample's text and are the newest, and a post's comments lie far apart.
 */
export async function grow({ services }, postCount) {
  const sample = sampleTables('');
  const userCount = postCount / 10;
  const [users, posts, comments] = ['users', 'posts', 'comments'].map(
    (name) => sample[name][name].length,
  );
  const copies = (table, have, want) => sql`
    generate_series(${have + 1}::bigint, ${want}) as n join ${table} as old on old.id = n % ${have} + 1`;
  const time = sql`timestamptz '2025-09-01Z' + n * interval '1 second'`;
  const author = sql`n * 7919 % ${userCount - 1} + 1`;
  await services.users.sql(sql`
    insert into users (id, username, name, avatar, password_hash, created_at)
    select n, username || n, name, avatar, '', ${time} from ${copies(sql`users`, users, userCount)}`);
  await services.posts.sql(sql`
    insert into posts (id, author_id, title, body, image, created_at, published_at)
    select n, ${author}, title, body, image, ${time}, ${time}
    from ${copies(sql`posts`, posts, postCount)} order by n`);
  await services.posts.sql(sql`
    insert into post_tags select id, tag from posts join post_tags on post_id = id % ${posts} + 1
    where id > ${posts}`);
  await services.posts.sql(sql`
    insert into likes select id, author_id % ${userCount} + 1 from posts where id > ${posts}`);
  await services.comments.sql(sql`
    insert into comments (id, post_id, author_id, body, created_at)
    select n, n % ${postCount} + 1, ${author}, body, ${time}
    from ${copies(sql`comments`, comments, postCount * 10)} order by n`);
  await services.posts.sql(sql`vacuum analyze`);
}

function scansIn(plan) {
  const table = plan['Relation Name'];
  const own = table ? [{ table, scan: plan['Node Type'], index: plan['Index Name'] }] : [];
  return [...own, ...(plan.Plans ?? []).flatMap(scansIn)];
}

/** How each table is read for a query: `{ table, scan, index }`. */
export async function scansOf(blog, query) {
  const scans = [];
  for (const { service, statement } of await statementsDuring(blog, () => blog.data(query))) {
    const [row] = await blog.services[service].sql(sql`explain (format json) ${statement}`);
    scans.push(...scansIn(row['QUERY PLAN'][0].Plan));
  }
  return scans;
}
