import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cutBeyondDepth } from './json-depth.js';

const cut = (json) => cutBeyondDepth(json.padEnd(20_000), { depth: 1 });

/** Three levels of envelope, one of `depth`, and one for the guard to refuse. */
function fiveLevelsOf(value, level = 1) {
  if (typeof value !== 'object' || value === null) return value;
  if (level > 5) return null;
  const inner = (member) => fiveLevelsOf(member, level + 1);
  if (Array.isArray(value)) return value.map(inner);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inner(member)]));
}

test('cuts only what is too deep, whatever the strings hold', () => {
  const stringUnit = fc.constantFrom('[', ']', '{', '}', '"', '\\', 'a');
  const values = fc.jsonValue({ stringUnit, depthSize: 'max', maxDepth: 5 });
  const property = fc.property(values, (value) => {
    const json = JSON.stringify([[{ a: value }], [[[[value, value]]]]]);
    expect(JSON.parse(cut(json))).toEqual(fiveLevelsOf(JSON.parse(json)));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('drops the rest of a text that never closes, which stays invalid', () => {
  expect(cut('['.repeat(100_000))).toBe('[[[[[null');
  expect(cut('["never closed').trim()).toBe('["never closed');
});
