import { expect, test } from 'vitest';
import { federation2, supergraphOf } from '../../test/subgraphs.js';
import { loadSupergraph, operationOf } from '../../test/values.js';
import { accessFor } from './access.js';

const composed = supergraphOf([
  {
    name: 'a',
    sdl: federation2(`
      scalar Pin @requiresScopes(scopes: [["pin"]])
      enum Grade @authenticated { A }
      interface Named { name: String code: String }
      interface Stored { size: Int }
      type Person implements Named { name: String code: String @requiresScopes(scopes: [["code"]]) }
      type Pet implements Named { name: String code: String }
      type Box implements Stored { size: Int }
      type Vault implements Stored @requiresScopes(scopes: [["vault"]]) {
        size: Int
        gold: Int @requiresScopes(scopes: [["gold"]])
      }
      union Found = Box | Vault
      type Query {
        open: String
        mine: String @authenticated
        either: String @requiresScopes(scopes: [["a", "b"], ["c"]])
        pin: Pin
        grades: [Grade!]
        named: Named
        stored: Stored
        box: Box
        vault: Vault
        found: Found
      }`),
  },
]);
/** As composition left it before 2.12, which copied no rule up to an interface. */
const older = composed.replace(/^interface [^]*?^}/gm, (block) =>
  block.replace(/@requiresScopes\(.*?\)/g, ''),
);
const supergraph = loadSupergraph(composed);
const caller = (scopes) =>
  scopes && { subject: 's', scopes: new Set(scopes), expiresAt: undefined };

test('the older supergraph differs', () => expect(older).not.toBe(composed));

const graphs = [supergraph, loadSupergraph(older)];

test.each([
  ['{ mine }', 'Query.mine', undefined, []],
  ['{ either }', 'Query.either', ['a'], ['a', 'b']],
  ['{ either }', 'Query.either', ['b', 'C'], ['c']],
  ['{ pin }', 'Query.pin', [], ['pin']],
  ['{ grades }', 'Query.grades', undefined, []],
  ['{ vault { __typename } }', 'Query.vault', ['gold'], ['vault']],
  ['{ vault { gold } }', 'Vault.gold', ['gold'], ['vault', 'gold']],
  ['{ vault { gold } }', 'Vault.gold', ['vault'], ['vault', 'gold']],
  ['{ named { code } }', 'Named.code', [], ['code']],
  ['{ named { ... on Person { code } } }', 'Person.code', [], ['code']],
  ['{ stored { __typename } }', 'Query.stored', [], ['vault']],
  ['{ found { ... on Stored { size } } }', 'Stored.size', [], ['vault']],
  ['{ found { ...V } } fragment V on Vault { size }', 'Vault.size', [], ['vault']],
])('%s: %s is denied to %j and not to %j', (text, coordinate, without, withScopes) => {
  for (const graph of graphs) {
    const access = accessFor(operationOf(graph, text));
    expect(access(caller(without)).denies(...coordinate.split('.'))).toBe(true);
    expect(access(caller(withScopes))).toBeUndefined();
  }
});

test.each([
  '{ open __typename __schema { types { name } } }',
  '{ named { name ... on Pet { code } } box { size } }',
  '{ found { __typename ... on Box { size } } }',
  '{ open } fragment OfAnotherOperation on Query { mine }',
])('%s selects nothing protected', (text) => {
  expect(accessFor(operationOf(supergraph, text))).toBeUndefined();
});

test('callers have one key just when the same fields are denied to them', () => {
  const access = accessFor(operationOf(supergraph, '{ open mine either pin }'));
  const keyOf = (scopes) => access(caller(scopes)).key;
  expect(keyOf(['a', 'b'])).toBe(keyOf(['c', 'unrelated']));
  expect(new Set([undefined, [], ['c'], ['pin']].map(keyOf)).size).toBe(4);
  expect(access(undefined).denies('Query', 'open')).toBe(false);
});

test('directives that were imported under other names are enforced', () => {
  const sdl = `
    extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [
      { name: "@authenticated", as: "@member" }, { name: "@requiresScopes", as: "@needs" }])
    type Query { a: Int @member b: Int @needs(scopes: [["b"]]) }`;
  const renamed = loadSupergraph(supergraphOf([{ name: 'a', sdl }]));
  const access = accessFor(operationOf(renamed, '{ a b }'));
  expect(access(undefined).denies('Query', 'a')).toBe(true);
  expect(access(caller([])).denies('Query', 'b')).toBe(true);
  expect(access(caller(['b']))).toBeUndefined();
});

test('composition refuses a field that @requires what it does not itself protect', () => {
  const owner = 'type Query { u: U } type U @key(fields: "id") { id: ID pay: Int @authenticated }';
  const user =
    'type U @key(fields: "id") { id: ID pay: Int @external tax: Int @requires(fields: "pay") }';
  const subgraphs = [owner, user].map((sdl, n) => ({ name: `s${n}`, sdl: federation2(sdl) }));
  expect(() => supergraphOf(subgraphs)).toThrow('transitive field "U.pay"');
});
