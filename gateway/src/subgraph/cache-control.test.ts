import { expect, test } from 'vitest';
import { cacheControlHeader, parseCachePolicy } from './cache-control.js';

test.each([
  ['max-age=60', undefined, 'max-age=60, public'],
  ['Private, MAX-AGE="60"', undefined, 'max-age=60, private'],
  ['public, max-age=60, s-maxage=10', undefined, 'max-age=10, public'],
  ['max-age=60', '45', 'max-age=15, public'],
  ['max-age=60', '61', 'no-store'],
  [`max-age=${'9'.repeat(400)}`, undefined, 'max-age=2147483648, public'],
  ['max-age=60, no-cache', undefined, 'no-store'],
  ['no-store, max-age=60', undefined, 'no-store'],
  ['max-age=-1', undefined, 'no-store'],
  ['max-age=soon', undefined, 'no-store'],
  ['public', undefined, 'no-store'],
])('reads %s with an age of %s', (header, age, expected) => {
  expect(cacheControlHeader(parseCachePolicy(header, age))).toBe(expected);
});
