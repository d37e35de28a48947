import { describe, expect, it } from 'vitest';
import { readmeQuery } from './blog.js';
import { postgres } from './databases.js';
import { useBlog } from './fixtures.js';
import { grow, scansOf } from './large-blog.js';

describe.skipIf(!postgres)('a blog of 10,000 posts on Postgres', () => {
  const blog = useBlog({ engine: 'Postgres' });

  it("reads the posts, tags and comments of the README's query by their indexes", async () => {
    await grow(blog, 10_000);
    const scans = await scansOf(blog, readmeQuery);
    expect(scans.map(({ index }) => index)).toEqual(
      expect.arrayContaining(['posts_newest', 'post_tags_pkey', 'comments_post']),
    );
    // A thousand users are so few that Postgres may rightly read them all.
    expect(scans.filter(({ table, scan }) => scan === 'Seq Scan' && table !== 'users')).toEqual([]);
  });
});
