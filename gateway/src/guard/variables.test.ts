import fc from 'fast-check';
import { buildSchema, getVariableValues } from 'graphql';
import { expect, test } from 'vitest';
import { refusalOf } from '../../test/refusal.js';
import { operationOf } from '../../test/values.js';
import { parseConfig } from '../config/load.js';
import { ExactNumber, parseExactJson } from '../core/json.js';
import { checkVariables } from './variables.js';

const sdl = `
  scalar JSON
  enum Colour { CRIMSON }
  input Note { text: String colour: Colour weight: Float constructor: String }
  input Choice @oneOf { a: Int b: Boolean }
  input Tree { a: Int! = 1 b: [Tree!] c: Choice d: ID! }
  type Query { a(note: Note, tree: Tree, any: JSON, id: ID): Int }`;
const supergraph = { apiSchema: buildSchema(sdl) };

function check(type, json, config = {}) {
  const operation = operationOf(supergraph, `query ($v: ${type}) { a }`);
  const variables = parseExactJson(json === undefined ? '{}' : `{"v": ${json}}`);
  return checkVariables(operation, variables, parseConfig(config));
}
const refused = (...args) => refusalOf(() => check(...args));

test.each([
  ['Int', undefined, {}],
  ['Int = 3', undefined, { v: 3 }],
  ['Int = 3', 'null', { v: null }],
  ['[Int]', '1', { v: [1] }],
  ['Note', '{"text": "a"}', { v: { text: 'a' } }],
  ['ID', '9007199254740993', { v: '9007199254740993' }],
  ['[Note]', '[{"weight": 0.10000000000000000001}]', { v: [{ weight: 0.1 }] }],
  ['JSON', '[9007199254740993]', { v: [new ExactNumber('9007199254740993')] }],
])('%s coerces %s', (type, json, expected) => {
  expect(check(type, json)).toEqual(expected);
});

test.each([
  ['Int!', undefined, 'was not provided'],
  ['Tree', '{"d": 1, "b": [{"d": 1}, {"d": true}]}', 'got invalid value true at "v.b[1].d"; ID'],
  ['Int', '"1"', 'non-integer'],
  ['Int', '9007199254740993', '32-bit'],
  ['String', '9007199254740993', 'non string'],
  ['Note', '9007199254740993', 'to be an object'],
  ['Note', '{"__proto__": {"text": "a"}}', '"__proto__" is not defined'],
])('%s refuses %s', async (type, json, cause) => {
  expect(await refused(type, json)).toMatchObject({
    code: 'BAD_USER_INPUT',
    status: 'invalid',
    message: expect.stringContaining(cause),
  });
});

test.each(['{"colou": "CRIMSON"}', '{"colour": "CRIMSO"}'])(
  '%s gets a suggestion only while introspection is on',
  async (json) => {
    expect((await refused('Note', json, { introspection: true })).message).toMatch('Did you mean');
    expect((await refused('Note', json)).message).not.toMatch('Did you mean');
  },
);

test('depth is limited, inside a custom scalar too', async () => {
  const value = '[{"a": [9007199254740993]}]';
  expect(await refused('JSON', value, { limits: { depth: 3 } })).toBeUndefined();
  expect(await refused('JSON', value, { limits: { depth: 2 } })).toMatchObject({ limit: 'depth' });
  const deep = '['.repeat(100_000) + ']'.repeat(100_000);
  expect(await refused('Int', deep)).toMatchObject({ limit: 'depth' });
});

test('accepts what graphql-js accepts, with the same result', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 1, 1.5, 2 ** 31, true, 'text', 'CRIMSON'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(fc.constantFrom('a', 'b', 'c', 'd', 'd'), tie('value'), { maxKeys: 2 }),
    ),
  }));
  const names = ['Int', 'Float', 'ID', 'String', 'Boolean', 'Colour', 'JSON', 'Choice', 'Tree'];
  const types = names.flatMap((name) => [name, `${name}!`, `[${name}!]`, `[[${name}]]!`]);
  const operations = types.map((type) => operationOf(supergraph, `query ($v: ${type}) { a }`));
  const config = parseConfig({});
  const property = fc.property(value, fc.constantFrom(...operations), (v, operation) => {
    const definitions = operation.definition.variableDefinitions;
    const { coerced } = getVariableValues(supergraph.apiSchema, definitions, { v });
    const ours = () => checkVariables(operation, { v }, config);
    if (coerced) expect(ours()).toEqual(coerced);
    else expect(ours).toThrow('Variable "$v"');
  });
  fc.assert(property, { seed: 11, numRuns: 3000 });
});
