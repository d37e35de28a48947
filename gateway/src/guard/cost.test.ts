import { getIntrospectionQuery } from 'graphql';
import { expect, test } from 'vitest';
import { refusalOf } from '../../test/refusal.js';
import { federation2, supergraphOf } from '../../test/subgraphs.js';
import { loadSupergraph, operationOf } from '../../test/values.js';
import { costGuard } from './cost.js';

const sdl = federation2(`
  scalar Photo @cost(weight: 7)
  input Filter { and: [Filter!] text: String @cost(weight: 4) first: Int }
  interface Named { name: String }
  type Palace implements Named @cost(weight: 30) { name: String @cost(weight: 2) }
  type User implements Named {
    name: String
    photo: Photo
    rank: Int @cost(weight: 5)
    refund: Int @cost(weight: -50)
    best: User
    friends(limit: Int = 3): [User] @listSize(slicingArguments: ["limit"])
  }
  type Edge { node: User }
  type Page { edges: [Edge] others: [Edge] }
  type Search { page: Page pages: [Page] }
  type Query {
    me: User
    named: Named
    all: [User!]!
    grid: [[User]]
    few: [User] @listSize(assumedSize: 2)
    big(n: Int): [User] @listSize(slicingArguments: ["n"], assumedSize: 6, requireOneSlicingArgument: false)
    byIds(ids: [ID!]!): [User] @listSize(assumedSize: 101)
    search(filter: Filter): Search @listSize(assumedSize: 102, sizedFields: ["pages"])
    page(first: Int, last: Int): Page @listSize(slicingArguments: ["first", "last"], sizedFields: ["edges"])
    find(filter: Filter, fuzzy: Boolean @cost(weight: 9)): Int
  }
  type Mutation { write: User }`);
// Composition 2.14 refuses these two forms, but a supergraph that was composed elsewhere may have them.
const supergraph = loadSupergraph(
  supergraphOf([{ name: 'a', sdl }])
    .replace('assumedSize: 101', 'slicingArguments: ["ids"]')
    .replace(
      'assumedSize: 102, sizedFields: ["pages"]',
      'slicingArguments: ["filter.first"], sizedFields: ["page { edges }"]',
    ),
);

const guard = (text, max) => costGuard(operationOf(supergraph, text), { max, defaultListSize: 10 });
const costOf = async (text, variables = {}) =>
  (await refusalOf(() => guard(text, 0)(variables)))?.cost.estimated ?? 0;

test.each([
  ['{ me { name } }', 1],
  ['mutation { write { name } }', 11],
  ['{ me { photo rank refund } }', 13],
  ['{ all { best { name } } }', 20],
  ['{ grid { name } }', 100],
  ['{ few { name } }', 2],
  ['{ me { friends { friends(limit: 5) { name } } } }', 1 + 3 * (1 + 5)],
  ['{ byIds(ids: [1, 2, 3, 4]) { name } }', 4],
  ['{ page(last: 4) { edges { node { name } } others { __typename } } }', 1 + 4 * 2 + 10],
  ['{ search(filter: { first: 4 }) { page { edges { __typename } } } }', 1 + 1 + 1 + 4],
  ['{ big { name } }', 6],
  ['{ named { name } }', 32],
  ['{ find(fuzzy: true, filter: { and: [{ text: "a" }, {}] }) }', 9 + 3 + 4],
  ['{ a: me { name } b: me { name } }', 2],
  ['{ me { best { name } ...F } } fragment F on User { best { rank } }', 7],
  ['{ all @skip(if: true) { name } ... @include(if: false) { me { name } } }', 0],
  [getIntrospectionQuery(), 0],
])('%s costs %i', async (text, cost) => {
  expect(await costOf(text)).toBe(cost);
});

test('variables decide sizes, conditions and arguments for each request', async () => {
  const text = `query ($n: Int, $on: Boolean!, $f: Filter) {
    me { friends(limit: $n) { name } rank @include(if: $on) } find(filter: { and: [$f] }) }`;
  expect(await costOf(text, { on: false, f: {} })).toBe(1 + 3 + 2);
  expect(await costOf(text, { n: 50, on: true, f: { text: 'a' } })).toBe(1 + 50 + 5 + 6);
});

test('a fragment counts at each place where it is spread', async () => {
  const thirty = (make) => Array.from({ length: 30 }, (_, at) => make(at)).join(' ');
  const friends = thirty((at) => `f${at}: friends(limit: $n) { name }`);
  const wide = `query ($n: Int) { ${thirty((at) => `m${at}: me { ...F }`)} } fragment F on User { ${friends} }`;
  expect(await costOf(wide, { n: 2 })).toBe(30 * (1 + 30 * 2));
  const doubling = `query ($n: Int) { me { ...A } } fragment A on User { a: best { ...B } b: best { ...B } }
    fragment B on User { friends(limit: $n) { rank } }`;
  expect(await costOf(doubling, { n: 3 })).toBe(1 + 2 * (1 + 3 * (1 + 5)));
});

test('a cost equal to the maximum passes', async () => {
  expect(await refusalOf(() => guard('{ all { name } }', 10)({}))).toBeUndefined();
  expect(await refusalOf(() => guard('{ all { name } }', 9)({}))).toMatchObject({
    code: 'COST_ESTIMATED_TOO_EXPENSIVE',
    status: 400,
    cost: { estimated: 10, max: 9 },
  });
});

test.each([-1, -2147483648, null])('a limit of %s does not lower the cost', async (n) => {
  expect(await costOf(`{ me { friends(limit: ${n}) { name } } }`)).toBe(11);
  expect(await costOf('query ($n: Int) { me { friends(limit: $n) { name } } }', { n })).toBe(11);
});

test('huge limits do not overflow, even beneath an empty list', async () => {
  const nested = `${'friends(limit: $n) { '.repeat(40)} name ${'}'.repeat(40)}`;
  const n = 2 ** 31 - 1;
  expect(await costOf(`query ($n: Int) { me { ${nested} } }`, { n })).toBe(Number.MAX_SAFE_INTEGER);
  expect(await costOf(`query ($n: Int) { me { friends(limit: 0) { ${nested} } } }`, { n })).toBe(1);
});

test.each(['', '(first: 1, last: 1)'])('page%s lacks its one slicing argument', async (args) => {
  const text = `query ($no: Boolean!) { page${args} @skip(if: $no) { edges { __typename } } }`;
  const check = guard(text, 1000);
  expect(await refusalOf(() => check({ no: true }))).toBeUndefined();
  expect(await refusalOf(() => check({ no: false }))).toMatchObject({
    code: 'BAD_USER_INPUT',
    message: 'Field "page" needs exactly one of these arguments: first, last.',
  });
});
