import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteWriter } from './byte-writer.js';

const codeUnit = fc.oneof(
  fc.constantFrom(0, 9, 10, 13, 31, 34, 92, 127, 128, 0x7ff, 0x800, 0x2028, 0xd83d, 0xde00, 0xffff),
  fc.integer({ min: 0, max: 0xffff }),
);
const anyText = fc.array(codeUnit).map((units) => String.fromCharCode(...units));

test('writes any string as JSON.stringify does, lone surrogates too', () => {
  const out = new ByteWriter();
  const same = fc.property(anyText, (text) => {
    out.reset();
    out.string(text);
    expect(out.take()).toEqual(Buffer.from(JSON.stringify(text)));
  });
  fc.assert(same, { seed: 1, numRuns: 2000 });
});

test('grows without losing what it holds, and what was taken outlives a reset', () => {
  const out = new ByteWriter();
  const long = '€'.repeat(2_000_000);
  out.ascii('[');
  out.string(long);
  out.json(`,"${long}${long}"]`);
  const taken = out.take();
  out.reset();
  out.ascii('null');
  expect(taken.equals(Buffer.from(JSON.stringify([long, long + long])))).toBe(true);
  expect(out.take().toString()).toBe('null');
});
