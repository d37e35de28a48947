import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseExactJson, stringifyJson } from './json.js';
import { parsePlainJson } from './plain-json.js';

test.each([
  ['"\\n"', '\n'],
  ['"\\""', '"'],
  ['"\\u00e9" ', 'é'],
])('reads the key %s after an object with a backslash in its place', (written, key) => {
  for (const parse of [parsePlainJson, parseExactJson]) {
    expect(Object.keys(parse('{"first":1,"\\\\":2}'))).toEqual(['first', '\\']);
    expect(Object.keys(parse(`{"first":1,${written}:2}`))).toEqual(['first', key]);
  }
});

test('keeps long numbers under such keys', () => {
  for (const text of ['{"n":1,"\\\\":9007199254740993}', '{"n":1,"\\t":9007199254740993}']) {
    expect(stringifyJson(parseExactJson(text))).toBe(text);
  }
});

test('gives back what was written, with its keys in order', () => {
  const parts = ['"', '\\', '\n', '\0', '}', ',', ':', '__proto__', '0', 'é😀', '\ud800', 'a'];
  const awkward = fc.string({ unit: fc.constantFrom(...parts), maxLength: 2 });
  const { json } = fc.letrec((tie) => ({
    json: fc.oneof(
      { depthSize: 'small' },
      fc.oneof(awkward, fc.constantFrom(null, true, 1, -1.5e-7, 1e21)),
      fc.array(tie('json'), { maxLength: 3 }),
      fc.dictionary(awkward, tie('json'), { maxKeys: 4 }),
    ),
  }));
  const same = fc.property(json, fc.nat(1), (value, indent) => {
    const text = JSON.stringify(value, null, indent);
    expect(JSON.stringify(parsePlainJson(text), null, indent)).toBe(text);
  });
  fc.assert(same, { seed: 1, numRuns: 3000 });
});

test('takes the last of two spellings of one key', () => {
  expect(parsePlainJson('{"a":1,"\\u0061":2,"\\u000a":3,"\\n":4}')).toEqual({ a: 2, '\n': 4 });
});

test.each(['{"\\x":1}', '{"\\n":1,"', '{"\\n\n":1}'])('refuses %j', (text) => {
  expect(() => parsePlainJson(text)).toThrow(SyntaxError);
});

test('reads nesting that is deeper than the call stack', () => {
  let value = parsePlainJson(`${'{"\\n":['.repeat(25_000)}7${']}'.repeat(25_000)}`);
  while (typeof value === 'object') [value] = value['\n'];
  expect(value).toBe(7);
});
