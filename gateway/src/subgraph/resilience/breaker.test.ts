import { expect, test } from 'vitest';
import { Breaker } from './breaker.js';

function breakerAfter(failures) {
  const changes = [];
  const breaker = new Breaker({ failures: 3, coolDown: 100 }, (open) => changes.push(open));
  for (let count = 0; count < failures; count++) breaker.failed(breaker.answers, 0);
  return { breaker, changes };
}

test('opens on the last of the failures allowed, and says so once', () => {
  expect(breakerAfter(2).breaker.admits(0)).toBe(true);
  expect(breakerAfter(3).breaker.admits(0)).toBe(false);
  expect(breakerAfter(9).changes).toEqual([true]);
});

test('an answer starts the count again', () => {
  const { breaker } = breakerAfter(2);
  breaker.answered();
  breaker.failed(breaker.answers, 0);
  breaker.failed(breaker.answers, 0);
  expect(breaker.isOpen).toBe(false);
});

test('calls that fail while others are answered do not count', () => {
  const { breaker } = breakerAfter(0);
  const whenSent = breaker.answers;
  breaker.answered();
  for (let count = 0; count < 50; count++) breaker.failed(whenSent, 0);
  expect(breaker.isOpen).toBe(false);
});

test('admits one trial per cool-down, and closes when one is answered', () => {
  const { breaker, changes } = breakerAfter(3);
  const admitted = [99, 100, 101, 199, 200, 201].map((now) => breaker.admits(now));
  expect(admitted).toEqual([false, true, false, false, true, false]);
  breaker.answered();
  expect(breaker.admits(202)).toBe(true);
  expect(changes).toEqual([true, false]);
});
