import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Gate } from './gate.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function gateWith(limits) {
  const gate = new Gate(limits);
  const history = [];
  const call = (name, timeout = 1000) => ({
    deadline: performance.now() + timeout,
    start: () => history.push(`start ${name}`),
    expire() {
      history.push(`expire ${name}`);
      gate.leave(this);
    },
  });
  return { gate, history, call };
}

test('starts calls in order as places come free, and refuses those beyond the queue', () => {
  const { gate, history, call } = gateWith({ concurrency: 1, queue: 2 });
  const calls = [...'abcd'].map((name) => call(name));
  expect(calls.map((each) => gate.enter(each))).toEqual([true, true, true, false]);
  gate.leave(calls[1]);
  expect(history).toEqual(['start a']);
  gate.leave(calls[0]);
  expect(history).toEqual(['start a', 'start c']);
});

test('expires each call at its own deadline, with one timer', () => {
  const { gate, history, call } = gateWith({ concurrency: 9, queue: 0 });
  gate.enter(call('late', 900));
  gate.enter(call('early', 100));
  expect(vi.getTimerCount()).toBe(1);
  vi.advanceTimersByTime(99);
  expect(history.slice(2)).toEqual([]);
  vi.advanceTimersByTime(20);
  expect(history.slice(2)).toEqual(['expire early']);
  vi.advanceTimersByTime(800);
  expect(history.slice(2)).toEqual(['expire early', 'expire late']);
  expect(vi.getTimerCount()).toBe(0);
});

test('does not start a call that expires with the one ahead of it', () => {
  const { gate, history, call } = gateWith({ concurrency: 1, queue: 1 });
  gate.enter(call('a'));
  gate.enter(call('b'));
  vi.advanceTimersByTime(1100);
  expect(history).toEqual(['start a', 'expire b', 'expire a']);
});

test('a long queue of calls that end as they start does not overflow the stack', () => {
  const { gate, call } = gateWith({ concurrency: 1, queue: 50_000 });
  const first = call('first');
  gate.enter(first);
  let started = 0;
  for (let count = 0; count < 50_000; count++) {
    gate.enter({
      ...first,
      start() {
        started++;
        gate.leave(this);
      },
    });
  }
  gate.leave(first);
  expect(started).toBe(50_000);
});
