import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { parsePlainJson } from '../../core/plain-json.js';
import { parseInPieces } from './json-pieces.js';

const awkward = fc.constantFrom('', '"', '\\', '},{', '}]"', '__proto__', '0', 'é😀', 'a', 'b');
const { value: json } = fc.letrec((tie) => ({
  value: fc.oneof({ depthSize: 'small' }, awkward, fc.integer(), tie('list'), tie('object')),
  list: fc.array(fc.oneof(tie('object'), tie('object'), tie('value')), { maxLength: 4 }),
  object: fc.dictionary(awkward, tie('value'), { maxKeys: 3 }),
}));
const texts = fc.array(json, { minLength: 2 }).map((items) => JSON.stringify({ data: items }));
const pieceBytes = fc.integer({ min: 1, max: 40 });

function outcome(parse) {
  try {
    return JSON.stringify(parse());
  } catch (error) {
    return error.name;
  }
}

test('closes each piece, and opens the next at the same place', () => {
  const parse = vi.fn(JSON.parse);
  const text = '{"a" : [{"b":[{"n":1},{"n":2}],"c":3},{"n":4}],"d":5}';
  expect(parseInPieces(Buffer.from(text), parse, 1)).toEqual(JSON.parse(text));
  expect(parse.mock.calls.flat()).toEqual([
    '{"a" : [{"b":[{"n":1}]}]}',
    '{"a":[{"b":[{"n":2}],"c":3}]}',
    '{"a":[{"n":4}],"d":5}',
  ]);
});

test('gives back what was written, wherever the cuts fall', () => {
  const same = fc.property(texts, pieceBytes, (text, size) => {
    expect(JSON.stringify(parseInPieces(Buffer.from(text), parsePlainJson, size))).toBe(text);
  });
  fc.assert(same, { seed: 1, numRuns: 2000 });
});

test('refuses what JSON.parse refuses', () => {
  const damage = fc.constantFrom('', ',', '"', '{', '}', '[', ']', ':', '\\', '},{');
  const same = fc.property(texts, pieceBytes, fc.nat(), damage, (text, size, place, insert) => {
    const at = place % text.length;
    const bytes = Buffer.from(text.slice(0, at) + insert + text.slice(at + 1));
    const expected = outcome(() => JSON.parse(bytes.toString()));
    fc.pre(expected === 'SyntaxError');
    expect(outcome(() => parseInPieces(bytes, JSON.parse, size))).toBe(expected);
  });
  fc.assert(same, { seed: 1, numRuns: 2000 });
});

test('reads a list that lies deeper than any cut', () => {
  const text = `${'[{},'.repeat(100)}{},{}${',{}]'.repeat(100)}`;
  expect(JSON.stringify(parseInPieces(Buffer.from(text), JSON.parse, 1))).toBe(text);
});
