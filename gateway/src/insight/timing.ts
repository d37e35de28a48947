/** The upper bounds of the latency buckets. Version 1 of the usage format depends on them. */
export const bucketBoundsMs: readonly number[] = [
  1, 2.5, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, 10_000, 30_000,
];

/** How often something ran, how often it failed, and how long it took. */
export interface Timing {
  count: number;
  errors: number;
  totalMs: number;
  /** Runs per bucket, not cumulative. One more than the bounds is for the slower; zeros may end it. */
  buckets: number[];
}

export function emptyTiming(): Timing {
  return { count: 0, errors: 0, totalMs: 0, buckets: [] };
}

export function addRun(timing: Timing, ms: number, failed: boolean): void {
  let bucket = 0;
  while (ms > (bucketBoundsMs[bucket] ?? Infinity)) bucket++;
  addToBucket(timing.buckets, bucket, 1);
  timing.count++;
  timing.totalMs += ms;
  if (failed) timing.errors++;
}

export function addTiming(target: Timing, source: Timing): void {
  target.count += source.count;
  target.errors += source.errors;
  target.totalMs += source.totalMs;
  source.buckets.forEach((runs, bucket) => addToBucket(target.buckets, bucket, runs));
}

function addToBucket(buckets: number[], bucket: number, runs: number): void {
  while (buckets.length < bucket) buckets.push(0);
  buckets[bucket] = (buckets[bucket] ?? 0) + runs;
}

/** An estimate that takes runs to be spread evenly within a bucket, as Prometheus does. */
export function quantileMs({ count, buckets }: Timing, quantile: number): number {
  let rank = count * quantile;
  for (const [bucket, runs] of buckets.entries()) {
    const lower = bucketBoundsMs[bucket - 1] ?? 0;
    const upper = bucketBoundsMs[bucket] ?? lower;
    if (runs > 0 && rank <= runs) return lower + ((upper - lower) * rank) / runs;
    rank -= runs;
  }
  return 0;
}
