import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ExactNumber, parseExactJson, stringifyJson } from './json.js';

const big = '9007199254740993';

test.each([
  `{"a":${big},"b":[1,-${big},{"c":0.12345678901234567890123}]}`,
  `["${big}",":${big}","\\\\",${big},"\\":${big}"]`,
  `{"__proto__":${big},"constructor":{"__proto__":[${big}]}}`,
])('keeps every digit of %s', (text) => {
  expect(stringifyJson(parseExactJson(text))).toBe(text);
});

test('wraps only the numbers that a double would change', () => {
  expect(parseExactJson(`[9007199254740991, ${big}, "${big}"]`)).toStrictEqual([
    9007199254740991,
    new ExactNumber(big),
    big,
  ]);
});

test.each([`[0${big}]`, `{"a":1,${big}:1}`, `[${big},"`])('refuses %s', (text) => {
  expect(() => parseExactJson(text)).toThrow(SyntaxError);
});

test('reads nesting that is deeper than the call stack', () => {
  let value = parseExactJson(`${'['.repeat(50_000)}${big}${']'.repeat(50_000)}`);
  while (Array.isArray(value)) [value] = value;
  expect(value).toStrictEqual(new ExactNumber(big));
});

test('leaves any JSON beside a long number as it was', () => {
  const roundTrip = fc.property(fc.jsonValue(), (value) => {
    const text = `[${JSON.stringify(value)},${big}]`;
    expect(stringifyJson(parseExactJson(text))).toBe(text);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});
