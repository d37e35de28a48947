import { sql } from '@weft-blog/kit';
import { describe, expect, it, onTestFinished } from 'vitest';
import { onServer, postgres } from './databases.js';
import {
  eventsDelivered,
  newComment,
  newPost,
  newUser,
  signUp,
  times,
  useBlog,
} from './fixtures.js';
import { subscribe } from './streams.js';

describe.skipIf(!postgres)('two replicas on Postgres', () => {
  const blog = useBlog({ engine: 'Postgres', sample: false, only: ['users', 'posts'] });

  async function startTwo(name) {
    const replicas = await Promise.all(times(2, () => blog.services[name].start()));
    onTestFinished(() => Promise.all(replicas.map((replica) => replica.stop())));
    return replicas;
  }

  it('start together on an empty database, and a write through one reaches a subscriber on the other', async () => {
    const [one, other] = await startTwo('comments');
    const user = await newUser(blog);
    const post = await newPost(user);
    const results = await subscribe(one, `subscription { commentAdded(postId: ${post}) { body } }`);
    const body = 'x'.repeat(20_000);
    await newComment(user.at(other), post, { body });
    await expect.poll(() => results).toEqual([{ commentAdded: { body } }]);
  });

  it("take each other's tokens", async () => {
    const [one, other] = await startTwo('users');
    const user = await signUp(one);
    expect(await user.at(other).data('{ me { id } }')).toEqual({ me: { id: user.id } });
  });

  it(
    'fail no request, and repeat no write, in a rolling restart under load',
    { timeout: 180_000 },
    async () => {
      const { comments, users } = blog.services;
      onTestFinished(comments.stop);
      const [author, reader] = [await newUser(blog), await newUser(blog)];
      const post = await newPost(author);
      const old = await Promise.all(times(2, comments.spawn));
      const written = [];
      const failures = [];
      let running = true;
      const load = times(3, async () => {
        while (running && failures.length === 0) {
          await newComment(reader, post)
            .then((id) => written.push(id))
            .then(() =>
              blog.data(`{ post(id: ${post}) { comments(limit: 2) { author { name } } } }`),
            )
            .catch((error) => failures.push(error));
        }
      });
      const someWrites = (enough = written.length + 10) =>
        expect.poll(() => written.length > enough || failures.length > 0).toBe(true);

      try {
        for (const replica of old) {
          await someWrites();
          expect(await replica.stop('SIGTERM')).toBe(0);
          await comments.start();
        }
        await someWrites();
      } finally {
        running = false;
        await Promise.all(load);
      }
      expect(failures).toEqual([]);
      const { post: stored } = await blog.data(`{ post(id: ${post}) { commentCount } }`);
      expect(stored.commentCount).toBe(written.length);
      await eventsDelivered({ services: { comments } });
      expect(await users.sql(sql`select from notifications where post_id = ${post}`)).toHaveLength(
        written.length,
      );
    },
  );

  it('say that the database is away, and carry on when it is back', async () => {
    const { posts } = blog.services;
    const user = await newUser(blog);
    const results = await subscribe(posts, 'subscription { postPublished { title } }');
    const name = new URL(blog.env.DATABASE_URL).pathname.slice(1);
    await onServer(postgres, `alter database ${name} allow_connections false`);
    await onServer(
      postgres,
      `select pg_terminate_backend(pid, 10000) from pg_stat_activity where datname = '${name}'`,
    );
    expect(await posts.error('{ posts { id } }')).toMatchObject({ code: 'SERVICE_UNAVAILABLE' });
    const health = async (route) => (await fetch(`${posts.origin}/health/${route}`)).status;
    expect([await health('live'), await health('ready')]).toEqual([200, 503]);

    await onServer(postgres, `alter database ${name} allow_connections true`);
    const afterAPost = () => newPost(user.at(posts), { title: 'Back' }).then(() => results[0]);
    await expect.poll(afterAPost).toEqual({ postPublished: { title: 'Back' } });
  });

  it('say the same of a connection that is lost amid a statement', async () => {
    const [database] = blog.services.posts.databases();
    const hangUp = sql`select pg_terminate_backend(pg_backend_pid())`;
    const refusal = { extensions: { code: 'SERVICE_UNAVAILABLE' } };
    await expect(database.query(hangUp)).rejects.toMatchObject(refusal);
    await expect(database.transaction((tx) => tx.query(hangUp))).rejects.toMatchObject(refusal);
    expect(await database.query(sql`select 1 as one`)).toEqual([{ one: 1 }]);
  });
});
