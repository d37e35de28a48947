import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { encodings, folderWith, graphFiles } from '../../test/files.js';
import { startGateway } from '../../test/gateway.js';
import { admin, adminGet } from '../../test/library.js';
import { federation2, startSubgraph } from '../../test/subgraphs.js';
import { GraphError, UserError } from '../core/errors.js';
import { compose } from '../supergraph/compose-command.js';
import { check } from './check.js';

const posts = `type Query {
  posts(limit: Int = 10, filter: Filter, order: Order): [Post]
  node: Node
  search(page: Int! = 1): [Result]
}
interface Node { id: ID!, slug: String }
type Post implements Node @key(fields: "id") {
  id: ID!
  slug: String
  title: String
  body: String
}
type Page { url: String }
union Result = Post | Page
input Filter { tag: String, year: Int = 2020 }
enum Order { NEW OLD }`;
const likes = 'type Post @key(fields: "id") {\n  id: ID!\n  likes: Int\n}';

const linked = (schemas) =>
  Object.fromEntries(Object.entries(schemas).map(([name, sdl]) => [name, federation2(sdl)]));

function edited(...edits) {
  return edits.reduce((sdl, [from, to]) => {
    expect(sdl).toContain(from);
    return sdl.replaceAll(from, to);
  }, posts);
}

/** Checks `after` against `before`. Each of `files` that an option names is passed to it. */
function checkOf(after, { before = {}, files = {}, ...options } = {}) {
  const { path } = folderWith({
    ...graphFiles(linked({ posts, likes, ...before }), 'old'),
    ...graphFiles(linked({ posts, likes, ...after }), 'new'),
    ...files,
  });
  for (const key of ['usage', 'operations', 'approved']) options[key] &&= path(options[key]);
  const sides = { supergraph: path('new/supergraph.yaml'), against: path('old/supergraph.yaml') };
  return check({ ...sides, ...options });
}

const grades = ({ changes }) => changes.map((c) => `${c.coordinate} ${c.severity}`);
const blocking = ({ changes }) => changes.filter((c) => c.blocking).map((c) => c.coordinate);
const noTitle = { posts: edited(['  title: String\n', '']) };

describe('grades', () => {
  test.each([
    ['title: String', 'title: Int', 'Post.title breaking'],
    ['title: String', 'title: String!', 'Post.title safe'],
    ['title: String', '"Its name." title: String', 'Post.title safe'],
    ['title: String', 'title: String @deprecated(reason: "No.")', 'Post.title safe'],
    ['order: Order', 'order: Order @deprecated', 'Query.posts(order:) safe'],
    ['tag: String', 'tag: String @deprecated', 'Filter.tag safe'],
    ['NEW OLD', 'NEW OLD @deprecated', 'Order.OLD safe'],
    ['title: String', 'title: String @inaccessible', 'Post.title breaking'],
    ['title: String', 'title: String @authenticated', 'Post.title dangerous'],
    ['title: String', 'title: String @requiresScopes(scopes: [["a"]])', 'Post.title dangerous'],
    ['type Page', 'type Page @authenticated', 'Page dangerous'],
    ['limit: Int = 10', 'limit: Int = 20', 'Query.posts(limit:) dangerous'],
    ['year: Int = 2020', 'year: Int = 2021', 'Filter.year dangerous'],
    ['page: Int! = 1', 'page: Int!', 'Query.search(page:) breaking'],
    ['node: Node', 'node(id: ID!): Node', 'Query.node(id:) breaking'],
    ['node: Node', 'node(id: ID! = 1): Node', 'Query.node(id:) safe'],
    ['tag: String', 'tag: String, by: ID!', 'Filter.by breaking'],
    ['tag: String', 'tag: String, by: Boolean! = false', 'Filter.by safe'],
    ['NEW OLD', 'NEW', 'Order.OLD breaking'],
    ['NEW OLD', 'NEW OLD TOP', 'Order.TOP dangerous'],
    ['Post | Page', 'Post', 'Result breaking'],
    ['body: String', '"New." more(id: ID! = 1, b: ID!): ID body: String', 'Post.more safe'],
    ['enum Order', 'type Mutation { a(b: ID!): ID }\nenum Order', 'Mutation safe'],
  ])('%s becoming %s: %s', async (from, to, grade) => {
    const report = await checkOf({ posts: edited([from, to]) });
    expect(grades(report)).toEqual([grade]);
    expect(report.passed).toBe(!grade.endsWith('breaking'));
  });

  test('a field that moves between subgraphs, and a new order, are no change', async () => {
    const reordered = edited(['  title: String\n', ''], ['NEW OLD', 'OLD NEW']);
    const report = await checkOf({
      posts: reordered
        .split(/\n(?=type|input)/)
        .reverse()
        .join('\n'),
      likes: likes.replace('likes: Int', 'title: String\n  likes: Int'),
    });
    expect(report).toMatchObject({ passed: true, changes: [] });
  });

  test('an input that becomes @oneOf is breaking, though composition drops the mark', async () => {
    const plain = edited(['year: Int = 2020', 'year: Int']);
    const marked = plain.replace('input Filter', 'directive @oneOf on INPUT_OBJECT\n$& @oneOf');
    const between = async (from, to) =>
      grades(await checkOf({ posts: to }, { before: { posts: from } }));
    expect(await between(plain, marked)).toEqual(['Filter breaking']);
    expect(await between(marked, marked)).toEqual([]);
  });

  test('a rule that is lost is dangerous, and scopes in another order are no change', async () => {
    const scoped = (scopes) => `title: String @requiresScopes(scopes: ${scopes})`;
    const before = { posts: edited(['title: String', scoped('[["a", "b"]]')]) };
    const after = { posts: edited(['title: String', scoped('[["b", "a"]]')]) };
    expect(grades(await checkOf(after, { before }))).toEqual([]);
    expect((await checkOf({}, { before })).changes).toMatchObject([
      { severity: 'dangerous', message: 'It no longer needs @requiresScopes([["a", "b"]])' },
    ]);
  });

  test('a directive for operations is added, given a required argument, and removed', async () => {
    const declaring = (args) => {
      const directive = `\ndirective @upper(${args}) on FIELD`;
      return { posts: posts + directive, likes: likes + directive };
    };
    const before = declaring('a: Int');
    expect(grades(await checkOf(before))).toEqual(['@upper safe']);
    expect(grades(await checkOf(declaring('a: Int, b: Int!, c: Int! = 1'), { before }))).toEqual([
      '@upper(b:) breaking',
      '@upper(c:) safe',
    ]);
    expect(grades(await checkOf({}, { before }))).toEqual(['@upper breaking']);
  });
});

test('a change names its subgraph, file and line', async () => {
  const { changes } = await checkOf({
    posts: edited(['body: String', 'body: String @inaccessible']),
    likes: likes.replace('likes: Int', 'stars: Int'),
  });
  expect(changes.map((c) => [c.coordinate, c.subgraph, basename(c.file), c.line])).toEqual([
    ['Post.body', 'posts', 'posts.graphql', 12],
    ['Post.likes', 'likes', 'likes.graphql', 2],
    ['Post.stars', 'likes', 'likes.graphql', 4],
  ]);
  expect(changes[0].message).toContain('@inaccessible');
});

test('subgraphs that do not compose fail the check; a base that does not is no check', async () => {
  const broken = { likes: likes.replace('likes: Int', 'title: Int') };
  const { passed, compositionErrors } = await checkOf(broken);
  expect(passed).toBe(false);
  expect(compositionErrors[0]).toMatchObject({
    message: expect.stringContaining('Post.title'),
    subgraph: 'likes',
    line: 4,
    related: [{ subgraph: 'posts', line: 11 }],
  });
  const clash = await checkOf({ posts: edited(['body: String', 'likes: ID']) });
  expect(clash.compositionErrors[0]).toMatchObject({ subgraph: 'posts', line: 12 });
  const error = await checkOf({}, { before: broken }).catch((error) => error);
  expect(error).toBeInstanceOf(UserError);
  expect(error).not.toBeInstanceOf(GraphError);
});

describe('--operations', () => {
  const withClient = (after, text, name = 'client/a.graphql') =>
    checkOf(after, { files: { [name]: text }, operations: 'client/**' });

  test.each([
    [
      ['  title: String\n', ''],
      '{ posts { ...F } } fragment F on Post { title }',
      '{ posts { id } }',
    ],
    [['title: String', 'title: ID'], 'fragment Alone on Post { title }', '{ posts { body } }'],
    [['node: Node', 'node(id: ID!): Node'], '{ node { id } }', '{ posts { id } }'],
    [['order: Order', 'order: Order!'], '{ posts { id } }', '{ node { id } }'],
    [['order: Order', 'order: ID'], '{ posts(order: NEW) { id } }', '{ posts { id } }'],
    [['page: Int! = 1', 'page: Int!'], '{ search { __typename } }', '{ node { id } }'],
    [['tag: String', 'tag: String, by: ID!'], '{ posts(filter: {}) { id } }', '{ posts { id } }'],
    [['tag: String', 'tag: String!'], '{ posts(filter: { year: 1 }) { id } }', '{ posts { id } }'],
    [
      ['NEW OLD', 'NEW'],
      'query ($o: Order) { posts(order: $o) { id } }',
      '{ posts(order: NEW) { id } }',
    ],
    [
      ['tag: String, ', ''],
      'query ($f: Filter) { posts(filter: $f) { id } }',
      '{ posts(filter: { year: 1 }) { id } }',
    ],
    [
      ['Post | Page', 'Post'],
      '{ search { ... on Page { url } } }',
      '{ search { ... on Post { id } } }',
    ],
    [[' implements Node', ''], '{ node { ... on Post { id } } }', '{ posts { id } }'],
  ])('%j blocks %s, but not %s', async (edit, hurt, unhurt) => {
    const after = { posts: edited(edit) };
    expect((await withClient(after, hurt)).passed).toBe(false);
    const cleared = await withClient(after, unhurt);
    expect(cleared).toMatchObject({
      passed: true,
      changes: [{ severity: 'breaking', usedBy: [] }],
    });
  });

  test('a field used only through an interface is in use', async () => {
    const files = { 'q.graphql': '{ node { slug } }' };
    const hidden = { posts: edited(['slug: String', 'slug: String @inaccessible']) };
    expect(blocking(await checkOf(hidden, { files, operations: 'q.graphql' }))).toEqual([
      'Node.slug',
      'Post.slug',
    ]);
  });

  test('follows a fragment from a gql tag into another file, and names the operation', async () => {
    const files = {
      'client/[id].tsx': 'const q = gql`query Feed { posts { ...Card } } ${card}`;',
      'client/card.graphql': 'fragment Card on Post { title }',
      'client/logo.png': Buffer.from([0x89, 0xff]),
      'client/node_modules/x/index.js': 'gql`{ broken`',
    };
    const { changes } = await checkOf(noTitle, { files, operations: 'client' });
    expect(changes[0].usedBy).toEqual([
      { client: expect.stringContaining('[id].tsx'), operation: 'Feed', count: 1 },
    ]);
  });

  test('counts both of two fragments that share a name', async () => {
    const text = '{ posts { ...F } } fragment F on Post { title } fragment F on Post { id }';
    expect((await withClient(noTitle, text)).passed).toBe(false);
  });

  test.each([
    ['a name that two share', '...F', 'fragment F on Page { url } fragment F on Post { id }'],
    ['a name from code', '...${name}', 'fragment F on Page { url }'],
  ])('sees a union meet its member in a fragment with %s', async (_, spread, fragments) => {
    const text = `gql\`{ search { ${spread} } }\`; gql\`${fragments}\``;
    const after = { posts: edited(['Post | Page', 'Post']) };
    expect(blocking(await withClient(after, text, 'client/a.js'))).toEqual(['Result']);
  });

  test.each([
    ['{ posts { ...Card } }', /a\.graphql:1 spreads "Card", a fragment that --operations does not/],
    ['{ invoices { total } }', /uses no field of this graph/],
  ])('clears nothing with only %s', async (text, note) => {
    expect(await withClient(noTitle, text)).toMatchObject({
      passed: false,
      notes: [expect.stringMatching(note)],
    });
  });

  test('a field that becomes non-null breaks an operation that merges it with another', async () => {
    const titled = ['url: String', 'url: String, title: String'];
    const stricter = edited(['title: String', 'title: String!'], titled);
    const withQuery = (text) => {
      const options = { files: { 'q.gql': text }, operations: 'q.gql' };
      return checkOf({ posts: stricter }, { before: { posts: edited(titled) }, ...options });
    };
    const merging = '{ search { ... on Post { title } ... on Page { title } } }';
    expect(grades(await withQuery(merging))).toEqual(['Post.title breaking', 'Post.title safe']);
    expect(grades(await withQuery('{ search { ... on Post { title } } }'))).toEqual([
      'Post.title safe',
    ]);
  });

  test('takes a value from code for any value, and fields from code for any field', async () => {
    const noOld = { posts: edited(['NEW OLD', 'NEW']) };
    const value = 'gql`{ posts(order: ${order}) { id } }`';
    expect((await withClient(noOld, value, 'client/a.js')).passed).toBe(false);
    expect((await withClient(noTitle, value, 'client/a.js')).passed).toBe(true);
    const fields = await withClient(noTitle, '\ngql`{ posts { ${fields} } }`', 'client/a.js');
    expect(fields).toMatchObject({ passed: false, notes: [expect.stringContaining('a.js:2')] });
  });

  test.each([
    ['client/a.txt', '{ a }', /matches no GraphQL or JavaScript source file/],
    ['client/a.ts', 'export {};', /no operation or fragment was found/],
    ['client/a.ts', '\nconst q = gql`\n  { posts { id }\n`;', /a\.ts:4: Syntax Error/],
  ])('cannot run on %s holding %j', async (name, text, message) => {
    await expect(withClient(noTitle, text, name)).rejects.toThrow(message);
  });
});

describe('--usage', () => {
  const hour = 3_600_000;
  function usage({ coordinates = ['Query.posts', 'Post.id'], from = 48 * hour, to = 0 } = {}) {
    const ago = (ms) => new Date(Date.now() - ms).toISOString();
    const timing = { count: 12, errors: 0, totalMs: 1, buckets: [12] };
    const calls = [
      { client: 'web', clientVersion: '', operation: 'a', ...timing, coordinates: {} },
    ];
    return {
      version: 1,
      windowMs: 168 * hour,
      complete: true,
      operations: [{ id: 'a', kind: 'query', name: 'Feed', coordinates }],
      periods: [{ id: 'p', from: ago(from), to: ago(to), calls, fetches: {} }],
    };
  }
  const withUsage = (data, options = {}) =>
    checkOf(noTitle, { files: { u: data, 'q.gql': '{ node { id } }' }, usage: 'u', ...options });

  test('clears what nobody uses, and names who uses the rest', async () => {
    expect(await withUsage(usage())).toMatchObject({ passed: true, notes: [] });
    expect((await withUsage(usage({ coordinates: ['Post.title'] }))).changes).toMatchObject([
      { blocking: true, usedBy: [{ client: 'web', operation: 'Feed', count: 12 }] },
    ]);
  });

  test.each([
    ['empty', { ...usage(), operations: [], periods: [] }],
    ['stale', usage({ from: 240 * hour, to: 120 * hour })],
    ['too young', usage({ from: 60_000 })],
  ])('that is %s clears nothing, even beside --operations', async (why, data) => {
    expect(await withUsage(data, { operations: 'q.gql' })).toMatchObject({
      passed: false,
      notes: [expect.stringContaining(`The usage data is ${why}`)],
    });
  });

  test('of another graph clears nothing', async () => {
    expect(await withUsage(usage({ coordinates: ['Query.invoices'] }))).toMatchObject({
      passed: false,
      notes: [expect.stringContaining('uses no field of this graph')],
    });
  });

  test('from a gateway counts what clients send only in variables, fragments or interfaces', async () => {
    const subgraphs = { posts: { sdl: federation2(posts) } };
    const gateway = await startGateway({ subgraphs, config: { admin } });
    onTestFinished(gateway.close);
    const query = `query ($o: Order, $f: Filter) { posts(order: $o, filter: $f) { ...F } node { slug } }
      fragment F on Post { title }`;
    await gateway.query(query, { o: 'OLD', f: { tag: 'a' } });
    const files = { u: await (await adminGet(gateway, '/admin/usage')).text() };
    const hidden = ['OLD', 'tag: String', 'slug: String', 'title: String', 'body: String'];
    const after = edited(...hidden.map((text) => [text, `${text} @inaccessible`]));
    const report = await checkOf({ posts: after }, { files, usage: 'u', minUsage: '0s' });
    const used = ['Filter.tag', 'Node.slug', 'Order.OLD', 'Post.slug', 'Post.title'];
    expect(blocking(report)).toEqual(used);
    expect(grades(report).slice(used.length)).toEqual(['Post.body breaking']);
  });

  test('need cover only --min-usage', async () => {
    expect((await withUsage(usage({ from: 60_000 }), { minUsage: '30s' })).passed).toBe(true);
    await expect(withUsage(usage(), { minUsage: '30' })).rejects.toThrow('takes a duration');
  });

  test('that is not usage data stops the check', async () => {
    await expect(withUsage('<html>')).rejects.toThrow(UserError);
  });
});

describe('--approved', () => {
  const after = { posts: edited(['  title: String\n', ''], ['limit: Int = 10, ', '']) };
  const approving = (text) => checkOf(after, { files: { ok: text }, approved: 'ok' });

  test('lets through what it lists and no more, and notes an idle line', async () => {
    const report = await approving('# Agreed.\n Post.title # with the app\n\nQuery.posts\n');
    expect(blocking(report)).toEqual(['Query.posts(limit:)']);
    expect(report.notes).toContain('Query.posts is approved, but has no breaking change.');
  });

  test('may come from PowerShell', async () => {
    const text = encodings["PowerShell's UTF-16"]('Post.title\nQuery.posts(limit:)\n');
    expect(await approving(text)).toMatchObject({ passed: true, notes: [] });
  });

  test('refuses a line that is not one coordinate', async () => {
    await expect(approving('Post.id\nPost.title, Post.body')).rejects.toThrow(/ok:2: expected one/);
  });
});

describe('the base', () => {
  async function project() {
    const folder = folderWith(graphFiles(linked({ posts, likes })));
    const supergraph = folder.path('supergraph.yaml');
    const { supergraphSdl, apiSdl } = await compose({ supergraph });
    folder.write({ 'composed.graphql': supergraphSdl, 'api.graphql': apiSdl });
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
        cwd: folder.root,
        stdio: 'pipe',
      });
    const commit = () => [git('init'), git('add', '.'), git('commit', '--no-gpg-sign', '-m', 'x')];
    return { ...folder, supergraph, commit };
  }

  test.each(['composed.graphql', 'api.graphql'])('may be %s', async (base) => {
    const { path, write, supergraph } = await project();
    expect((await check({ supergraph, against: path(base) })).changes).toEqual([]);
    write({ 'likes.graphql': federation2(likes.replace('likes: Int', 'stars: Int')) });
    const report = await check({ supergraph, against: path(base) });
    expect(blocking(report)).toEqual(['Post.likes']);
    // A client-facing schema does not say which of Post's two subgraphs had the field.
    expect(report.changes[0].subgraph).toBe(base === 'api.graphql' ? undefined : 'likes');
  });

  test("may not be a subgraph's schema", async () => {
    const { path, supergraph } = await project();
    await expect(check({ supergraph, against: path('posts.graphql') })).rejects.toThrow(
      'neither a supergraph nor a valid client-facing schema',
    );
  });

  test('may be a commit, read through symlinks, with a secret that is only on disk', async () => {
    const { path, write, commit } = await project();
    const schema = { file: 'link.graphql' };
    const subgraphs = { posts: { routing_url: '${file.secret}', schema } };
    write({ 'graph/supergraph.yaml': { subgraphs } });
    symlinkSync('../posts.graphql', path('graph/link.graphql'));
    commit();
    write({ 'posts.graphql': federation2(noTitle.posts), 'graph/secret': 'http://127.0.0.1/a' });
    const report = await check({ supergraph: path('graph/supergraph.yaml'), against: 'git:HEAD' });
    expect(report.changes).toMatchObject([{ coordinate: 'Post.title', line: 11, blocking: true }]);
  });

  test('that git cannot give stops the check', async () => {
    const { path, write, supergraph, commit } = await project();
    await expect(check({ supergraph, against: 'git:HEAD' })).rejects.toThrow('Cannot run git');
    commit();
    for (const ref of ['none', '--output=x', '']) {
      await expect(check({ supergraph, against: `git:${ref}` })).rejects.toThrow('has no commit');
    }
    write(graphFiles(linked({ posts }), 'later'));
    await expect(
      check({ supergraph: path('later/supergraph.yaml'), against: 'git:HEAD' }),
    ).rejects.toThrow('git has no such file at HEAD');
  });

  test('--subgraph replaces one schema, or adds one, and needs the others', async () => {
    const { path, write, supergraph } = await project();
    write({ mine: federation2(noTitle.posts), extra: 'type Query { extra: Int }' });
    const subgraph = [`posts=${path('mine')}`, `extra=${path('extra')}`];
    const report = await check({ supergraph, against: supergraph, subgraph });
    expect(grades(report)).toEqual(['Post.title breaking', 'Query.extra safe']);
    expect(report.changes[0].file).toBe(path('mine'));
    expect(report.notes[0]).toContain('no subgraph "extra"');
    await expect(
      check({ supergraph: path('composed.graphql'), against: supergraph, subgraph }),
    ).rejects.toThrow("needs the other subgraphs' own schemas");
    await expect(check({ supergraph, against: supergraph, subgraph: 'posts' })).rejects.toThrow(
      'takes NAME=FILE',
    );
  });

  test('a subgraph that both sides read from one URL is not checked', async () => {
    const live = await startSubgraph('posts', { sdl: federation2(posts) });
    onTestFinished(live.close);
    const remote = { posts: { schema: { subgraph_url: live.url } } };
    const { path } = folderWith({
      'all.yaml': { subgraphs: remote },
      'some.yaml': { subgraphs: { ...remote, likes: { schema: { sdl: federation2(likes) } } } },
    });
    const between = (supergraph, against) =>
      check({ supergraph: path(supergraph), against: path(against) });
    expect(await between('some.yaml', 'some.yaml')).toMatchObject({
      passed: true,
      notChecked: ['posts'],
      notes: [
        expect.stringContaining('"posts" was not checked'),
        expect.stringContaining('same source'),
      ],
    });
    expect(blocking(await between('all.yaml', 'some.yaml'))).toEqual(['Post.likes']);
    await expect(between('all.yaml', 'all.yaml')).rejects.toThrow('Nothing can be checked');
  });
});
