import { text as readText } from 'node:stream/consumers';
import { sql } from '@weft-blog/kit';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { listen } from '../../gateway/test/subgraphs.js';
import { eventTypes } from '../kit/src/events/catalog.js';
import { claim, recordFailure } from '../kit/src/events/outbox.js';
import { newSecret } from './blog.js';
import { engines } from './databases.js';
import {
  commentMutation,
  eventsDelivered,
  newComment,
  newPost,
  newUser,
  password,
  signUp,
  times,
  useBlog,
} from './fixtures.js';

/** An outside receiver. `heard` lists each attempt; `status` is its answer, or null for none. */
async function startReceiver(events) {
  const secret = newSecret();
  const receiver = { heard: [], status: 204 };
  const { origin, close } = await listen(async (request, response) => {
    const body = await readText(request);
    const event = new Webhook(secret).verify(body, request.headers);
    receiver.heard.push({ id: request.headers['webhook-id'], path: request.url, ...event });
    if (receiver.status) response.writeHead(receiver.status, { location: '/elsewhere' }).end();
  });
  afterAll(close);
  return Object.assign(receiver, {
    url: `${origin}/hook`,
    setting: { events, url: `${origin}/hook`, secret },
  });
}

describe.each(engines)('events on %s', async (engine) => {
  const everything = await startReceiver(['*']);
  const someOnly = await startReceiver(['comment.*', 'post.liked']);
  const failing = await startReceiver(['post.updated']);
  const dead = Object.assign(await startReceiver(['post.*']), { status: null });
  const settings = [dead, everything, someOnly, failing].map(({ setting }) => setting);
  const blog = useBlog({
    engine,
    sample: false,
    env: { EVENT_WEBHOOKS: JSON.stringify(settings) },
  });
  let author, admin;
  beforeAll(async () => {
    [author, admin] = [await newUser(blog), await newUser(blog, { isAdmin: true })];
  });

  const outbox = (path, headers = admin.headers, method = 'GET') =>
    fetch(`${blog.services.posts.origin}/outbox${path}`, { method, headers });
  const undelivered = async ({ url }) =>
    (await (await outbox('')).json()).deliveries.filter(({ receiver }) => receiver === url);
  async function allTaken({ url }) {
    await eventsDelivered(blog);
    for (const service of Object.values(blog.services)) {
      await expect
        .poll(() => service.sql(sql`select from outbox where receiver = ${url}`))
        .toEqual([]);
    }
  }
  const edit = (id) =>
    author.data(`mutation { updatePost(id: ${id}, input: { body: "New" }) { id } }`);

  it('sends each kind of change, signed, to those who ask for it, though one receiver is dead', async () => {
    const member = await signUp(blog);
    const postId = await newPost(author, { title: 'Hello' });
    await edit(postId);
    const commentId = await newComment(member, postId);
    const { reportPost: reportId } = await member.data(`mutation {
      updateProfile(input: { email: "private@test.example" }) { id }
      follow(userId: ${author.id}) { id } unfollow(userId: ${author.id}) { id }
      likePost(id: ${postId}) { id } again: likePost(id: ${postId}) { id } unlikePost(id: ${postId}) { id }
      updateComment(id: ${commentId}, body: "Edited") { id } reportPost(postId: ${postId}, reason: "R")
    }`);
    await admin.data(
      `mutation { resolveReport(id: ${reportId}) { id } deletePost(id: ${postId}) }`,
    );
    await member.data(`mutation { deleteAccount(password: "${password}") }`);
    await allTaken(everything);
    await allTaken(someOnly);

    const once = ({ heard }) => [...new Map(heard.map((event) => [event.id, event])).values()];
    const types = (receiver) =>
      once(receiver)
        .map(({ type }) => type)
        .sort();
    expect(types(everything)).toEqual(eventTypes.toSorted());
    expect(types(someOnly)).toEqual([
      'comment.created',
      'comment.deleted',
      'comment.updated',
      'post.liked',
    ]);
    expect(everything.heard.find(({ type }) => type === 'post.published')).toMatchObject({
      version: 1,
      timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
      data: { postId, authorId: author.id, title: 'Hello' },
    });
    expect(JSON.stringify(everything.heard)).not.toContain('@');
    expect(await undelivered(dead)).toHaveLength(5);
  });

  it('says nothing of a draft, nor of a change that was rolled back', async () => {
    const before = everything.heard.length;
    const id = await newPost(author, { published: false });
    await edit(id);
    await author.data(
      `mutation { likePost(id: ${id}) { id } unlikePost(id: ${id}) { id } deletePost(id: ${id}) }`,
    );

    const { posts } = blog.services;
    await posts.sql(sql`alter table outbox add constraint broken check (body not like '%Doomed%')`);
    await expect(newPost(author, { title: 'Doomed' })).rejects.toThrow('INTERNAL_SERVER_ERROR');
    expect(await posts.sql(sql`select from posts where title = 'Doomed'`)).toEqual([]);
    await allTaken(everything);
    expect(everything.heard.slice(before)).toEqual([]);
  });

  it('backs off, keeps what goes on failing, and sends it again when asked', async () => {
    const { posts } = blog.services;
    await allTaken(failing);
    Object.assign(failing, { status: 307, heard: [] });
    await edit(await newPost(author));
    const delivery = async () => (await undelivered(failing))[0];
    await expect
      .poll(delivery)
      .toMatchObject({ lastError: 'status 307', event: { type: 'post.updated' } });
    await expect.poll(() => failing.heard.length).toBeGreaterThan(1);

    const { id } = await delivery();
    const skipTo = (attempts) =>
      posts.sql(sql`update outbox set attempts = ${attempts - 1}, due_at = now() where id = ${id}`);
    await skipTo(10);
    const wait = async () => (Date.parse((await delivery()).nextAttemptAt) - Date.now()) / 1000;
    await expect.poll(wait).toBeGreaterThan(256);
    expect(await wait()).toBeLessThanOrEqual(512);
    await skipTo(20);
    await expect.poll(delivery).toMatchObject({ attempts: 20, nextAttemptAt: null });
    await expect.poll(() => posts.logged.join()).toContain('Gave up');

    failing.status = 200;
    expect((await outbox(`/${id}/retry`, admin.headers, 'POST')).status).toBe(202);
    await expect.poll(delivery).toBeUndefined();
    expect(new Set(failing.heard.map((event) => `${event.id} ${event.path}`)).size).toBe(1);
  });

  it('shows the outbox to administrators alone, a page at a time', async () => {
    const { deliveries } = await (await outbox('')).json();
    const rest = await (await outbox(`?after=${deliveries[0].id}`)).json();
    expect(rest.deliveries[0].id).toBe(deliveries[1].id);
    const statuses = [
      outbox('', {}),
      outbox('', author.headers),
      outbox(`/${deliveries[0].id}/retry`, author.headers, 'POST'),
      outbox('?after=x'),
      outbox('/x/retry', admin.headers, 'POST'),
    ];
    expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([
      401, 403, 403, 400, 404,
    ]);
  });

  it('gives a delivery to one claimant, and to the next when that claim expires', async () => {
    const db = { query: blog.services.admin.sql };
    const name = 'http://claims.example/';
    await db.query(sql`
      insert into outbox (event_id, receiver, body) select n, ${name}, '{}' from generate_series(1, 10) as n`);
    const take = (count) => claim(db, name, { count, seconds: 3600 });
    const claimed = (await Promise.all(times(4, () => take(3)))).flat();
    expect(claimed.map(({ eventId }) => Number(eventId)).sort((a, b) => a - b)).toEqual(
      times(10, (n) => n + 1),
    );
    expect(await take(10)).toEqual([]);

    const [stale] = claimed;
    await db.query(
      sql`update outbox set due_at = due_at - interval '3601 s' where id = ${stale.id}`,
    );
    expect(await take(10)).toEqual([{ ...stale, attempts: 2 }]);
    await recordFailure(db, stale, { error: 'late', retryIn: -1 });
    expect(await take(10)).toEqual([]);
  });

  describe('/events', () => {
    function deliver(
      event,
      { secret = blog.env.EVENT_SECRET, at = new Date(), change = (body) => body } = {},
    ) {
      const body = JSON.stringify({ version: 1, ...event });
      const headers = secret && {
        'webhook-id': 'msg_1',
        'webhook-timestamp': String(Math.floor(at / 1000)),
        'webhook-signature': new Webhook(secret).sign('msg_1', at, body),
      };
      const options = { method: 'POST', headers: headers ?? {}, body: change(body) };
      return fetch(`${blog.services.users.origin}/events`, options).then(({ status }) => status);
    }
    const liked = (user, postId) => ({
      type: 'post.liked',
      data: { postId, authorId: user.id, userId: author.id },
    });
    const notices = async (user) =>
      (await user.data('{ me { notifications { id } } }')).me.notifications;

    it('refuses what is unsigned, forged, altered, old or malformed', async () => {
      const user = await newUser(blog);
      const event = liked(user, '900');
      expect(await deliver(event, { secret: null })).toBe(401);
      expect(await deliver(event, { secret: everything.setting.secret })).toBe(401);
      expect(await deliver(event, { change: (body) => body.replace('900', '901') })).toBe(401);
      expect(await deliver(event, { at: new Date(Date.now() - 3_600_000) })).toBe(401);
      for (const fault of [{ version: 2 }, { type: 'constructor' }, { data: { postId: 'x' } }]) {
        expect(await deliver({ ...event, ...fault })).toBe(400);
      }
      expect(await notices(user)).toEqual([]);
    });

    it('bears an event that comes twice, or after the deletion of its subject', async () => {
      const user = await newUser(blog);
      const event = liked(user, '902');
      expect(await Promise.all([deliver(event), deliver(event)])).toEqual([204, 204]);
      expect(await notices(user)).toHaveLength(1);
      await deliver({ type: 'post.deleted', data: { postId: '902', authorId: user.id } });
      expect(await deliver(event)).toBe(204);
      expect(await notices(user)).toEqual([]);
    });
  });

  it('removes the comments of a post that was deleted while comments was down', async () => {
    const { comments, posts } = blog.services;
    const [postId, kept] = [await newPost(author), await newPost(author)];
    const [id, other] = [await newComment(admin, postId), await newComment(admin, kept)];
    await comments.stop();
    await author.data(`mutation { deletePost(id: ${postId}) }`);
    const failed = sql`select from outbox where receiver = 'comments' and last_error is not null`;
    await expect.poll(() => posts.sql(failed)).toHaveLength(1);
    const { data, errors } = await blog.query(
      `{ post(id: ${kept}) { author { id } commentCount } }`,
    );
    expect(data.post).toEqual({ author: { id: author.id }, commentCount: null });
    expect(errors).toMatchObject([{ extensions: { code: 'SUBGRAPH_UNAVAILABLE' } }]);

    await comments.start();
    await expect
      .poll(() =>
        blog.data(`{ gone: comment(id: ${id}) { id } kept: comment(id: ${other}) { id } }`),
      )
      .toEqual({ gone: null, kept: { id: other } });
  });

  it('takes no comment or report while posts is down', async () => {
    const postId = await newPost(author);
    await blog.services.posts.stop();
    const refusal = { code: 'SERVICE_UNAVAILABLE' };
    expect(await author.error(commentMutation, { input: { postId, body: 'B' } })).toMatchObject(
      refusal,
    );
    expect(
      await author.error(`mutation { reportPost(postId: ${postId}, reason: "R") }`),
    ).toMatchObject(refusal);
  });
});
