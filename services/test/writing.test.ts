import { sql } from '@weft-blog/kit';
import { beforeAll, describe, expect, it } from 'vitest';
import { engines } from './databases.js';
import {
  commentMutation,
  eventsDelivered,
  ids,
  newComment,
  newPost,
  newUser,
  times,
  unique,
  useBlog,
} from './fixtures.js';
import { statementsDuring } from './statements.js';

const postFields = 'id title body image published tags { name }';
const createPost = `mutation ($input: PostInput!) { createPost(input: $input) { ${postFields} } }`;
const createPosts = `mutation ($inputs: [PostInput!]!) { createPosts(inputs: $inputs) { ${postFields} } }`;
const updatePost = `mutation ($id: ID!, $input: PostPatch!) { updatePost(id: $id, input: $input) { ${postFields} } }`;
const updateComment =
  'mutation ($id: ID!, $body: String!) { updateComment(id: $id, body: $body) { body } }';
const reportPost =
  'mutation ($id: ID!, $reason: String!) { reportPost(postId: $id, reason: $reason) }';
const named = (...names) => names.map((name) => ({ name }));
const badInput = (field) => ({ code: 'BAD_USER_INPUT', field });

describe.each(engines)('writing on %s', (engine) => {
  const blog = useBlog({ engine, sample: false });
  let author, reader, admin;
  beforeAll(async () => {
    [author, reader, admin] = await Promise.all(
      [false, false, true].map((isAdmin) => newUser(blog, { isAdmin })),
    );
  });
  const rowCounts = () =>
    blog.services.posts.sql(sql`select (select count(*) from posts) as posts, count(*) from tags`);

  describe('posts', () => {
    it('are created, patched and deleted', async () => {
      const image = 'https://a.example/1.png';
      const input = { title: ' Title ', body: 'Body', image, tags: ['b', 'A', 'b'] };
      const { createPost: post } = await author.data(createPost, { input });
      const { id } = post;
      expect(post).toEqual({
        id,
        title: 'Title',
        body: 'Body',
        image,
        published: true,
        tags: named('A', 'b'),
      });
      const patch = async (input) => (await author.data(updatePost, { id, input })).updatePost;
      expect(await patch({})).toEqual(post);
      expect(await patch({ body: 'New' })).toEqual({ ...post, body: 'New' });
      expect(await patch({ image: null, tags: ['c'] })).toEqual({
        ...post,
        body: 'New',
        image: null,
        tags: named('c'),
      });
      expect((await patch({ tags: [] })).tags).toEqual([]);
      expect(await author.data(`mutation { deletePost(id: ${id}) }`)).toEqual({ deletePost: id });
      expect(await author.data(`{ post(id: ${id}) { id } tags { name } }`)).toEqual({
        post: null,
        tags: [],
      });
    });

    it('keep their text as it was written', async () => {
      const texts = ["'); drop table posts; --", '{"a","b"} \\ \\" $1', 'NULL', '<b>🧵</b>\r\n\t.'];
      const inputs = texts.map((text) => ({ title: text, body: text, tags: [text] }));
      const data = await author.data(createPosts, { inputs });
      expect(data.createPosts).toMatchObject(
        texts.map((text) => ({ title: text, body: text, tags: named(text) })),
      );
      const { tags } = await blog.data(
        'query ($texts: [String!]) { tags(where: { name: { in: $texts } }) { postCount posts { id } } }',
        { texts },
      );
      expect(tags).toMatchObject(times(4, () => ({ postCount: 1, posts: [{}] })));
    });

    it('may be as large as the limits say', async () => {
      const body = times(
        25_000,
        (n) =>
          `${String.fromCodePoint(0x20000 + n)}-${String.fromCodePoint(0x4e00 + (n % 20_000))} `,
      ).join('');
      const input = { title: '🧵'.repeat(200), body, tags: times(10, (n) => `${n}`.repeat(50)) };
      expect((await author.data(createPost, { input })).createPost.body).toBe(body);
    });

    it.each([
      ['input.title', { title: '' }],
      ['input.title', { title: 'x'.repeat(201) }],
      ['input.body', { body: ' \n' }],
      ['input.body', { body: 'x'.repeat(100_001) }],
      ['input.body', { body: 'a\0' }],
      ['input.image', { image: 'data:text/html,x' }],
      ['input.tags', { tags: times(11, String) }],
      ['input.tags[1]', { tags: ['fine', 'x'.repeat(51)] }],
    ])('are refused by naming %s (%#), and nothing changes', async (field, fields) => {
      const id = await newPost(author, { title: 'Before' });
      const before = await rowCounts();
      const input = { title: 'After', body: 'B', tags: [unique('tag')], ...fields };
      expect(await author.error(createPost, { input })).toMatchObject(badInput(field));
      expect(await author.error(updatePost, { id, input })).toMatchObject(badInput(field));
      expect(await rowCounts()).toEqual(before);
      expect((await blog.data(`{ post(id: ${id}) { title } }`)).post.title).toBe('Before');
    });

    it.each(['title', 'body', 'tags'])('cannot have their %s patched to null', async (field) => {
      const variables = { id: await newPost(author), input: { [field]: null } };
      expect(await author.error(updatePost, variables)).toMatchObject(badInput(`input.${field}`));
    });

    it('are created in order, with as many statements for 5 as for 100', async () => {
      const count = async (size) => {
        const inputs = times(size, (n) => ({
          title: `${n}`,
          body: 'B',
          tags: [`t${n}`],
          published: n % 2 === 0,
        }));
        const statements = await statementsDuring(blog, async () => {
          expect((await author.data(createPosts, { inputs })).createPosts).toMatchObject(
            inputs.map(({ tags, ...post }) => ({ ...post, tags: named(...tags) })),
          );
        });
        return statements.length;
      };
      await eventsDelivered(blog);
      expect(await count(100)).toBe(await count(5));
      expect(await author.data(createPosts, { inputs: [] })).toEqual({ createPosts: [] });
    });

    it('are created all or none, new tags included', async () => {
      const { posts } = blog.services;
      const good = { title: 'Good', body: 'B', tags: [unique('tag')] };
      const before = await rowCounts();
      const create = (inputs) =>
        author.query(createPosts, { inputs }).then(({ errors }) => errors[0]);
      expect((await create([good, { ...good, title: '' }])).extensions).toMatchObject(
        badInput('inputs[1].title'),
      );
      expect((await create(times(101, () => good))).extensions).toMatchObject(badInput('inputs'));

      await posts.sql(sql`alter table post_tags add constraint broken check (tag <> 'unlucky')`);
      const failure = await create([good, { ...good, tags: ['unlucky'] }]);
      expect(failure.message).toBe('Something went wrong in the service.');
      expect(posts.logged.join()).toContain('violates check constraint');
      expect(await rowCounts()).toEqual(before);
    });

    it('share new tags without a clash when they race', async () => {
      const tags = times(5, () => unique('race'));
      await Promise.all(
        times(8, (n) => newPost(author, { tags: n % 2 ? tags : tags.toReversed() })),
      );
      const data = await blog.data(
        '{ tags(where: { name: { startsWith: "race" } }) { postCount } }',
      );
      expect(data.tags).toEqual(times(5, () => ({ postCount: 8 })));
    });

    it('are published once', async () => {
      const id = await newPost(author, { published: false });
      const publish = () =>
        author.data(`mutation { publishPost(id: ${id}) { published publishedAt } }`);
      const [first, ...others] = await Promise.all(times(3, publish));
      expect(first.publishPost).toEqual({ published: true, publishedAt: expect.any(String) });
      expect([...others, await publish()]).toEqual(times(3, () => first));
    });

    it('count each like once, however requests race', async () => {
      const id = await newPost(author);
      const fans = await Promise.all(times(6, () => newUser(blog)));
      const all = (change, people) =>
        people.map((fan) => fan.data(`mutation { ${change}(id: ${id}) { likeCount } }`));
      const seenBy = async (fan) =>
        (await fan.data(`{ post(id: ${id}) { likeCount likedByMe } }`)).post;
      await Promise.all(all('likePost', [...fans, ...fans]));
      expect(await seenBy(fans[0])).toEqual({ likeCount: 6, likedByMe: true });
      await Promise.all([
        ...all('unlikePost', [fans[0], fans[0], fans[1], reader]),
        ...all('likePost', [author]),
      ]);
      expect(await seenBy(fans[0])).toEqual({ likeCount: 5, likedByMe: false });
    });
  });

  describe('comments', () => {
    it('are edited and deleted, and their replies stay', async () => {
      const post = await newPost(author);
      const id = await newComment(reader, post, { parentId: null });
      const reply = await newComment(author, post, { parentId: id });
      const body = 'x'.repeat(20_000);
      expect(await reader.data(updateComment, { id, body })).toEqual({ updateComment: { body } });
      const thread = async () =>
        (await blog.data(`{ post(id: ${post}) { comments { id parent { id } } } }`)).post.comments;
      expect(await thread()).toEqual([
        { id, parent: null },
        { id: reply, parent: { id } },
      ]);
      expect(await reader.data(`mutation { deleteComment(id: ${id}) }`)).toEqual({
        deleteComment: id,
      });
      expect(await thread()).toEqual([{ id: reply, parent: null }]);
    });

    it('need a body, and a parent on the same post', async () => {
      const [postId, other] = [await newPost(author), await newPost(author)];
      const id = await newComment(reader, other);
      const create = (fields) =>
        reader.error(commentMutation, { input: { postId, body: 'B', ...fields } });
      for (const body of ['', 'x'.repeat(20_001), '\0']) {
        expect(await create({ body })).toMatchObject(badInput('input.body'));
        expect(await reader.error(updateComment, { id, body })).toMatchObject(badInput('body'));
      }
      expect(await create({ parentId: id })).toMatchObject(badInput('input.parentId'));
      expect((await blog.data(`{ post(id: ${postId}) { commentCount } }`)).post.commentCount).toBe(
        0,
      );
    });

    it("and reports that race their post's deletion do not survive it", async () => {
      const posts = await Promise.all(times(5, () => newPost(author)));
      const write = (postId) => [
        reader.error(commentMutation, { input: { postId, body: 'B' } }),
        reader.error(reportPost, { id: postId, reason: 'R' }),
      ];
      const errors = await Promise.all(
        posts.flatMap((id) => [
          ...write(id),
          author.error(`mutation { deletePost(id: ${id}) }`),
          ...write(id),
        ]),
      );
      expect(errors.filter((error) => error && error.code !== 'NOT_FOUND')).toEqual([]);
      await eventsDelivered(blog);
      const { services } = blog;
      expect(
        await services.comments.sql(sql`select from comments where post_id = any(${posts})`),
      ).toEqual([]);
      expect(
        await services.admin.sql(sql`select from reports where post_id = any(${posts})`),
      ).toEqual([]);
    });

    it("are refused once the post's deletion is known, whatever posts has just said", async () => {
      const postId = await newPost(author);
      await blog.services.comments.sql(sql`insert into tombstones values ('post', ${postId})`);
      expect(await reader.error(commentMutation, { input: { postId, body: 'B' } })).toMatchObject({
        code: 'NOT_FOUND',
      });
    });
  });

  describe('reports', () => {
    const resolve =
      'mutation ($id: ID!, $note: String) { resolveReport(id: $id, note: $note) { resolved note } }';

    it('are open once for each reporter and post, until they are resolved', async () => {
      const post = await newPost(author, { title: 'Rude' });
      const report = async (reason) =>
        (await reader.data(reportPost, { id: post, reason })).reportPost;
      const [id, same] = await Promise.all([report('First'), report('First')]);
      expect([same, await report('Second')]).toEqual([id, id]);
      const open = async () =>
        (await admin.data('{ reports { id reason post { title } reporter { id } } }')).reports;
      expect(await open()).toEqual([
        { id, reason: 'Second', post: { title: 'Rude' }, reporter: { id: reader.id } },
      ]);

      expect(await admin.error(resolve, { id, note: 'x'.repeat(1001) })).toMatchObject(
        badInput('note'),
      );
      expect((await admin.data(resolve, { id, note: 'Done' })).resolveReport).toEqual({
        resolved: true,
        note: 'Done',
      });
      expect(await open()).toEqual([]);
      const next = await report('Again');
      expect(
        ids((await admin.data(`{ post(id: ${post}) { reports { id } } }`)).post.reports),
      ).toEqual([next, id]);
    });

    it.each(['', 'x'.repeat(1001)])('need a reason of a fit size (%#)', async (reason) => {
      expect(await reader.error(reportPost, { id: await newPost(author), reason })).toMatchObject(
        badInput('reason'),
      );
    });
  });

  it.each([
    'follow(userId: $id) { id }',
    'unfollow(userId: $id) { id }',
    'updatePost(id: $id, input: {}) { id }',
    'publishPost(id: $id) { id }',
    'deletePost(id: $id)',
    'likePost(id: $id) { id }',
    'unlikePost(id: $id) { id }',
    'createComment(input: { postId: $id, body: "B" }) { id }',
    'createComment(input: { postId: POST, parentId: $id, body: "B" }) { id }',
    'updateComment(id: $id, body: "B") { id }',
    'deleteComment(id: $id)',
    'reportPost(postId: $id, reason: "R")',
    'resolveReport(id: $id) { id }',
  ])('finds no unknown or malformed id in %s', async (field) => {
    const text = `mutation ($id: ID!) { ${field.replace('POST', await newPost(author))} }`;
    for (const id of ['999999', 'x\0', '', '9'.repeat(30)]) {
      expect(await admin.error(text, { id })).toMatchObject({ code: 'NOT_FOUND' });
    }
  });
});
