// Each answer is held against the same thing worked out in JavaScript from the sample's rows.
import { describe, expect, it } from 'vitest';
import { sampleTables } from '../dev/src/sample/tables.js';
import { readmeQuery } from './blog.js';
import { engines } from './databases.js';
import { ids, newPost, newUser, times, useBlog } from './fixtures.js';
import { statementsDuring } from './statements.js';

const sample = sampleTables('');
const { users, follows } = sample.users;
const { posts, likes, post_tags: postTags } = sample.posts;
const { comments } = sample.comments;

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
/** Takes `[valueOf, 'ASC' | 'DESC']` steps. The id breaks ties, in the last step's direction. */
function sorted(rows, ...steps) {
  const all = [...steps, [({ id }) => id, steps.at(-1)[1]]];
  const signs = (a, b) => all.map(([of, way]) => compare(of(a), of(b)) * (way === 'ASC' ? 1 : -1));
  return rows.toSorted((a, b) => signs(a, b).find(Boolean) ?? 0);
}
const created = (row) => row.created_at;
const newest = (rows) => sorted(rows, [created, 'DESC']);
const oldest = (rows) => sorted(rows, [created, 'ASC']);
const keys = (rows, limit = 100) => rows.slice(0, limit).map(({ id }) => ({ id: String(id) }));

const likeCount = (post) => likes.filter(({ post_id }) => post_id === post.id).length;
const tagsOf = (post) => postTags.filter((row) => row.post_id === post.id).map(({ tag }) => tag);
const isFollowing = (id, other) =>
  follows.some((row) => row.follower_id === id && row.followed_id === other);
const followersOf = ({ id }) => users.filter((other) => isFollowing(other.id, id));
const middle = posts[60].created_at;

it('has sample data that is the same each time, and of a useful size', () => {
  expect(sampleTables('')).toEqual(sample);
  expect(users.length).toBeGreaterThanOrEqual(30);
  expect(posts.filter((post) => tagsOf(post).length > 0).length).toBeGreaterThanOrEqual(100);
  expect(comments.some(({ parent_id }) => parent_id)).toBe(true);
});

describe.each(engines)('reading on %s', (engine) => {
  const blog = useBlog({ engine });

  const lists = {
    users: { type: 'User', query: (args) => `users(${args}) { id }`, rows: (data) => data.users },
    posts: { type: 'Post', query: (args) => `posts(${args}) { id }`, rows: (data) => data.posts },
    comments: {
      type: 'Comment',
      query: (args) => `user(id: 2) { comments(${args}) { id } }`,
      rows: (data) => data.user.comments,
    },
  };
  async function list(name, variables) {
    const { type, query, rows } = lists[name];
    const text = `query ($where: ${type}Filter, $orderBy: [${type}Order!], $limit: Int! = 100, $offset: Int! = 0, $after: ID) {
      ${query('where: $where, orderBy: $orderBy, limit: $limit, offset: $offset, after: $after')}
    }`;
    return rows(await blog.data(text, variables));
  }
  const inDefaultOrder = {
    users: newest(users),
    posts: newest(posts),
    comments: oldest(comments.filter(({ author_id }) => author_id === 2)),
  };

  describe('relations', () => {
    it('leads from users to all that is theirs', async () => {
      const data = await blog.data(`{ users(limit: 100) {
        id username name avatar bio createdAt online lastSeenAt followerCount followingCount postCount
        followers { id } following { id } posts { id } feed(limit: 7) { id } comments(limit: 4) { id }
      } }`);
      expect(data.users).toEqual(
        newest(users).map((user) => {
          const { id, username, name, avatar, bio, created_at: createdAt } = user;
          const following = users.filter((other) => isFollowing(id, other.id));
          const own = posts.filter(({ author_id }) => author_id === id);
          return {
            ...{ id: String(id), username, name, avatar, bio, createdAt },
            online: false,
            lastSeenAt: null,
            followerCount: followersOf(user).length,
            followingCount: following.length,
            postCount: own.length,
            followers: keys(newest(followersOf(user))),
            following: keys(newest(following)),
            posts: keys(newest(own)),
            feed: keys(newest(posts.filter(({ author_id }) => isFollowing(id, author_id))), 7),
            comments: keys(oldest(comments.filter(({ author_id }) => author_id === id)), 4),
          };
        }),
      );
    });

    it('leads from posts to authors, tags and threads, and back', async () => {
      const data = await blog.data(`{ posts {
        title body image published publishedAt likeCount likedByMe author { name } tags { name }
        commentCount replyCount: commentCount(where: { isReply: true })
        comments { body author { name } post { title } parent { id } replies { id } }
      } }`);
      const named = (id) => ({ name: users[id - 1].name });
      expect(data.posts).toEqual(
        inDefaultOrder.posts.slice(0, 20).map((post) => {
          const { title, body, image, published_at: publishedAt } = post;
          const thread = oldest(comments.filter(({ post_id }) => post_id === post.id));
          return {
            ...{ title, body, image, publishedAt, published: true, likedByMe: false },
            likeCount: likeCount(post),
            author: named(post.author_id),
            tags: tagsOf(post)
              .sort()
              .map((name) => ({ name })),
            commentCount: thread.length,
            replyCount: thread.filter(({ parent_id }) => parent_id).length,
            comments: thread.map((comment) => ({
              body: comment.body,
              author: named(comment.author_id),
              post: { title },
              parent: comment.parent_id && { id: String(comment.parent_id) },
              replies: keys(thread.filter(({ parent_id }) => parent_id === comment.id)),
            })),
          };
        }),
      );
    });

    it('lists tags by name, each with its posts', async () => {
      const names = sample.posts.tags.map(({ name }) => name).sort();
      const data = await blog.data(`{
        tags(offset: 1) { name postCount posts(limit: 3, offset: 1) { id } }
        some: tags(where: { name: { startsWith: "BAK" } }) { name }
      }`);
      expect(data.some).toEqual([{ name: 'baking' }]);
      expect(data.tags).toEqual(
        names.slice(1).map((name) => {
          const tagged = newest(posts.filter((post) => tagsOf(post).includes(name)));
          return { name, postCount: tagged.length, posts: keys(tagged.slice(1), 3) };
        }),
      );
    });

    it('finds a user by exactly one of id and username', async () => {
      expect(await blog.data('{ user(id: null, username: "JUNIPER") { id } me { id } }')).toEqual({
        user: { id: '1' },
        me: null,
      });
      for (const args of ['id: null', 'id: 1, username: "juniper"']) {
        expect(await blog.error(`{ user(${args}) { id } }`)).toMatchObject({
          code: 'BAD_USER_INPUT',
        });
      }
    });

    it.each(['999999', '0', '-1', '01', '1.0', '', 'x', '1 or 1=1', '\0', '9'.repeat(30)])(
      'gives null for the id %j',
      async (id) => {
        const text = `query ($id: ID!, $name: String) {
          user(id: $id) { id } named: user(username: $name) { id } post(id: $id) { id } comment(id: $id) { id }
        }`;
        expect(Object.values(await blog.data(text, { id, name: id }))).toEqual(
          times(4, () => null),
        );
      },
    );
  });

  describe('filters', () => {
    const hasTag = (name) => (post) => tagsOf(post).includes(name);
    const says = (pattern) => (post) => pattern.test(`${post.title} ${post.body}`);
    const all = () => true;

    it.each([
      ['posts', {}, all],
      ['posts', null, all],
      ['posts', { and: [], title: {} }, all],
      ['posts', { id: { eq: 7 } }, ({ id }) => id === 7],
      ['posts', { id: { in: [3, 'x', 5, 999999] } }, ({ id }) => id === 3 || id === 5],
      ['posts', { not: { id: { eq: 'x' } } }, all],
      ['posts', { author: { in: [1, 2] } }, ({ author_id }) => author_id <= 2],
      ['posts', { title: { eq: posts[4].title } }, ({ id }) => id === 5],
      ['posts', { title: { contains: 'SOURDOUGH' } }, ({ title }) => /sourdough/.test(title)],
      ['posts', { tag: { eq: 'baking' } }, hasTag('baking')],
      ['posts', { not: { tag: { startsWith: 'BAK' } } }, (post) => !hasTag('baking')(post)],
      ['posts', { search: 'Bagel' }, says(/bagels/)],
      [
        'posts',
        { search: 'miller -bagels' },
        (post) => says(/miller/)(post) && !says(/bagel/)(post),
      ],
      ['posts', { search: '"plum cake" or leek' }, says(/plum cake|leeks/)],
      ['posts', { likeCount: { eq: 0 } }, (post) => likeCount(post) === 0],
      ['posts', { likeCount: { gt: 3, lte: 5 } }, (post) => [4, 5].includes(likeCount(post))],
      ['posts', { likeCount: { gte: 3, lt: 5 } }, (post) => [3, 4].includes(likeCount(post))],
      ['posts', { published: true }, all],
      ['posts', { publishedAt: { gt: middle } }, (post) => created(post) > middle],
      ['posts', { publishedAt: { gte: middle, lte: middle } }, ({ id }) => id === 61],
      ['posts', { createdAt: { lt: middle } }, (post) => created(post) < middle],
      [
        'posts',
        { tag: { eq: 'baking' }, or: [{ likeCount: { gt: 8 } }, { and: [{ author: { eq: 1 } }] }] },
        (post) => hasTag('baking')(post) && (likeCount(post) > 8 || post.author_id === 1),
      ],
      ['users', { id: { in: [1, 2] } }, ({ id }) => id <= 2],
      ['users', { username: { in: ['juniper', 'Barnaby'] } }, ({ id }) => id === 1],
      ['users', { name: { startsWith: 'wREN' } }, ({ name }) => name.startsWith('Wren')],
      ['users', { createdAt: { lte: '2025-01-06T18:00:00+02:00' } }, ({ id }) => id <= 2],
      ['users', { online: false }, all],
      ['users', { not: { online: true } }, all],
      ['comments', { isReply: true }, ({ parent_id }) => parent_id],
      ['comments', { isReply: false, author: { eq: 2 } }, ({ parent_id }) => !parent_id],
      ['comments', { body: { contains: 'THE' } }, ({ body }) => /the/i.test(body)],
      ['comments', { not: { createdAt: { lt: middle } } }, (row) => created(row) >= middle],
    ])('%s where %j', async (name, where, holds) => {
      const expected = keys(inDefaultOrder[name].filter(holds));
      expect(expected).not.toEqual([]);
      expect(await list(name, { where })).toEqual(expected);
    });

    it.each([
      { or: [] },
      { not: {} },
      { id: { in: [] } },
      { title: { in: [] } },
      { id: { eq: 'x' } },
      { author: { in: ['x'] } },
      { published: false },
      { title: { contains: '%' } },
      { title: { startsWith: '_' } },
      { title: { eq: "' or ''='" } },
      { search: "'); drop table posts; -- :* & (" },
    ])('matches nothing with %j', async (where) => {
      expect(await list('posts', { where })).toEqual([]);
    });

    it.each([
      ['where.id', { id: null }],
      ['where.author.eq', { author: { eq: null } }],
      ['where.tag.in', { tag: { in: null } }],
      ['where.or', { or: null }],
      ['where.not.or[1].search', { not: { or: [{}, { search: null }] } }],
      ['where.title.contains', { title: { contains: '\0' } }],
      ['where.search', { search: 'x'.repeat(1001) }],
      ['where.id.in', { id: { in: times(1001, String) } }],
      ['where', { or: times(200, () => ({})) }],
    ])('refuses a filter by naming %s', async (field, where) => {
      const text = 'query ($where: PostFilter) { posts(where: $where) { id } }';
      expect(await blog.error(text, { where })).toMatchObject({ code: 'BAD_USER_INPUT', field });
    });

    it.each([
      '2025-03-01',
      '2025-03-01T09:30:00',
      '2025-02-30T00:00:00Z',
      '0000-01-01T00:00:00Z',
      5,
    ])('refuses the time %j', async (time) => {
      const { errors } = await blog.query(
        'query ($time: DateTime) { posts(where: { createdAt: { gt: $time } }) { id } }',
        { time },
      );
      expect(errors[0].message).toContain('ISO 8601 with a zone');
      expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    });
  });

  describe('order and paging', () => {
    const values = {
      createdAt: created,
      publishedAt: created,
      likeCount,
      title: ({ title }) => title.toLowerCase(),
      name: ({ name }) => name.toLowerCase(),
      username: ({ username }) => username,
      followerCount: (user) => followersOf(user).length,
    };

    it.each([
      ['posts', [{ publishedAt: 'ASC' }]],
      ['posts', [{ createdAt: 'DESC' }]],
      ['posts', [{ title: 'ASC' }]],
      ['posts', [{ likeCount: 'DESC' }]],
      ['posts', [{ likeCount: 'ASC' }, { title: 'DESC' }]],
      ['users', [{ createdAt: 'ASC' }]],
      ['users', [{ username: 'DESC' }]],
      ['users', [{ followerCount: 'DESC' }, { name: 'ASC' }]],
      ['comments', [{ createdAt: 'DESC' }]],
    ])('walks %s by %j, page after page', async (name, orderBy) => {
      const steps = orderBy.flatMap(Object.entries).map(([field, way]) => [values[field], way]);
      const expected = keys(sorted(inDefaultOrder[name], ...steps), Infinity);
      const limit = Math.ceil(expected.length / 4);
      const seen = [];
      for (let page = 0; page < 5; page++) {
        seen.push(...(await list(name, { orderBy, limit, after: seen.at(-1)?.id })));
      }
      expect(seen).toEqual(expected);
    });

    it('takes a null or empty argument as an absent one', async () => {
      const expected = keys(inDefaultOrder.posts);
      expect(await list('posts', { where: null, orderBy: null, after: null })).toEqual(expected);
      expect(await list('posts', { orderBy: [] })).toEqual(expected);
    });

    it('skips by offset, also beyond after', async () => {
      expect(ids(await list('posts', { limit: 2, offset: 3 }))).toEqual(['117', '116']);
      expect(ids(await list('posts', { limit: 2, offset: 3, after: 50 }))).toEqual(['46', '45']);
      expect(await list('posts', { offset: 2 ** 31 - 1 })).toEqual([]);
      expect(await list('posts', { limit: 0 })).toEqual([]);
    });

    it('gives each alias of a nested list its own arguments', async () => {
      const first = inDefaultOrder.users.at(-1);
      const data = await blog.data(`{ user(id: ${first.id}) {
        a: followers(orderBy: { username: ASC }, limit: 2) { id }
        b: followers(where: { not: { name: { contains: "quill" } } }) { id }
        postCount(where: { likeCount: { gt: 4 } })
      } }`);
      expect(data.user).toEqual({
        a: keys(sorted(followersOf(first), [values.username, 'ASC']), 2),
        b: keys(newest(followersOf(first).filter(({ name }) => !name.includes('Quill')))),
        postCount: posts.filter((post) => post.author_id === first.id && likeCount(post) > 4)
          .length,
      });
    });

    it.each([
      ['limit', 'limit: 101'],
      ['limit', 'limit: -1'],
      ['offset', 'offset: -1'],
      ['after', 'after: 999999'],
      ['after', 'after: "x"'],
      ['orderBy[0]', 'orderBy: {}'],
      ['orderBy[0]', 'orderBy: { title: null }'],
      ['orderBy[1]', 'orderBy: [{ title: ASC }, { title: ASC, likeCount: ASC }]'],
    ])('names %s for (%s), at the root and nested', async (field, args) => {
      for (const text of [
        `{ posts(${args}) { id } }`,
        `{ user(id: 1) { posts(${args}) { id } } }`,
      ]) {
        expect(await blog.error(text)).toMatchObject({ code: 'BAD_USER_INPUT', field });
      }
    });
  });

  describe('SQL statements', () => {
    it.each([
      readmeQuery,
      `{ posts(limit: 20) {
        likedByMe commentCount tags { postCount posts(limit: 2) { id } }
        author { followingCount postCount followers(limit: 2) { name } feed(limit: 2) { id } }
        comments(after: 1) { parent { body } replies(limit: 2) { id } }
      } }`,
    ])('are as many for 5 posts as for 100 (%#)', async (text) => {
      const count = async (limit) => {
        const read = () => blog.data(text.replace('limit: 20', `limit: ${limit}`));
        return (await statementsDuring(blog, read)).length;
      };
      const few = await count(5);
      expect(few).toBeGreaterThanOrEqual(3);
      expect(await count(100)).toBe(few);
    });
  });

  // These add rows, and so come after all that is compared with the sample.
  describe('new rows', () => {
    it('cause no skip or repeat between pages, and a deleted one is no place to go on', async () => {
      const author = await newUser(blog);
      const first = await list('posts', { limit: 3 });
      const id = await newPost(author);
      const second = await list('posts', { limit: 3, after: first.at(-1).id });
      expect([...first, ...second]).toEqual(keys(inDefaultOrder.posts, 6));
      await author.data(`mutation { deletePost(id: ${id}) }`);
      expect(await blog.error(`{ posts(after: ${id}) { id } }`)).toMatchObject({ field: 'after' });
    });

    it('are matched with %, _ and \\ as plain characters, and any letter in either case', async () => {
      const id = await newPost(await newUser(blog), { title: 'Éclair 100% a_b c\\d' });
      for (const contains of ['0% a', 'a_b', 'c\\d', 'éCLAIR']) {
        expect(await list('posts', { where: { title: { contains } } })).toEqual([{ id }]);
      }
      expect(await list('posts', { where: { title: { contains: '1_0' } } })).toEqual([]);
    });

    it('take their place by when they were published, and a draft by when it was made', async () => {
      const author = await newUser(blog);
      const late = await newPost(author, { published: false });
      const draft = await newPost(author, { published: false });
      const early = await newPost(author);
      // Within one millisecond the id would decide.
      const madeBy = Date.now();
      await expect.poll(Date.now).toBeGreaterThan(madeBy + 1);
      await author.data(`mutation { publishPost(id: ${late}) { id } }`);
      expect(ids((await author.data('{ posts(limit: 3) { id } }')).posts)).toEqual([
        late,
        early,
        draft,
      ]);
    });
  });
});
