import { describe, expect, test } from 'vitest';
import { library } from '../../../test/library.js';
import { supergraphOf } from '../../../test/subgraphs.js';
import { loadSupergraph, operationOf } from '../../../test/values.js';
import { documentCoordinates, possibleVariableCoordinates } from './coordinates.js';
import { variableReader } from './variables.js';

const supergraph = loadSupergraph(
  supergraphOf(Object.entries(library).map(([name, { sdl }]) => ({ name, sdl }))),
);
const sorted = (coordinates) => [...coordinates].sort().join(' ');

describe('a document', () => {
  test.each([
    [
      'fields and arguments by their names, not their aliases',
      '{ items: books(limit: 1) { isbn: title } }',
      'Book Book.title Query Query.books Query.books(limit:)',
    ],
    [
      'what its fragments select, but not fragments that it never spreads',
      '{ books { ...A } } fragment A on Book { ...B ...B } fragment B on Book { id } fragment C on Book { isbn }',
      'Book Book.id Query Query.books',
    ],
    [
      "each implementation of an interface's field",
      '{ items { title(upper: true) } }',
      'Book Book.title Book.title(upper:) Film Film.title Film.title(upper:) Item Item.title Item.title(upper:) Query Query.items',
    ],
    [
      'a type that it only names',
      '{ items { ... on Film { __typename } } }',
      'Film Item Query Query.items',
    ],
    [
      'the input fields and enum values that it spells out',
      '{ books(order: TITLE, filter: { not: { genres: CRIME } }) { id } }',
      'Book Book.id Filter Filter.genres Filter.not Genre Genre.CRIME Order Order.TITLE Query Query.books Query.books(filter:) Query.books(order:)',
    ],
    [
      "a variable's default",
      'query ($order: Order = OLDEST) { books(order: $order) { id } }',
      'Book Book.id Order Order.OLDEST Query Query.books Query.books(order:)',
    ],
    [
      'all values of an enum that it reads',
      '{ books { format } }',
      'Book Book.format Format Format.AUDIO Format.PAPER Query Query.books',
    ],
    [
      'directives, and what they skip',
      '{ broken @skip(if: true) }',
      '@skip @skip(if:) Query Query.broken',
    ],
    [
      'nothing of introspection',
      '{ __schema { types { kind } } __type(name: "Book") { name } }',
      'Query',
    ],
    [
      'nothing that the schema lacks',
      '{ gone { id } books(gone: 1, order: GONE, filter: { gone: 1 }) { constructor ...Gone } }',
      'Book Filter Order Query Query.books Query.books(filter:) Query.books(order:)',
    ],
  ])('uses %s', (_, text, expected) => {
    const { definition, fragments } = operationOf(supergraph, text);
    expect(sorted(documentCoordinates(supergraph.apiSchema, definition, fragments))).toBe(expected);
  });
});

describe('variables', () => {
  const operation = operationOf(
    supergraph,
    'query ($filter: Filter, $order: Order) { books(filter: $filter, order: $order) { id } }',
  );

  test.each([
    [{}, ''],
    [{ order: 'TITLE', filter: null, other: 'OLDEST' }, 'Order.TITLE'],
    [{ filter: { text: 'CRIME' } }, 'Filter.text'],
    [{ filter: { genres: null } }, 'Filter.genres Genre'],
    [{ filter: { genres: 'POETRY' } }, 'Filter.genres Genre Genre.POETRY'],
    [
      { filter: { not: { genres: ['CRIME'] } } },
      'Filter Filter.genres Filter.not Genre Genre.CRIME',
    ],
  ])('%j use "%s"', (variables, expected) => {
    expect(sorted(variableReader(operation)(variables))).toBe(expected);
  });

  test('are not read where all are scalars', () => {
    const scalars = operationOf(supergraph, 'query ($n: Int) { books(limit: $n) { id } }');
    expect(variableReader(scalars)).toBeUndefined();
  });

  test('whose values are unknown use all that they could hold', () => {
    expect(sorted(possibleVariableCoordinates(supergraph.apiSchema, operation.definition))).toBe(
      'Filter Filter.genres Filter.not Filter.text Genre Genre.CRIME Genre.POETRY Order Order.NEWEST Order.OLDEST Order.TITLE',
    );
  });
});
