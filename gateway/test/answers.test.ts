// Situations in which gateways are known to give a wrong answer, one by one.
import { GraphQLScalarType } from 'graphql';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { startGateway } from './gateway.js';
import { federation2 } from './subgraphs.js';

const calls = [];
let counter = 0;
const author = (id) => ({ id: String(id) });
const bump = (name) => () => (calls.push(name), counter++, author(1));

const subgraphs = {
  books: {
    sdl: federation2(`
      scalar Big
      enum Cover { HARD  SECRET @inaccessible }
      union Work = Book | Song | Draft
      type Query {
        books(authors: [ID!]!): [Book]
        shelves: [[Author]]
        works: [Work]
        echo(text: String = "none", list: [String]): String
        big(value: Big): Big
        edition: Edition
        cover: Cover
        numbers: [Int]
        count: Int
      }
      type Mutation { first: Author  third: Author }
      type Book { title: String  author: Author  editor: Author! }
      type Song { tune: String }
      type Draft @inaccessible { text: String }
      type Author @key(fields: "id") { id: ID!  pages: Int }
      type Edition @key(fields: "serial press { code }") { serial: Big!  press: Press! }
      type Press @shareable { code: String! }
    `),
    resolvers: {
      Query: {
        books: (_, { authors }) =>
          authors.map((id) => ({ title: `by ${id}`, author: author(id), editor: author(id) })),
        shelves: () => [[author(1), null], null, [], [author(2), author(1)]],
        works: () => [
          { __typename: 'Book', title: 'Dune' },
          { __typename: 'Song', tune: 'Hum' },
        ],
        echo: (_, args) => JSON.stringify(args),
        edition: () => ({ serial: 7, press: { code: 'a "b" \\' } }),
      },
      Mutation: { first: bump('first'), third: bump('third') },
      Author: { pages: ({ id }) => (id === 'broken' ? new Error('No pages') : 10) },
      Big: new GraphQLScalarType({ name: 'Big' }),
    },
  },
  authors: {
    sdl: federation2(`
      scalar Big
      type Mutation { second: Int }
      type Author @key(fields: "id") {
        id: ID!
        name(prefix: String = ""): String
        surname: String!
        age: Int
        counter: Int
        pages: Int @external
        hours: Int @requires(fields: "pages")
      }
      type Edition @key(fields: "serial press { code }") { serial: Big!  press: Press!  label: String }
      type Press @shareable { code: String! }
    `),
    resolvers: {
      Mutation: { second: () => (calls.push('second'), ++counter) },
      Author: {
        __resolveReference: (sent) =>
          sent.id === 'gone' ? null : sent.id === 'bad' ? new Error('No author') : sent,
        name: ({ id }, { prefix }) => `${prefix}name ${id}`,
        surname: ({ id }) => (id === 'blank' ? null : `surname ${id}`),
        age: () => 40,
        counter: () => (calls.push('join'), counter),
        hours: ({ pages }) => pages * 2,
      },
      Edition: { label: ({ serial, press }) => `${serial} ${press.code}` },
    },
  },
  prizes: {
    sdl: federation2(`
      type Author @key(fields: "id") { id: ID!  age: Int @external  prize: String @requires(fields: "age") }
    `),
    resolvers: { Author: { prize: ({ age }) => `at ${age}` } },
  },
};

let gateway, books, authors, prizes;
beforeAll(async () => {
  gateway = await startGateway({ subgraphs, config: { introspection: true } });
  ({ books, authors, prizes } = gateway.subgraphs);
});
afterAll(() => gateway.close());
afterEach(() => {
  for (const subgraph of [books, authors, prizes]) {
    subgraph.requests.length = 0;
    subgraph.intercept = undefined;
  }
});

const by = (ids, selection) =>
  gateway.query(`query ($ids: [ID!]!) { list: books(authors: $ids) { ${selection} } }`, { ids });
const paths = ({ errors = [] }) => errors.map(({ path }) => path.join('.'));
const textOf = async (body) => (await gateway.post(body)).text();

function replies(subgraph, json) {
  subgraph.intercept = (_request, response) =>
    response.setHeader('content-type', 'application/json').end(json);
}

describe('errors and nulls', () => {
  test("a failed entity is an error at each of its places, in the client's terms", async () => {
    const ids = Array.from({ length: 20 }, (_, n) => ([2, 7, 19].includes(n) ? 'bad' : `${n}`));
    const result = await by(ids, 'who: author { id called: name }');
    expect(result.data.list).toEqual(
      ids.map((id) => ({ who: { id, called: id === 'bad' ? null : `name ${id}` } })),
    );
    expect(result.errors).toMatchObject(
      [2, 7, 19].map((index) => ({
        message: 'No author',
        path: ['list', index, 'who', 'called'],
        extensions: { subgraph: 'authors' },
      })),
    );
  });

  test('a null climbs to the nearest nullable parent, with one error', async () => {
    const result = await by(['blank', '1'], 'title editor { surname }');
    expect(result.data.list).toEqual([null, { title: 'by 1', editor: { surname: 'surname 1' } }]);
    expect(paths(result)).toEqual(['list.0.editor.surname']);
  });

  test('so does a non-null field that is missing from the reply', async () => {
    replies(authors, '{"data":{"_entities":[{}]}}');
    const result = await by(['1'], 'title author { surname }');
    expect(result.data.list).toEqual([{ title: 'by 1', author: null }]);
    expect(paths(result)).toEqual(['list.0.author.surname']);
  });

  test('a null entity has null fields, and is not sent on with a hole', async () => {
    const result = await by(['gone', '1'], 'author { name prize }');
    expect(result.data.list.map((book) => book.author)).toEqual([
      { name: null, prize: null },
      { name: 'name 1', prize: 'at 40' },
    ]);
    expect(prizes.requests[0].variables.representations).toEqual([
      { __typename: 'Author', id: '1', age: 40 },
    ]);
  });

  test('a failed @requires input fails the field that needs it, and no other', async () => {
    const result = await by(['broken', '1'], 'author { name hours }');
    expect(result.data.list.map((book) => book.author)).toEqual([
      { name: 'name broken', hours: null },
      { name: 'name 1', hours: 20 },
    ]);
    expect(paths(result)).toEqual(['list.0.author.hours']);
  });

  test.each([
    ['enum value', '{ cover }', '{"cover":"SECRET"}', { cover: null }, 'cover'],
    [
      'type',
      '{ works { __typename } }',
      '{"works":[{"__typename":"Draft"}]}',
      { works: [null] },
      'works.0',
    ],
  ])(
    'an inaccessible %s is an error that does not name it',
    async (_, query, reply, data, path) => {
      replies(books, `{"data":${reply}}`);
      const result = await gateway.query(query);
      expect(result.data).toEqual(data);
      expect(paths(result)).toEqual([path]);
      expect(JSON.stringify(result)).not.toMatch(/SECRET|Draft/);
    },
  );

  test('a value of the wrong shape is an error at its field', async () => {
    replies(books, '{"data":{"numbers":"1,2","count":{"n":1},"echo":"fine"}}');
    const result = await gateway.query('{ numbers count echo }');
    expect(result.data).toEqual({ numbers: null, count: null, echo: 'fine' });
    expect(paths(result)).toEqual(['numbers', 'count']);
  });
});

describe('names', () => {
  test.each(['id', '__proto__', 'constructor', 'toString', '_entities', '_0_id'])(
    'the alias %s is only an alias',
    async (alias) => {
      const query = `{ ${alias}: books(authors: [1]) { ${alias}: author { ${alias}: pages prize } } }`;
      expect(await textOf({ query })).toBe(
        `{"data":{"${alias}":[{"${alias}":{"${alias}":10,"prize":"at 40"}}]}}`,
      );
      expect({}.prize).toBeUndefined();
    },
  );

  test('a variable may be named representations', async () => {
    const query = `query ($representations: String) {
      books(authors: [1]) { author { name(prefix: $representations) } }
    }`;
    expect(await gateway.query(query, { representations: 'Dr ' })).toEqual({
      data: { books: [{ author: { name: 'Dr name 1' } }] },
    });
  });

  test('one alias names a different field in each type branch', async () => {
    const result = await gateway.query(`{
      kind: __type(name: "Song") { called: name }
      works { ... on Book { x: title } ... on Song { x: tune } }
    }`);
    expect(result).toEqual({
      data: { kind: { called: 'Song' }, works: [{ x: 'Dune' }, { x: 'Hum' }] },
    });
  });

  test('each operation of a document has its own plan', async () => {
    const query = 'query A { x: echo(text: "a") } query B { x: works { __typename } }';
    const run = async (operationName) => (await gateway.post({ query, operationName })).json();
    expect((await run('A')).data).toEqual({ x: '{"text":"a"}' });
    expect((await run('B')).data).toEqual({ x: [{ __typename: 'Book' }, { __typename: 'Song' }] });
  });

  test("keys follow the query's order, with introspection among them", async () => {
    expect(await textOf({ query: '{ __typename }' })).toBe('{"data":{"__typename":"Query"}}');
    expect(books.requests).toEqual([]);
    const query = '{ z: count __schema { queryType { name } } a: __typename cover }';
    expect(await textOf({ query })).toBe(
      '{"data":{"z":null,"__schema":{"queryType":{"name":"Query"}},"a":"Query","cover":null}}',
    );
  });
});

describe('values', () => {
  test.each(['a "b" \\ \n\r\t', '${x} `y` \u2028 😀', '"""', '  indented\n    more\n'])(
    'the literal %j reaches the subgraph unchanged',
    async (text) => {
      const { data } = await gateway.query(`{ echo(text: ${JSON.stringify(text)}) }`);
      expect(JSON.parse(data.echo)).toEqual({ text });
    },
  );

  test.each([
    ['$t: String', {}, { text: 'none' }],
    ['$t: String', { t: null }, { text: null }],
    ['$t: String = "mine"', {}, { text: 'mine' }],
    ['$t: String = "mine"', { t: null }, { text: null }],
  ])('(%s) given %j is %j at the subgraph', async (declared, variables, args) => {
    const { data } = await gateway.query(`query (${declared}) { echo(text: $t) }`, variables);
    expect(JSON.parse(data.echo)).toEqual(args);
  });

  test('a skipped branch sends no fetch, and leaves its parent an object', async () => {
    const query = `query ($skip: Boolean = true, $no: Boolean = false) {
      books(authors: [1]) @skip(if: $no) { author { name @skip(if: $skip) } }
    }`;
    expect(await gateway.query(query)).toEqual({ data: { books: [{ author: {} }] } });
    expect(authors.requests).toEqual([]);
    expect((await gateway.query(query, { skip: false })).data.books[0].author.name).toBe('name 1');
  });

  test('a long number keeps its digits in a reply, a variable, a literal and a key', async () => {
    const digits = '9007199254740993';
    replies(books, `{"data":{"big":${digits}}}`);
    const query = 'query ($v: Big) { big(value: $v) }';
    expect(await textOf(`{"query":"${query}","variables":{"v":${digits}}}`)).toBe(
      `{"data":{"big":${digits}}}`,
    );
    expect(books.lastBody).toContain(`"v":${digits}`);

    await gateway.query(`{ big(value: ${digits}) }`);
    expect(books.requests[1].query).toContain(digits);

    const edition = `{"__typename":"Edition","serial":${digits},"press":{"code":"x"}}`;
    replies(books, `{"data":{"edition":${edition}}}`);
    await gateway.query('{ edition { label } }');
    expect(authors.lastBody).toContain(`"serial":${digits}`);
  });

  test("a custom scalar's keys keep their escapes in a reply and in a variable", async () => {
    const query = 'query ($v: Big) { big(value: $v) }';
    for (const value of ['{"a":1,"\\\\":2}', '{"a":1,"\\n":2}', '{"a":1,"\\"":2}']) {
      replies(books, `{"data":{"big":${value}}}`);
      expect(await textOf(`{"query":"${query}","variables":{"v":${value}}}`)).toBe(
        `{"data":{"big":${value}}}`,
      );
      expect(books.lastBody).toContain(`"v":${value}`);
    }
  });

  test('joins on a compound, nested key with quotes, and in nested lists with nulls', async () => {
    const [one, two] = [{ name: 'name 1' }, { name: 'name 2' }];
    expect(await gateway.query('{ edition { label } shelves { name } }')).toEqual({
      data: { edition: { label: '7 a "b" \\' }, shelves: [[one, null], null, [], [two, one]] },
    });
  });
});

test('mutation fields run in order, each with its joins before the next', async () => {
  calls.length = counter = 0;
  const result = await gateway.query(
    'mutation { first { counter } second third { counter } again: first { counter } }',
  );
  expect(result).toEqual({
    data: { first: { counter: 1 }, second: 2, third: { counter: 3 }, again: { counter: 4 } },
  });
  expect(calls).toEqual(['first', 'join', 'second', 'third', 'join', 'first', 'join']);
});
