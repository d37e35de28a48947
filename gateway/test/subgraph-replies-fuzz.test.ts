import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startGateway } from './gateway.js';
import { federation2 } from './subgraphs.js';

const subgraphs = {
  shop: {
    sdl: federation2(`
      scalar Any
      type Query { items: [Item] }
      union Item = Book | Note
      type Note { text: String! }
      type Book @key(fields: "id") { id: ID! tags: [[String!]] extra: Any }`),
    resolvers: {
      Query: {
        items: () => [
          { __typename: 'Book', id: '1', tags: [['a'], null], extra: { n: 1 } },
          { __typename: 'Note', text: 'hello' },
          { __typename: 'Book', id: '2', tags: [] },
        ],
      },
    },
  },
  prices: {
    sdl: federation2(`
      type Book @key(fields: "id") { id: ID! price: Price }
      type Price { cents: Int! }`),
    resolvers: { Book: { price: () => ({ cents: 5 }) } },
  },
  status: { sdl: 'type Query { up: Boolean }', resolvers: { Query: { up: () => true } } },
};
const query = '{ up items { ... on Note { text } ... on Book { id tags extra price { cents } } } }';
const selected = ['items', 'text', 'id', 'tags', 'extra', 'price', 'cents'];

const names = fc.constantFrom(
  ...['data', 'errors', 'message', 'path', 'extensions', 'code', '_entities', 'items', 'price'],
  ...['cents', 'id', '__typename', 'Book', 'Note', '__proto__', 'constructor', 'toJSON', 'length'],
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, 0, -1, 1.5, 2 ** 53, '', '\ud800'),
    names,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.array(fc.tuple(names, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
  ),
}));
const path = fc.array(fc.oneof(names, fc.integer({ min: -1, max: 3 })), { maxLength: 5 });
const error = fc.record({ message: names, path: fc.oneof(path, value), extensions: value });

/** Every place in a JSON tree, as its holder and its key. */
function places(tree) {
  if (typeof tree !== 'object' || tree === null) return [];
  return Object.keys(tree).flatMap((key) => [[tree, key], ...places(tree[key])]);
}

/** The right reply with some of its values replaced or removed, and perhaps cut short. */
function damage(reply, { edits, errors, length }) {
  const root = { reply: { ...structuredClone(reply), errors } };
  for (const [choice, replacement] of edits) {
    const all = places(root);
    const [holder, key] = all[choice % all.length];
    Object.defineProperty(holder, key, { value: structuredClone(replacement) });
  }
  return (JSON.stringify(root.reply) ?? '').slice(0, length);
}

const fault = fc.record({
  subgraph: fc.constantFrom('shop', 'prices'),
  status: fc.constantFrom(200, 200, 200, 200, 204, 301, 400, 500),
  edits: fc.array(fc.tuple(fc.nat(), fc.option(value, { nil: undefined })), { maxLength: 3 }),
  errors: fc.option(fc.array(error, { maxLength: 2 }), { nil: undefined, freq: 2 }),
  length: fc.oneof(
    { arbitrary: fc.constant(Infinity), weight: 9 },
    { arbitrary: fc.nat(99), weight: 1 },
  ),
});

function expectWellTyped(item) {
  if (item === null) return;
  if ('text' in item) return expect(item).toEqual({ text: expect.any(String) });
  expect(Object.keys(item)).toEqual(['id', 'tags', 'extra', 'price']);
  expect(item.id).toBeTypeOf('string');
  for (const tag of (item.tags ?? []).flatMap((row) => row ?? [])) expect(tag).toBeTypeOf('string');
  if (item.price !== null) expect(item.price.cents).toSatisfy(Number.isInteger);
}

let gateway;
beforeAll(async () => void (gateway = await startGateway({ subgraphs })));
afterAll(() => gateway.close());

test('whatever a subgraph replies, the answer is well formed and the rest of it is intact', async () => {
  const healthy = await gateway.query(query);
  expect(healthy.errors).toBeUndefined();
  const property = fc.asyncProperty(fault, async ({ subgraph, status, ...changes }) => {
    for (const each of Object.values(gateway.subgraphs)) each.intercept = undefined;
    gateway.subgraphs[subgraph].intercept = async (_, response, __, answer) =>
      response.writeHead(status).end(damage(await answer(), changes));
    const response = await gateway.post({ query });
    const { data, errors = [] } = await response.json();
    expect([response.status, data.up]).toEqual([200, true]);
    for (const item of data.items ?? []) expectWellTyped(item);
    for (const { message, path } of errors) {
      expect(message).toBeTypeOf('string');
      for (const step of path ?? []) if (typeof step === 'string') expect(selected).toContain(step);
    }
  });
  await fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
  for (const each of Object.values(gateway.subgraphs)) each.intercept = undefined;
  expect(await gateway.query(query)).toEqual(healthy);
  expect(Object.keys(Object.prototype)).toEqual([]);
});
