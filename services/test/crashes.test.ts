import { sql } from '@weft-blog/kit';
import { describe, expect, it } from 'vitest';
import { engines } from './databases.js';
import { newPost, newUser, times, useBlog } from './fixtures.js';

describe.each(engines)('kill -9 amid writes on %s', (engine) => {
  const blog = useBlog({ engine, sample: false, gateway: false, only: ['users'] });

  it(
    'loses no acknowledged write or its event, and the service starts again unaided',
    { timeout: 180_000 },
    async () => {
      const { posts, users } = blog.services;
      const [author, fan] = [await newUser(blog), await newUser(blog)];
      const [created, liked] = [[], []];
      async function writeUntilKilled() {
        for (;;) {
          const id = await newPost(author.at(posts), { tags: ['a', 'b'] });
          created.push(id);
          await fan.at(posts).data(`mutation { likePost(id: ${id}) { id } }`);
          liked.push(id);
        }
      }

      for (const target of [20, 50]) {
        const replica = await posts.spawn();
        const writers = Promise.allSettled(times(4, writeUntilKilled));
        await expect.poll(() => liked.length, { timeout: 40_000 }).toBeGreaterThan(target);
        await replica.stop('SIGKILL');
        for (const { reason } of await writers) expect(reason).toBeInstanceOf(TypeError);
      }

      await posts.start();
      const rows = await posts.sql(sql`
      select id, like_count as count,
        (select count(*)::int from likes where post_id = id) as likes,
        (select count(*)::int from post_tags where post_id = id) as tags
      from posts`);
      expect(new Set(created).size).toBe(created.length);
      expect(rows.map(({ id }) => id)).toEqual(expect.arrayContaining(created));
      expect(rows.filter(({ count, likes, tags }) => count !== likes || tags !== 2)).toEqual([]);
      const stored = rows.filter(({ likes }) => likes).map(({ id }) => id);
      expect(stored).toEqual(expect.arrayContaining(liked));

      // Spares the wait for the claims that died with the process.
      await posts.sql(sql`update outbox set due_at = due_at - interval '12 s'`);
      const notified = async () =>
        (await users.sql(sql`select post_id as id from notifications`)).map(({ id }) => id).sort();
      await expect.poll(notified, { timeout: 40_000 }).toEqual(stored.sort());
    },
  );
});
