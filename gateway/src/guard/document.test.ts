import fc from 'fast-check';
import { getIntrospectionQuery, Lexer, parse, Source, TokenKind } from 'graphql';
import { describe, expect, test } from 'vitest';
import { refusalOf } from '../../test/refusal.js';
import { supergraphOf } from '../../test/subgraphs.js';
import { loadSupergraph } from '../../test/values.js';
import { parseConfig } from '../config/load.js';
import { checkText } from './document-text.js';
import { checkDocument, readDocument } from './document.js';

const supergraph = loadSupergraph(
  supergraphOf([
    {
      name: 'a',
      sdl: `
        scalar JSON
        enum Colour { CRIMSON }
        input Filter { colour: Colour }
        type Node { next: Node name(any: JSON, filter: Filter): String }
        type Query { node: Node }
        type Mutation { write: Node }
        type Subscription { changed: Node }`,
    },
  ]),
);
const read = (text, config = {}) =>
  refusalOf(() => readDocument(text, supergraph, parseConfig(config)));
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const exceeds = (limit) => ({ code: 'LIMIT_EXCEEDED', limit, status: 400 });
const invalid = (message) => ({
  code: 'GRAPHQL_VALIDATION_FAILED',
  status: 'invalid',
  message: expect.stringContaining(message),
});

describe('limits', () => {
  test.each([
    ['tokens', 6, '{ node { name } }'],
    ['tokens', 8, '# one\n# two { { {\n{ node { name } }'],
    ['tokens', 11, '{ node { name(any: "a \\" b # {") } }'],
    ['tokens', 11, '{ node { name(any: """a " \\""" {\n b""") } }'],
    ['depth', 3, '{ node { next { name } } }'],
    ['depth', 3, '{ node { ... { ... on Node { next { name } } } } }'],
    ['depth', 4, '{ node { ...F next { ...F } } } fragment F on Node { next { name } }'],
    ['depth', 4, '{ node { name(any: [{ a: [{ b: 1 }] }]) } }'],
    ['depth', 3, 'query ($a: JSON = [[[1]]]) { node { name(any: $a) } }'],
    ['fields', 6, '{ node { ...F next { ...F } } } fragment F on Node { a: name b: name }'],
    ['fields', 2, 'query A { node { name } } query B { node { name } }'],
  ])('%s: %i admits %j, and one less does not', async (limit, value, text) => {
    expect(await read(text, { limits: { [limit]: value } })).toBeUndefined();
    const lower = { limits: { [limit]: value - 1 } };
    expect(await read(text, lower)).toMatchObject(exceeds(limit));
    const check = () => checkDocument(parse(text), parseConfig(lower).limits);
    expect(await refusalOf(check)).toMatchObject(exceeds(limit));
  });

  const chain = (length, body) =>
    `{ node { ...F0 } } ${times(length, (n) => `fragment F${n} on Node { ${body(n + 1)} }`)}
     fragment F${length} on Node { name }`;

  test.each([
    ['doubling fragments', 'fields', chain(30, (n) => `...F${n} ...F${n}`)],
    ['a long chain of fragments', 'depth', chain(5000, (n) => `...F${n}`)],
    ['nested braces', 'depth', '{a'.repeat(10_000)],
    ['nested inline fragments', 'depth', `{${'...{'.repeat(300)}a${'}'.repeat(301)}`],
    ['nested lists', 'depth', `{ a(b: ${'['.repeat(10_000)}`],
    ['a nested list type', 'depth', `query ($a: ${'['.repeat(65)}Int${']'.repeat(65)}) { a }`],
    ['an unused deep fragment', 'depth', `{a} fragment F on N ${'{a'.repeat(65)}${'}'.repeat(65)}`],
    ['comments', 'tokens', `${'#\n'.repeat(1_000_000)}{ node { name } }`],
    ['a field repeated past the validator', 'fields', `{ node { ${'name '.repeat(3000)} } }`],
    [
      'many uses of a long chain',
      'fields',
      chain(250, (n) => `...F${n}`).replace(
        '...F0',
        times(900, (n) => `a${n}: next { ...F0 }`),
      ),
    ],
  ])('refuses %s', async (_name, limit, text) => {
    expect(await read(text)).toMatchObject(exceeds(limit));
  });

  test('the defaults admit the introspection query and a chain of 100 fragments', async () => {
    expect(await read(getIntrospectionQuery(), { introspection: true })).toBeUndefined();
    expect(await read(chain(100, (n) => `a${n}: name ...F${n}`))).toBeUndefined();
  });

  test("counts tokens as graphql-js's lexer does, comments included", () => {
    const pieces = [
      'a',
      '_b1',
      '...',
      '$',
      '!',
      '(',
      ')',
      ':',
      '@',
      '{}',
      '[]',
      ' -1.5e+3 ',
      ' 0 ',
    ];
    const awkward = [
      ',',
      ' ',
      '\r',
      '\uFEFF',
      '#"\n',
      ' "" ',
      ' "\\\\" ',
      ' "#" ',
      ' """\\"""""" ',
    ];
    const texts = fc.array(fc.constantFrom(...pieces, ...awkward)).map((parts) => parts.join(''));
    const { limits } = parseConfig({});
    const property = fc.property(texts, (body) => {
      const text = `a ${body}`;
      const lexer = new Lexer(new Source(text));
      const start = lexer.token;
      while (lexer.advance().kind !== TokenKind.EOF);
      let tokens = 0;
      for (let token = start.next; token.next; token = token.next) tokens++;
      checkText(text, { ...limits, tokens });
      expect(() => checkText(text, { ...limits, tokens: tokens - 1 })).toThrow('tokens');
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});

describe('validation', () => {
  test.each(['', '{ node', '{ a(b: "open) }'])('%j does not parse', async (text) => {
    expect(await read(text)).toMatchObject({ code: 'GRAPHQL_PARSE_FAILED', status: 'invalid' });
  });

  test.each([
    ['{ nod { name } }', 'node'],
    ['{ node { name(filte: {}) } }', 'filter'],
    ['{ node { name(filter: { colou: CRIMSON }) } }', 'colour'],
    ['{ node { name(filter: { colour: CRIMSO }) } }', 'CRIMSON'],
    ['{ node { ... on Nod { name } } }', 'Node'],
  ])('%s suggests a name only while introspection is on', async (text, name) => {
    expect(await read(text, { introspection: true })).toMatchObject(invalid(`"${name}"`));
    const closed = await read(text);
    expect(closed.code).toBe('GRAPHQL_VALIDATION_FAILED');
    expect(closed.message).not.toContain(`"${name}"`);
  });

  test.each([
    ['{ s: __schema { types { name } } }', 'Introspection is turned off'],
    ['{ ... { __type(name: "Node") { name } } }', 'Introspection is turned off'],
    ['{ node { ...A } } fragment A on Node { next { ...A } }', 'within itself'],
    ['{ node { ...Missing } }', 'Unknown fragment'],
    ['subscription ($a: Boolean!) { changed @skip(if: $a) { name } }', '"$a"'],
    ['mutation { ... @defer { write { name } } }', 'root fields of "Mutation"'],
    ['mutation { ...M } fragment M on Mutation { ... @defer { write { name } } }', 'root fields'],
    ['subscription { ... @defer(if: false) { changed { name } } }', 'root fields'],
    ['subscription { changed { ... @defer { name } } }', 'in a subscription'],
    [
      'fragment F on Node { ... @defer(if: true) { name } } subscription { changed { ...F } }',
      'in a subscription',
    ],
    ['query ($l: String) { ... @defer(label: $l) { node { name } } }', 'not a variable'],
    ['{ node { ... @defer(label: "a") { name } ... @defer(label: "a") { name } } }', 'label "a"'],
  ])('refuses %s', async (text, message) => {
    expect(await read(text)).toMatchObject(invalid(message));
  });

  test.each([
    '{ __typename }',
    '{ ... @defer(label: "a") { node { ... @defer(label: "b") { name } } } }',
    'mutation { write { ... @defer { name } } }',
    'subscription { changed { ... @defer(if: false) { name } } }',
    'subscription ($d: Boolean!) { changed { ... @defer(if: $d) { name } } }',
    'subscription S { changed { name } } query Q { node { ... @defer { name } } }',
  ])('admits %s', async (text) => {
    expect(await read(text)).toBeUndefined();
  });

  test('refuses a kind of operation that the schema lacks', async () => {
    const queries = loadSupergraph(supergraphOf([{ name: 'a', sdl: 'type Query { a: Int }' }]));
    const step = () => readDocument('mutation { a }', queries, parseConfig({}));
    expect(await refusalOf(step)).toMatchObject(invalid('no mutation fields'));
  });

  test('does not send a huge name back whole', async () => {
    const { message } = await read(`{ ${'x'.repeat(100_000)} }`);
    expect(message).toMatch(/^Cannot query field "x+ … x+" on type "Query"\.$/);
  });
});
