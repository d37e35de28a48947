import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../core/errors.js';
import { coveredMs, whyInsufficient } from './coverage.js';
import { emptyUsageReport, mergeUsageReports, parseUsageReport } from './format.js';
import { summarizeUsage, usersOf } from './summary.js';

// Users keep files like this one. It is never edited: a new version of the format adds another.
const text = readFileSync(new URL('../../../test/fixtures/usage-v1.json', import.meta.url), 'utf8');
const fixture = () => parseUsageReport(text, 'usage.json');
const hour = 3_600_000;

function edited(edit) {
  const json = JSON.parse(text);
  edit(json);
  return json;
}

describe('a file of version 1', () => {
  test('has its figures', () => {
    const { total, clients, fields } = summarizeUsage(fixture());
    expect(total).toEqual({ count: 20, errors: 1, meanMs: 11.6, p95Ms: 75 });
    expect(clients.map(({ name, version, count }) => `${name} ${version} ${count}`)).toEqual([
      'web 1.0 10',
      'web 1.1 5',
      '(unnamed)  2',
      'kiosk café (other) 2',
      '(other) (other) 1',
    ]);
    expect(fields.find(({ coordinate }) => coordinate === 'Book.stars').fetches.meanMs).toBe(75);
  });

  test('says who uses a coordinate', () => {
    const users = usersOf(fixture());
    expect(users.get('Query.books')).toEqual([
      { client: 'web', operation: 'Shelf', count: 15 },
      { client: '(unnamed)', operation: '(anonymous)', count: 2 },
      { client: 'kiosk café', operation: '(other)', count: 2 },
    ]);
    expect(users.get('Genre.CRIME')).toEqual([{ client: 'web', operation: 'Shelf', count: 4 }]);
    expect(users.has('Genre.POETRY')).toBe(false);
  });

  test('may have been saved again with times in another zone', () => {
    const local = text.replace('2026-03-01T12:00:00.000Z', '2026-03-01T17:30:00+05:30');
    expect(coveredMs(parseUsageReport(local, 'usage.json'))).toBe(24 * hour);
  });

  test('may have keys that this release does not know', () => {
    const later = edited((json) => (json.periods[0].region = 'north'));
    expect(parseUsageReport(JSON.stringify(later), 'usage.json')).toEqual(fixture());
  });
});

test.each([
  [text.slice(0, 300), 'usage.json is not usage data: it is not JSON'],
  ['[]', 'it has no version number'],
  [edited((json) => (json.version = 2)), 'of version 2, and this Weft reads version 1'],
  [edited((json) => (json.periods[1].calls[0].count = -1)), 'periods.1.calls.0.count'],
  [edited((json) => (json.periods[0].to = 'March')), 'periods.0.to'],
  [edited((json) => json.operations.pop()), 'c47a90d31be25f6c8a02 is not under "operations"'],
])('other data is refused with the cause (%#)', (input, cause) => {
  const parse = () =>
    parseUsageReport(typeof input === 'string' ? input : JSON.stringify(input), 'usage.json');
  expect(parse).toThrow(UserError);
  expect(parse).toThrow(cause);
});

describe('merging', () => {
  test('counts a period once, by its latest copy, in either order', () => {
    const later = edited(({ periods }) => {
      periods[1].to = '2026-03-02T13:00:00.000Z';
      periods[1].calls[0].count++;
    });
    expect(mergeUsageReports([fixture(), later])).toEqual(later);
    expect(mergeUsageReports([later, fixture(), later])).toEqual(later);
  });

  test("adds another gateway's calls, but not the time that both cover", () => {
    const other = edited(({ periods }) => periods.forEach((period) => (period.id += '-other')));
    const merged = mergeUsageReports([fixture(), other]);
    expect(summarizeUsage(merged).total.count).toBe(40);
    expect(coveredMs(merged)).toBe(24 * hour);
  });
});

describe('usage clears a breaking change', () => {
  const end = Date.parse('2026-03-02T12:00:00Z');
  const probesOnly = edited((json) => {
    json.periods.pop();
    json.periods[0].calls.shift();
    json.operations = [{ ...json.operations[1], coordinates: ['Query'] }];
  });

  test('where it is recent and covers enough', () => {
    expect(whyInsufficient(fixture(), 24 * hour, end + hour)).toBeUndefined();
  });

  test.each([
    ['empty: no request', emptyUsageReport(hour), 0, end],
    ['empty: no request', probesOnly, 0, end],
    ['incomplete', mergeUsageReports([fixture(), { ...fixture(), complete: false }]), 0, end],
    ['stale: it ends 2d ago', fixture(), 0, end + 48 * hour],
    ['too young: it covers 1d, and 1.5d is needed.', fixture(), 36 * hour, end],
    ['usage.window is only 7d', fixture(), 240 * hour, end],
  ])('not where it is %s', (reason, report, minUsage, now) => {
    expect(whyInsufficient(report, minUsage, now)).toContain(reason);
  });
});
