import { buildSchema } from 'graphql';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { asClient } from '../../../test/library.js';
import { operationOf } from '../../../test/values.js';
import { coveredMs } from './coverage.js';
import { parseUsageReport } from './format.js';
import { UsageRecorder } from './recorder.js';
import { summarizeUsage, usersOf } from './summary.js';
import { UsageWindow } from './window.js';

const hour = 3_600_000;
const apiSchema = buildSchema(`
  enum Size { SMALL  LARGE }
  type Query { common(size: Size, text: String): Int  rare: Int  never: Int }
`);
const operation = (text) => operationOf({ apiSchema }, text);

let window, recorder;
const record = (operation, client = 'web', variables = {}) =>
  recorder.recordCall({ operation, variables, headers: asClient(client) }, 1, false);

function report() {
  recorder.flush();
  return parseUsageReport(JSON.stringify(window.report()), 'the window');
}

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date'] });
  window = new UsageWindow(7 * 24 * hour);
  recorder = new UsageRecorder((batch) => window.add(batch));
});
afterEach(() => vi.useRealTimers());

test('documents that differ in values, aliases or order are one operation', () => {
  record(operation('query A { common(text: "a") rare }'));
  record(operation('query A { x: rare common(text: "b") }'));
  record(operation('query A { rare }'));
  expect(summarizeUsage(report()).operations.map(({ count }) => count)).toEqual([2, 1]);
});

describe('time', () => {
  function callEachHour(text, hours) {
    for (let passed = 0; passed < hours; passed++) {
      record(operation(text));
      recorder.flush();
      vi.advanceTimersByTime(hour);
    }
  }

  test('is covered from the first request, not from the start', () => {
    vi.advanceTimersByTime(100 * hour);
    callEachHour('{ common }', 30);
    expect(coveredMs(report())).toBe(30 * hour);
  });

  test('is not covered after a whole period without a request', () => {
    callEachHour('{ common }', 1);
    vi.advanceTimersByTime(100 * hour);
    callEachHour('{ common }', 2);
    expect(coveredMs(report())).toBe(26 * hour);
  });

  test('drops a use after the window, and no sooner', () => {
    callEachHour('{ rare }', 1);
    callEachHour('{ common }', 7 * 24);
    expect(usersOf(report()).has('Query.rare')).toBe(true);
    callEachHour('{ common }', 12);
    expect(usersOf(report()).has('Query.rare')).toBe(false);
    expect(report().operations).toHaveLength(1);
    expect(report().periods).toHaveLength(15);
  });
});

describe('a flood of names', () => {
  const common = operation('query Common($size: Size) { common(size: $size) }');
  const flood = (from, count, send) => {
    for (let index = from; index < from + count; index++) send(index);
  };
  const byOperations = (index) => record({ ...common, name: `Flood${index}` });
  const byClients = (index) => record(common, `${index}`.padEnd(5000, '.'));

  test.each([
    ['operations', byOperations, 'web'],
    ['clients', byClients, '(other)'],
  ])('of %s fills a period, and hides no use', (_, send, lateClient) => {
    record(common);
    flood(0, 4000, send);
    const full = JSON.stringify(report()).length;
    flood(4000, 4000, send);
    record(operation('query Late { rare }'));
    record(common, 'web', { size: 'LARGE' });

    const users = usersOf(report());
    expect(JSON.stringify(report()).length).toBeLessThan(Math.min(full + 500, 1_500_000));
    expect(summarizeUsage(report()).total.count).toBe(8003);
    expect(users.get('Query.rare')).toEqual([
      { client: lateClient, operation: '(other)', count: 1 },
    ]);
    expect(users.get('Size.LARGE')).toMatchObject([{ count: 1 }]);
    expect(users.has('Query.never') || users.has('Size.SMALL')).toBe(false);
  });

  test('is handed on without waiting for the timer', () => {
    flood(0, 1000, byClients);
    expect(summarizeUsage(window.report()).total.count).toBe(1000);
  });
});
