import { expect, test } from 'vitest';
import { addRun, addTiming, emptyTiming, quantileMs } from './timing.js';

function timingOf(...times) {
  const timing = emptyTiming();
  for (const ms of times) addRun(timing, ms, ms > 1000);
  return timing;
}

test('a bucket includes its upper bound, and the last has none', () => {
  expect(timingOf(1, 1.5, 5, 60_000)).toEqual({
    count: 4,
    errors: 1,
    totalMs: 60_007.5,
    buckets: [1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
  });
});

test('a sum is what one timing of all the runs would be', () => {
  const sum = timingOf(1, 7);
  addTiming(sum, timingOf(7, 2000));
  expect(sum).toEqual(timingOf(1, 7, 7, 2000));
});

test('a quantile is interpolated within its bucket', () => {
  expect(quantileMs(timingOf(1, 1, 60, 70), 0.75)).toBe(75);
  expect(quantileMs(timingOf(60_000), 0.95)).toBe(30_000);
  expect(quantileMs(timingOf(), 0.95)).toBe(0);
});
