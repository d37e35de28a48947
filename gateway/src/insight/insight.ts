import { currentWorker } from '../state/worker-link.js';
import { increase } from './maps.js';
import { Metrics, prometheusText } from './metrics.js';
import { WatchedRequest, type Instruments } from './observation.js';
import type { Observer } from './observer.js';
import type { InsightOptions, Totals } from './totals.js';
import type { UsageReport } from './usage/format.js';
import { UsageRecorder } from './usage/recorder.js';
import { openUsageStore } from './usage/store.js';
import { PrimaryLink } from './primary-link.js';

export interface Insight extends Observer {
  /** Of all the gateway's workers. */
  metricsText(): Promise<string>;
  /** Of all the gateway's workers and, with Redis, all replicas. */
  usageReport(): Promise<UsageReport>;
  /** Saves the usage, and sends the spans that are waiting. */
  close(): Promise<void>;
}

const flushInterval = 1000;

export async function createInsight(options: InsightOptions): Promise<Insight> {
  const { config, log } = options;
  const tracing = config.tracing && new (await import('./tracing.js')).Tracing(config.tracing, log);
  const metrics = new Metrics();
  const usage = config.usage.enabled
    ? new UsageRecorder((batch) => totals.addUsage(batch))
    : undefined;
  const link = currentWorker() && new PrimaryLink(metrics, () => usage?.flush());
  const totals: Totals = link ?? (await ownTotals(options, metrics));
  const timer = setInterval(() => (link ?? usage)?.flush(), flushInterval).unref();
  const requestLog = config.log.level === 'debug' ? log : undefined;
  return {
    ...observerOf({ metrics, usage, tracing, requestLog }),
    metricsText: () => totals.metricsText(),
    usageReport() {
      usage?.flush();
      return totals.usageReport();
    },
    async close() {
      clearInterval(timer);
      usage?.flush();
      await Promise.all([totals.close(), tracing?.close()]);
    },
  };
}

function observerOf(instruments: Instruments): Observer {
  const { metrics } = instruments;
  return {
    begin: (context) => new WatchedRequest(instruments, context),
    planCacheLookup: (hit) => increase(metrics.planCache, hit ? 'hit' : 'miss'),
    streamCount: (kind, change) => increase(metrics.streams, kind, change),
    supergraphLoad: (outcome) => increase(metrics.loads, outcome),
    breakerChange: (subgraph, open) => void metrics.breakers.set(subgraph, open ? 1 : 0),
  };
}

async function ownTotals(options: InsightOptions, metrics: Metrics): Promise<Totals> {
  const store = await openUsageStore(options);
  return {
    addUsage: (batch) => store.add(batch),
    metricsText: () => prometheusText([metrics.snapshot()]),
    usageReport: () => store.report(),
    close: () => store.close(),
  };
}
