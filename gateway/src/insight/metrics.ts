import type { OperationKind } from '../core/operation.js';
import { entryOf, increase } from './maps.js';
import type { FetchOutcome } from './observer.js';
import { addRun, bucketBoundsMs, emptyTiming, type Timing } from './timing.js';

type Labels = Readonly<Record<string, string>>;

interface Sample {
  readonly metricName?: string;
  readonly labels: Labels;
  readonly value: number;
}

/** In the shape of prom-client's `getMetricsAsJSON`, which its aggregation takes. */
export interface MetricFamily {
  readonly name: string;
  readonly help: string;
  readonly type: 'counter' | 'gauge' | 'histogram';
  /** How the values of several workers become one. */
  readonly aggregator: 'sum' | 'max';
  readonly values: readonly Sample[];
}

/** A request that is refused before validation ends has no known kind. */
export type RequestKind = OperationKind | 'unknown';

interface SubgraphCounts {
  readonly timing: Timing;
  readonly outcomes: Map<FetchOutcome, number>;
}

/** An embedding app's plugins and data sources can refuse with any code they like. */
const maxRefusalCodes = 50;

/** This process's counts. No label takes its value from a client. */
export class Metrics {
  readonly planCache = zeros('hit', 'miss');
  readonly streams = zeros('subscription', 'live', 'defer');
  readonly loads = zeros('loaded', 'failed');
  readonly breakers = new Map<string, number>();
  readonly #requests = new Map<RequestKind, Timing>([['query', emptyTiming()]]);
  readonly #refusals = new Map<string, number>();
  readonly #subgraphs = new Map<string, SubgraphCounts>();

  countRequest(kind: RequestKind, ms: number, failed: boolean): void {
    addRun(entryOf(this.#requests, kind, emptyTiming), ms, failed);
  }

  countRefusal(code: string): void {
    const fits = this.#refusals.has(code) || this.#refusals.size < maxRefusalCodes;
    increase(this.#refusals, fits ? code : 'OTHER');
  }

  countFetch(subgraph: string, ms: number, outcome: FetchOutcome): void {
    const counts = entryOf(this.#subgraphs, subgraph, emptySubgraphCounts);
    addRun(counts.timing, ms, isFailure(outcome));
    increase(counts.outcomes, outcome);
  }

  snapshot(): MetricFamily[] {
    return [
      ...this.#requestFamilies(),
      ...this.#subgraphFamilies(),
      counter('weft_plan_cache_lookups_total', 'Plans looked up.', by('result', this.planCache)),
      gauge('weft_streams_open', "Clients' open streams.", by('kind', this.streams)),
      counter('weft_supergraph_loads_total', 'Loads and reloads.', by('outcome', this.loads)),
      ...processFamilies(),
    ];
  }

  #requestFamilies(): MetricFamily[] {
    const perKind = (key: 'count' | 'errors') =>
      [...this.#requests].map(([kind, timing]) => ({ labels: { kind }, value: timing[key] }));
    const timings = [...this.#requests].map(([kind, timing]) => ({ labels: { kind }, timing }));
    return [
      counter('weft_requests_total', 'GraphQL requests.', perKind('count')),
      counter('weft_request_errors_total', 'Requests answered with errors.', perKind('errors')),
      counter('weft_requests_refused_total', 'Requests refused whole.', by('code', this.#refusals)),
      histogram('weft_request_duration_seconds', 'Time to answer a request.', timings),
    ];
  }

  #subgraphFamilies(): MetricFamily[] {
    const all = [...this.#subgraphs].map(([subgraph, rest]) => ({ labels: { subgraph }, ...rest }));
    const fetches = all.flatMap(({ labels, outcomes }) => by('outcome', outcomes, labels));
    const errors = all.map(({ labels, timing }) => ({ labels, value: timing.errors }));
    const closed = all.map(({ labels }) => [labels.subgraph, 0] as const);
    const open = by('subgraph', new Map([...closed, ...this.breakers]));
    return [
      counter('weft_subgraph_requests_total', 'Fetches from a subgraph.', fetches),
      counter('weft_subgraph_errors_total', 'Fetches that failed or brought errors.', errors),
      histogram('weft_subgraph_request_duration_seconds', 'Time of a fetch.', all),
      { ...gauge('weft_subgraph_breaker_open', '1 while it is open.', open), aggregator: 'max' },
    ];
  }
}

/** A fetch that was cancelled is the client's doing, not the subgraph's. */
export function isFailure(outcome: FetchOutcome): boolean {
  return outcome !== 'ok' && outcome !== 'cancelled';
}

/** Adds up the snapshots, and prints them in Prometheus's text format. */
export async function prometheusText(snapshots: readonly MetricFamily[][]): Promise<string> {
  const { AggregatorRegistry } = await import('prom-client');
  return AggregatorRegistry.aggregate([...snapshots]).metrics();
}

/** What stays of a worker that has gone: without it, the sums would fall. */
export function addCounters(sums: MetricFamily[], last: readonly MetricFamily[]): MetricFamily[] {
  const families = new Map(sums.map((family) => [family.name, family]));
  for (const family of last.filter(({ type }) => type !== 'gauge')) {
    const samples = new Map<string, Sample>();
    for (const sample of [...(families.get(family.name)?.values ?? []), ...family.values]) {
      const key = JSON.stringify([sample.metricName, sample.labels]);
      samples.set(key, { ...sample, value: sample.value + (samples.get(key)?.value ?? 0) });
    }
    families.set(family.name, { ...family, values: [...samples.values()] });
  }
  return [...families.values()];
}

function emptySubgraphCounts(): SubgraphCounts {
  return { timing: emptyTiming(), outcomes: new Map() };
}

function zeros<const Key extends string>(...keys: Key[]): Map<Key, number> {
  return new Map(keys.map((key) => [key, 0]));
}

function by(label: string, counts: ReadonlyMap<string, number>, others?: Labels): Sample[] {
  return [...counts].map(([key, value]) => ({ labels: { ...others, [label]: key }, value }));
}

function counter(name: string, help: string, values: Sample[]): MetricFamily {
  return { name, help, type: 'counter', aggregator: 'sum', values };
}

function gauge(name: string, help: string, values: Sample[]): MetricFamily {
  return { ...counter(name, help, values), type: 'gauge' };
}

function histogram(
  name: string,
  help: string,
  series: readonly { labels: Labels; timing: Timing }[],
): MetricFamily {
  const values = series.flatMap(({ labels, timing }) => {
    let runs = 0;
    const buckets = [...bucketBoundsMs.map((ms) => String(ms / 1000)), '+Inf'].map((le, index) => ({
      metricName: `${name}_bucket`,
      labels: { ...labels, le },
      value: (runs += timing.buckets[index] ?? 0),
    }));
    return [
      ...buckets,
      { metricName: `${name}_sum`, labels, value: timing.totalMs / 1000 },
      { metricName: `${name}_count`, labels, value: timing.count },
    ];
  });
  return { ...counter(name, help, values), type: 'histogram' };
}

function processFamilies(): MetricFamily[] {
  const { user, system } = process.cpuUsage();
  const only = (value: number) => [{ labels: {}, value }];
  return [
    counter('process_cpu_seconds_total', 'CPU time used.', only((user + system) / 1e6)),
    gauge('process_resident_memory_bytes', 'Resident memory.', only(process.memoryUsage.rss())),
  ];
}
