import type { Worker } from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../core/errors.js';
import type { Log } from '../../core/log.js';
import { WorkerHub } from '../../state/worker-hub.js';
import type { Assignment } from './messages.js';
import { WorkerProcess } from './process.js';

const firstRetryDelay = 250;
const maxRetryDelay = 10_000;

/** Keeps a number of workers running. */
export class WorkerPool {
  readonly #hub = new WorkerHub();
  readonly #workers = new Set<WorkerProcess>();
  readonly #closing = new AbortController();

  constructor(
    private readonly assignment: Assignment,
    private readonly log: Log,
    private readonly onFork: (worker: Worker) => void,
  ) {}

  /** Resolves with their URL when all listen. */
  async start(count: number): Promise<string> {
    // One goes ahead, so that a mistake in the setup is met, and logged, once.
    const url = await this.#add();
    await Promise.all(Array.from({ length: count - 1 }, () => this.#add()));
    return url;
  }

  async close(patience: number): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#workers].map((worker) => worker.close(patience)));
  }

  async #add(): Promise<string> {
    const worker = new WorkerProcess(this.assignment, this.#hub);
    this.#workers.add(worker);
    this.onFork(worker.inCluster);
    void worker.ended.then(() => this.#workers.delete(worker));
    const url = await worker.listening;
    this.log.info({ worker: worker.pid }, 'A worker is listening');
    void worker.ended.then((how) => this.#replace(worker, how));
    return url;
  }

  async #replace(worker: WorkerProcess, how: string): Promise<void> {
    const { signal } = this.#closing;
    if (!signal.aborted) this.log.warn({ worker: worker.pid, how }, 'A worker ended; replacing it');
    for (let delay = firstRetryDelay; !signal.aborted; delay = Math.min(delay * 2, maxRetryDelay)) {
      try {
        return void (await this.#add());
      } catch (error) {
        if (signal.aborted) return;
        this.log.error({ reason: messageOf(error) }, 'A worker could not start; trying again');
        await sleep(delay, undefined, { signal }).catch(() => undefined);
      }
    }
  }
}
