import express from 'express';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { startGateway } from './gateway.js';
import { federation2, listen, startSubgraph, supergraphOf } from './subgraphs.js';
import { checkMappings } from './upstream.js';

const librarySdl = federation2(`
  scalar Big
  enum Order { NEW OLD }
  input Range { from: Int to: Int }
  type Query {
    book(id: ID!): Book
    echo(id: String, text: String, tags: [String], order: Order = NEW, range: Range, big: Big): Call
    canned(status: Int! = 200, body: String!): Canned
    cannedList(status: Int! = 200, body: String!): [Canned]
  }
  type Mutation {
    addBook(shelf: ID!, title: String!, years: Range): Call
    removeBook(id: ID!): Boolean
  }
  type Call { url: String body: String key: String }
  type Canned { id: ID count: Int big: Big tags: [String] constructor: String owner: User }
  type Book @key(fields: "id") { id: ID! title: String owner: User }
  type User @key(fields: "id") {
    id: ID!
    name: String @external
    shelf: [Book!]
    shelfSize: Int
    greeting: Call @requires(fields: "name")
  }`);

const get = (path, select?) => ({ method: 'GET', path, ...(select && { select }) });
const actions = {
  'Query.book': get('/books/{args.id}'),
  'Query.echo': get('/echo/{args.id}/end'),
  'Query.canned': get('/canned'),
  'Query.cannedList': get('/canned', 'page.items'),
  'Mutation.addBook': { method: 'POST', path: '/echo/{args.shelf}/end?v=2' },
  'Mutation.removeBook': { method: 'DELETE', path: '/books/{args.id}' },
  'User.shelf': get('/shelves/{this.id}', 'items'),
  'User.shelfSize': get('/shelves/{this.id}', 'size'),
  'User.greeting': get('/echo/{this.name}/end'),
};
const lookups = { Book: { field: 'book', arguments: { id: 'id' } } };

let library, users, supergraphSdl, gateway, held;
let purchases = 0;
const calls = [];

function libraryApp() {
  const api = express.Router();
  api.use(express.text({ type: 'application/json' }), (request, _, next) => {
    calls.push(`${request.method} ${request.url}`);
    if (held) held.push(next);
    else next();
  });
  api.get('/books/:id', ({ params: { id } }, response) =>
    id === '404'
      ? response.sendStatus(404)
      : response.json({ id, title: `Book ${id}`, owner: { id: 7 } }),
  );
  api.delete('/books/:id', ({ params }, response) => response.sendStatus(Number(params.id)));
  api.get('/shelves/:id', ({ params: { id } }, response) =>
    id === '500'
      ? response.status(500).send('internal')
      : response.json({ size: purchases, items: [{ id, title: `Book ${id}` }] }),
  );
  api.all('/echo/:id/end', (request, response) =>
    response.json({ url: request.url, body: request.body, key: request.get('x-key') }),
  );
  api.get('/canned', ({ query }, response) =>
    response.status(Number(query.status)).send(query.body),
  );
  return express().use('/api', api);
}

beforeAll(async () => {
  library = await listen(libraryApp());
  users = await startSubgraph('users', {
    sdl: federation2(`
      type Query { users(ids: [ID!]!): [User] }
      type Mutation { buy: User }
      type User @key(fields: "id") { id: ID! name: String favourite: Book }
      type Book @key(fields: "id", resolvable: false) { id: ID! }`),
    resolvers: {
      Query: { users: (_, { ids }) => ids.map((id) => ({ id })) },
      Mutation: { buy: () => (purchases++, { id: '1' }) },
      User: { name: ({ id }) => `User ${id}`, favourite: ({ id }) => ({ id }) },
    },
  });
  supergraphSdl = supergraphOf([
    users,
    { name: 'library', sdl: librarySdl, url: `${library.origin}/api/` },
  ]);
  const settings = { actions, lookups, headers: { forward: ['x-key'] } };
  gateway = await startGateway({ supergraphSdl, config: { subgraphs: { library: settings } } });
});
afterAll(() => gateway.close().then(() => Promise.all([library.close(), users.close()])));
beforeEach(() => {
  calls.length = purchases = 0;
  held = undefined;
});

const faults = ({ errors }) =>
  errors?.map(({ path, extensions }) => `${path.join('.')} ${extensions.code}`);

test('an entity in a reply is joined onward, and back', async () => {
  expect(await gateway.query('{ book(id: 1) { title owner { name shelf { title } } } }')).toEqual({
    data: { book: { title: 'Book 1', owner: { name: 'User 7', shelf: [{ title: 'Book 7' }] } } },
  });
});

test.each(['"owner":7', '"ownerId":"7"', '"owner_id":7'])(
  '%s refers to an entity by its key',
  async (member) => {
    const query = 'query ($body: String!) { canned(body: $body) { owner { name } } }';
    const { data } = await gateway.query(query, { body: `{${member}}` });
    expect(data.canned.owner).toEqual({ name: 'User 7' });
  },
);

test("a lookup finds the service's own entities, and @requires fills a path", async () => {
  const result = await gateway.query(
    '{ users(ids: [1, 404]) { favourite { title } greeting { url } } }',
  );
  expect(result).toEqual({
    data: {
      users: [
        { favourite: { title: 'Book 1' }, greeting: { url: '/echo/User%201/end' } },
        { favourite: { title: null }, greeting: { url: '/echo/User%20404/end' } },
      ],
    },
  });
});

describe('a value in a path', () => {
  const echo = (id) => gateway.query('query ($id: String) { echo(id: $id) { url } }', { id });

  test.each([
    'a/b',
    '?x=1',
    '#a',
    '../..',
    '%2e%2e',
    '//example.test',
    '\\',
    'a b\r\n',
    'é😀',
    '...',
  ])('%j cannot change the route', async (id) => {
    expect((await echo(id)).data.echo.url).toBe(`/echo/${encodeURIComponent(id)}/end?order=NEW`);
  });

  test.each(['', '.', '..', null, undefined, '\ud800'])(
    '%j is an error, and no call is made',
    async (id) => {
      expect(faults(await echo(id))).toEqual(['echo BAD_USER_INPUT']);
      expect(calls).toEqual([]);
    },
  );
});

test('the other arguments of a GET go in the query string, and header rules apply', async () => {
  const query =
    '{ echo(id: "1", text: "a&b=c d", tags: ["x", null, "y"], order: null, range: { to: 2 }) { url key } }';
  const { echo } = (await gateway.query(query, {}, { 'x-key': 'k' })).data;
  expect([...new URL(echo.url, library.origin).searchParams]).toEqual([
    ['text', 'a&b=c d'],
    ['tags', 'x'],
    ['tags', 'y'],
    ['range', '{"to":2}'],
  ]);
  expect(echo.key).toBe('k');
});

test('those of a POST go in a JSON body, and equal mutations are each made', async () => {
  const add = 'addBook(shelf: 3, title: "É\\"", years: { from: null }) { url body }';
  const { data } = await gateway.query(`mutation { a: ${add} b: ${add} }`);
  expect(data.a).toEqual({
    url: '/echo/3/end?v=2',
    body: '{"title":"É\\"","years":{"from":null}}',
  });
  expect(calls).toEqual(Array(2).fill('POST /echo/3/end?v=2'));
});

test('for a mutation 204 is true, 404 is an error, and 503 is not retried', async () => {
  const result = await gateway.query(
    'mutation { a: removeBook(id: 204) b: removeBook(id: 404) c: removeBook(id: 503) }',
  );
  expect(result.data).toEqual({ a: true, b: null, c: null });
  expect(faults(result)).toEqual(['b SUBGRAPH_BAD_RESPONSE', 'c SUBGRAPH_UNAVAILABLE']);
  expect(result.errors[0].message).toContain('status 404');
  expect(calls).toHaveLength(3);
});

test('404 on a query is null, and a failure costs its own field alone', async () => {
  const result = await gateway.query(
    '{ book(id: 404) { id } users(ids: [1, 500]) { name shelfSize } }',
  );
  expect(result.data).toEqual({
    book: null,
    users: [
      { name: 'User 1', shelfSize: 0 },
      { name: 'User 500', shelfSize: null },
    ],
  });
  expect(faults(result)).toEqual(['users.1.shelfSize SUBGRAPH_BAD_RESPONSE']);
  expect(JSON.stringify(result)).not.toMatch(/internal|127\.0\.0\.1/);
});

test.each([
  ['canned', '<p>secret</p>', 'canned'],
  ['canned', '', 'canned'],
  ['canned', '"secret"', 'canned'],
  ['canned', '[{}]', 'canned'],
  ['canned', '{"count":"secret"}', 'canned.count'],
  ['canned', '{"tags":"secret"}', 'canned.tags'],
  ['canned', '{"tags":["a",{"secret":1}]}', 'canned.tags.1'],
  ['cannedList', '{"page":{}}', 'cannedList'],
  ['cannedList', '{"page":{"items":{}}}', 'cannedList'],
  ['cannedList', '{"page":{"items":[{},"secret"]}}', 'cannedList.1'],
])('%s answered with %j is an error at %s', async (field, body, path) => {
  const query = `query ($body: String!) { book(id: 1) { id } ${field}(body: $body) { count tags constructor } }`;
  const result = await gateway.query(query, { body });
  expect(faults(result)).toEqual([`${path} SUBGRAPH_BAD_RESPONSE`]);
  expect(result.data.book).toEqual({ id: '1' });
  expect(JSON.stringify(result)).not.toContain('secret');
});

test('long numbers keep their digits, both ways', async () => {
  const long = '9007199254740993';
  const query = `query ($body: String!, $big: Big) { canned(body: $body) { id big }
    a: echo(id: "a", big: $big) { url } b: echo(id: "b", big: ${long}) { url }
    c: echo(id: "c", big: { n: [${long}] }) { url } }`;
  const body = JSON.stringify(`{"id":${long},"big":${long}}`);
  const response = await gateway.post(
    `{"query":${JSON.stringify(query)},"variables":{"big":${long},"body":${body}}}`,
  );
  expect(await response.text()).toContain(`{"id":"${long}","big":${long}}`);
  expect(calls.filter((call) => call.endsWith(`big=${long}`))).toHaveLength(2);
  expect(calls.map(decodeURIComponent)).toContain(`GET /echo/c/end?order=NEW&big={"n":[${long}]}`);
});

test('equal calls in one request are made once, across its fetches too', async () => {
  const query =
    '{ book(id: 1) { owner { shelfSize } } users(ids: [7, 7]) { shelfSize shelf { id } } }';
  await gateway.query(query);
  expect(calls.sort()).toEqual(['GET /books/1', 'GET /shelves/7']);
  await gateway.query(query);
  expect(calls).toHaveLength(4);
});

test('a read is made again after a mutation in any subgraph', async () => {
  expect(await gateway.query('mutation { a: buy { shelfSize } b: buy { shelfSize } }')).toEqual({
    data: { a: { shelfSize: 1 }, b: { shelfSize: 2 } },
  });
});

test('one request has 16 calls under way at most, and leaves room for others', async () => {
  const ids = Array.from({ length: 100 }, (_, id) => String(id));
  const waiting = (held = []);
  const result = gateway.query('query ($ids: [ID!]!) { users(ids: $ids) { shelf { id } } }', {
    ids,
  });
  await expect.poll(() => waiting).toHaveLength(16);
  held = undefined;
  expect(await gateway.query('{ book(id: 1) { id } }')).toEqual({ data: { book: { id: '1' } } });
  expect(calls).toHaveLength(17);
  for (const next of waiting) next();
  expect((await result).data.users).toEqual(ids.map((id) => ({ shelf: [{ id }] })));
});

test("a fetch's calls share one timeout", async ({ onTestFinished }) => {
  const settings = {
    actions,
    lookups,
    timeout: '200ms',
    concurrency: 2,
    breaker: { failures: 99 },
  };
  const own = await startGateway({ supergraphSdl, config: { subgraphs: { library: settings } } });
  onTestFinished(own.close);
  held = [];
  const result = await own.query('{ users(ids: [1, 2, 3, 4, 5, 6]) { shelfSize } }');
  expect(result.errors.map(({ extensions }) => extensions.code)).toEqual(
    Array(6).fill('SUBGRAPH_TIMEOUT'),
  );
  expect(calls.length).toBeLessThanOrEqual(2);
});

test.each([
  [{ 'Query.novel': get('/a') }, 'Query has no field "novel". It has: book, echo'],
  [{ 'Shelf.size': get('/a') }, 'no object type "Shelf"'],
  [{ book: get('/a') }, 'Name an action Type.field'],
  [{ 'User.name': get('/a') }, 'User.name is @external'],
  [{ 'Query.book': get('/books/{args.isbn}') }, 'Query.book has no argument "isbn". It has: id.'],
  [{ 'Query.echo': get('/{args.range.until}') }, 'Range has no field "until"'],
  [{ 'Query.echo': get('/{args.tags}') }, 'a scalar or an enum, not [String]'],
  [{ 'Query.book': get('/{this.id}') }, 'a field of Query has no parent object'],
  [{ 'User.shelf': get('/{this.email}') }, 'User has no field "email"'],
  [{ 'User.shelf': get('/{this.name}') }, 'Add the field to @requires'],
  [{ 'Query.book': get('/books/{id}') }, 'neither {args.NAME} nor {this.NAME}'],
  [{ 'Query.book': get('/books/{args.id') }, 'cannot hold "{"'],
  [{ 'Query.book': get('books') }, 'starts with "/"'],
  [{ 'Query.book': get('/books', 'a..b') }, 'a dotted path'],
  [{ 'Mutation.addBook': undefined }, 'Mutation.addBook has no action'],
  [{ 'User.shelf': undefined }, 'User.shelf has no action'],
])('%j is an error at start', async (change, message) => {
  const changed = JSON.parse(JSON.stringify({ ...actions, ...change }));
  const config = { subgraphs: { library: { actions: changed, lookups } } };
  await expect(checkMappings(supergraphSdl, config)).rejects.toThrow(message);
});
