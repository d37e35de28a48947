import type { InsightOptions } from '../totals.js';
import { Trouble } from '../trouble.js';
import { UsageFile } from './file.js';
import type { UsageReport } from './format.js';
import type { UsageBatch } from './recorder.js';
import { UsageExchange } from './redis.js';
import { UsageWindow } from './window.js';

const pushInterval = 2000;
const saveInterval = 10_000;

export async function openUsageStore(options: InsightOptions): Promise<UsageStore> {
  const store = new UsageStore(options);
  await store.load();
  return store;
}

/** A gateway's usage, with its copies in `usage.file` and Redis. A fault in those stops nothing. */
export class UsageStore {
  readonly #window: UsageWindow;
  readonly #file: UsageFile | undefined;
  readonly #exchange: UsageExchange | undefined;
  readonly #fileTrouble: Trouble;
  readonly #pushTrouble: Trouble;
  readonly #pullTrouble: Trouble;
  readonly #timers: NodeJS.Timeout[] = [];
  #saving: Promise<void> | undefined;
  #unsaved = false;

  constructor({ config, log, state }: InsightOptions) {
    const { enabled, file, window } = config.usage;
    this.#window = new UsageWindow(window);
    if (enabled && file !== undefined) {
      this.#file = new UsageFile(file, this.#window);
      this.#timers.push(setInterval(() => this.#saveIfDue(), saveInterval).unref());
    }
    if (enabled && state.redis) {
      this.#exchange = new UsageExchange(state.redis, this.#window);
      this.#timers.push(setInterval(() => this.#push(), pushInterval).unref());
    }
    this.#fileTrouble = new Trouble(log, {
      began: 'usage.file is left as it is, and usage is not saved until this is put right',
      ended: 'usage.file is being saved again',
    });
    this.#pushTrouble = new Trouble(log, {
      began: 'Usage cannot be written to Redis, and is kept here meanwhile',
      ended: 'Usage is being written to Redis again',
    });
    this.#pullTrouble = new Trouble(log, {
      began: "Other replicas' usage cannot be read, so reports are marked as incomplete",
      ended: "Other replicas' usage can be read again",
    });
  }

  async load(): Promise<void> {
    await this.#fileTrouble.attempt(async () => this.#file?.load());
  }

  add(batch: UsageBatch): void {
    this.#window.add(batch);
    this.#unsaved = true;
  }

  async report(): Promise<UsageReport> {
    const complete = await this.#pull();
    return { ...this.#window.report(), complete };
  }

  async close(): Promise<void> {
    for (const timer of this.#timers) clearInterval(timer);
    await this.#saving;
    await Promise.all([this.#push(), this.#save()]);
  }

  #saveIfDue(): void {
    // With Redis, the file also follows what other replicas record.
    if (!this.#unsaved && !this.#exchange) return;
    this.#saving ??= this.#save().finally(() => (this.#saving = undefined));
  }

  async #save(): Promise<void> {
    const file = this.#file;
    if (!file) return;
    const complete = await this.#pull();
    this.#unsaved = false;
    if (!(await this.#fileTrouble.attempt(() => file.save(complete)))) this.#unsaved = true;
  }

  #push(): Promise<boolean> {
    return this.#pushTrouble.attempt(async () => this.#exchange?.push());
  }

  #pull(): Promise<boolean> {
    return this.#pullTrouble.attempt(async () => this.#exchange?.pull());
  }
}
