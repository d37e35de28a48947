import { expect, test } from 'vitest';
import { samplesOf } from '../../test/library.js';
import { addCounters, Metrics, prometheusText } from './metrics.js';

function workerMetrics() {
  const metrics = new Metrics();
  metrics.countRequest('query', 4, false);
  metrics.countFetch('books', 30, 'SUBGRAPH_TIMEOUT');
  metrics.countFetch('books', 2, 'cancelled');
  metrics.streams.set('live', 3);
  metrics.breakers.set('books', 1);
  return metrics.snapshot();
}

test('workers add up, but a breaker is open or not', async () => {
  expect(samplesOf(await prometheusText([workerMetrics(), workerMetrics()]))).toMatchObject({
    'weft_request_duration_seconds_bucket{kind="query",le="0.0025"}': 0,
    'weft_request_duration_seconds_bucket{kind="query",le="0.005"}': 2,
    'weft_request_duration_seconds_bucket{kind="query",le="+Inf"}': 2,
    'weft_request_duration_seconds_sum{kind="query"}': 0.008,
    'weft_subgraph_errors_total{subgraph="books"}': 2,
    'weft_streams_open{kind="live"}': 6,
    'weft_subgraph_breaker_open{subgraph="books"}': 1,
  });
});

test('workers that have gone leave their counters, and no gauge', async () => {
  const departed = addCounters(addCounters([], workerMetrics()), workerMetrics());
  expect(samplesOf(await prometheusText([new Metrics().snapshot(), departed]))).toMatchObject({
    'weft_requests_total{kind="query"}': 2,
    'weft_subgraph_request_duration_seconds_count{subgraph="books"}': 4,
    'weft_streams_open{kind="live"}': 0,
  });
});

test('refusal codes are bounded, and label values escaped', async () => {
  const metrics = new Metrics();
  for (let index = 0; index < 500; index++) metrics.countRefusal(`"\n${index}`);
  const samples = samplesOf(await prometheusText([metrics.snapshot()]));
  expect(samples['weft_requests_refused_total{code="\\"\\n0"}']).toBe(1);
  expect(samples['weft_requests_refused_total{code="OTHER"}']).toBe(450);
});
