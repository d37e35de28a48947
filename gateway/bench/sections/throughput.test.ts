import { expect, test } from 'vitest';
import { apollo, hive, weft } from '../gateways.js';
import { feed } from '../workloads.js';
import { comparisonRows } from './throughput.js';

const peers = [
  { gateway: apollo, cost: 6, peakBytes: 200 },
  { gateway: hive, cost: 4, peakBytes: 50 },
];

test("speed is held against the cheapest peer, and memory against Apollo's", () => {
  expect(comparisonRows(feed, [{ gateway: weft, cost: 1, peakBytes: 100 }, ...peers])).toEqual([
    {
      Workload: 'feed',
      'Best peer': 'Hive Gateway',
      'Weft against it': '4.00×',
      Target: 'at least 4×: met',
      "Peak memory against Apollo's": '0.50×',
      'Memory target': 'at most 1×: met',
    },
  ]);
});

test('a narrow miss is a miss', () => {
  const [row] = comparisonRows(feed, [{ gateway: weft, cost: 1.01, peakBytes: 201 }, ...peers]);
  expect(row.Target).toContain('missed');
  expect(row['Memory target']).toContain('missed');
});

test('nothing is compared without both Weft and a peer', () => {
  expect(comparisonRows(feed, peers)).toEqual([]);
  expect(comparisonRows(feed, [{ gateway: weft, cost: 1, peakBytes: 1 }])).toEqual([]);
});
