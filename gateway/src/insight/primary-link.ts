import type { Metrics } from './metrics.js';
import type { Totals } from './totals.js';
import type { UsageReport } from './usage/format.js';
import type { UsageBatch } from './usage/recorder.js';
import { isInsightMessage, type Topic, type ToPrimary, type ToWorker } from './worker-messages.js';

interface Question {
  resolve(text: string): void;
  reject(error: Error): void;
}

/** A worker's way to the totals, which `collectFromWorkers` keeps in the primary process. */
export class PrimaryLink implements Totals {
  readonly #questions = new Map<number, Question>();
  #lastId = 0;

  constructor(
    private readonly metrics: Metrics,
    private readonly flushUsage: () => void,
  ) {
    process.on('message', this.#receive).on('disconnect', this.#abandon);
    void this.flush();
  }

  /** Hands over all that this worker has counted, so that little is lost if it dies. */
  async flush(flushed?: number): Promise<void> {
    this.flushUsage();
    await send({ insight: 'metrics', snapshot: this.metrics.snapshot(), flushed });
  }

  addUsage(batch: UsageBatch): void {
    void send({ insight: 'usage', batch });
  }

  metricsText(): Promise<string> {
    return this.#ask('metrics');
  }

  async usageReport(): Promise<UsageReport> {
    return JSON.parse(await this.#ask('usage'));
  }

  async close(): Promise<void> {
    await this.flush();
    process.off('message', this.#receive).off('disconnect', this.#abandon);
    this.#abandon();
  }

  #ask(topic: Topic): Promise<string> {
    const id = ++this.#lastId;
    return new Promise<string>((resolve, reject) => {
      this.#questions.set(id, { resolve, reject });
      void send({ insight: 'question', id, topic }).then((sent) => sent || this.#abandon());
    }).finally(() => this.#questions.delete(id));
  }

  readonly #receive = (message: unknown): void => {
    if (!isInsightMessage<ToWorker>(message)) return;
    if (message.insight === 'flush') return void this.flush(message.id);
    const question = this.#questions.get(message.id);
    if (message.insight === 'answer') question?.resolve(message.text);
    else question?.reject(new Error(message.reason));
  };

  readonly #abandon = (): void => {
    for (const { reject } of this.#questions.values()) reject(new Error('Weft is shutting down.'));
  };
}

/** Resolves to whether the message could be written. */
function send(message: ToPrimary): Promise<boolean> {
  return new Promise((resolve) => process.send?.(message, (error: unknown) => resolve(!error)));
}
