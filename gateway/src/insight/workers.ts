import type { Worker } from 'node:cluster';
import { messageOf } from '../core/errors.js';
import { increase } from './maps.js';
import { addCounters, Metrics, prometheusText, type MetricFamily } from './metrics.js';
import type { InsightOptions } from './totals.js';
import { openUsageStore, type UsageStore } from './usage/store.js';
import { isInsightMessage, type Topic, type ToPrimary, type ToWorker } from './worker-messages.js';

/** A worker that takes longer to answer is counted as it last reported. */
const flushTimeout = 5000;

interface Member {
  snapshot: MetricFamily[];
  /** What ends the wait for each flush that it has yet to answer. */
  readonly flushes: Map<number, () => void>;
}

/** For the primary process. Close it when the last worker has ended. */
export async function collectFromWorkers(options: InsightOptions): Promise<WorkerTotals> {
  return new WorkerTotals(await openUsageStore(options));
}

/** Keeps the workers' metrics and usage where no worker's death takes them along. */
export class WorkerTotals {
  readonly #own = new Metrics();
  readonly #members = new Map<Worker, Member>();
  #departed: MetricFamily[] = [];
  #lastId = 0;

  constructor(private readonly store: UsageStore) {}

  supergraphLoad(outcome: 'loaded' | 'failed'): void {
    increase(this.#own.loads, outcome);
  }

  /** Call it as the worker is forked. */
  adopt(worker: Worker): void {
    const member: Member = { snapshot: [], flushes: new Map() };
    this.#members.set(worker, member);
    worker.on('message', (message) => {
      if (isInsightMessage<ToPrimary>(message)) this.#receive(worker, member, message);
    });
    worker.process.once('close', () => {
      this.#members.delete(worker);
      this.#departed = addCounters(this.#departed, member.snapshot);
      for (const done of member.flushes.values()) done();
    });
  }

  close(): Promise<void> {
    return this.store.close();
  }

  #receive(worker: Worker, member: Member, message: ToPrimary): void {
    if (message.insight === 'usage') return this.store.add(message.batch);
    if (message.insight === 'question') return void this.#answer(worker, message.id, message.topic);
    member.snapshot = message.snapshot;
    if (message.flushed !== undefined) member.flushes.get(message.flushed)?.();
  }

  async #answer(worker: Worker, id: number, topic: Topic): Promise<void> {
    try {
      await this.#flushAll();
      const text = await (topic === 'metrics' ? this.#metricsText() : this.#usageText());
      send(worker, { insight: 'answer', id, text });
    } catch (error) {
      send(worker, { insight: 'failure', id, reason: messageOf(error) });
    }
  }

  #metricsText(): Promise<string> {
    const snapshots = [...this.#members.values()].map(({ snapshot }) => snapshot);
    return prometheusText([this.#own.snapshot(), this.#departed, ...snapshots]);
  }

  async #usageText(): Promise<string> {
    return JSON.stringify(await this.store.report());
  }

  async #flushAll(): Promise<void> {
    await Promise.all([...this.#members].map(([worker, member]) => this.#flush(worker, member)));
  }

  #flush(worker: Worker, { snapshot, flushes }: Member): Promise<void> | undefined {
    // One that has never reported is still starting.
    if (snapshot.length === 0) return undefined;
    const id = ++this.#lastId;
    return new Promise((resolve) => {
      const done = () => {
        clearTimeout(timer);
        flushes.delete(id);
        resolve();
      };
      const timer = setTimeout(done, flushTimeout);
      flushes.set(id, done);
      send(worker, { insight: 'flush', id });
    });
  }
}

/** A worker that has just gone cannot be written to, which is no fault. */
function send(worker: Worker, message: ToWorker): void {
  worker.send(message, () => undefined);
}
