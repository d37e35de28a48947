// Keeps a running gateway on the newest supergraph that works.
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { FetchError } from '../config/fetch-text.js';
import type { Config } from '../config/schema.js';
import { messageOf, UserError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { readLastGood, saveLastGood } from './last-good.js';
import { SourceReader, type Reading } from './source-reader.js';
import { defaultSource, type Composed } from './source.js';

export interface WatchOptions {
  readonly source: string | undefined;
  readonly config: Config;
  readonly log: Log;
  /** Swaps the supergraph in, or rejects and leaves the old one. Calls never overlap. */
  apply(composed: Composed): Promise<void>;
  /** Called for each new reason why a supergraph could not be loaded. */
  onFailure(): void;
}

const fileCheckInterval = 200;
const unreadyRetryInterval = 1000;

/** Resolves after the first attempt. Where only the network is away, it resolves with none applied. */
export async function watchSupergraph(options: WatchOptions): Promise<{ close(): Promise<void> }> {
  const watcher = new Watcher(options);
  await watcher.start();
  const running = watcher.run();
  return {
    close() {
      watcher.stopping.abort();
      return running;
    },
  };
}

class Watcher {
  readonly stopping = new AbortController();
  private readonly source: string;
  private readonly reader: SourceReader;
  private serving: Composed | undefined;
  /** The newest reading, and how loading it went. The same input is not composed twice. */
  private latest: { digest: string; loaded: Promise<void> } | undefined;
  private lastComplaint = '';
  private lastRead = 0;

  constructor(private readonly options: WatchOptions) {
    // Each subgraph that is being read listens.
    setMaxListeners(0, this.stopping.signal);
    this.source = options.source ?? defaultSource;
    this.reader = new SourceReader(this.source, this.stopping.signal);
  }

  async start(): Promise<void> {
    try {
      await this.refresh();
    } catch (error) {
      if (this.reader.needsNetwork) await this.startOnLastGood();
      if (!this.serving && !(error instanceof FetchError)) throw error;
      this.fail(error);
    }
  }

  async run(): Promise<void> {
    const { signal } = this.stopping;
    const interval = Math.min(fileCheckInterval, this.options.config.supergraph.pollInterval);
    while (!signal.aborted) {
      try {
        await sleep(interval, undefined, { signal, ref: false });
        if (await this.isDue()) await this.refresh();
      } catch (error) {
        if (!signal.aborted) this.fail(error);
      }
    }
  }

  private async isDue(): Promise<boolean> {
    const files = await this.reader.files.state();
    if (files !== 'unchanged') return files === 'settled';
    const { pollInterval } = this.options.config.supergraph;
    const wait = this.serving ? pollInterval : Math.min(pollInterval, unreadyRetryInterval);
    const mayDiffer = this.reader.needsNetwork || this.latest === undefined;
    return mayDiffer && performance.now() - this.lastRead >= wait;
  }

  private async refresh(): Promise<void> {
    const reading = await this.reader.read().finally(() => (this.lastRead = performance.now()));
    if (this.serving && (await this.reader.files.state()) !== 'unchanged') return;
    if (reading.digest !== this.latest?.digest) {
      this.latest = { digest: reading.digest, loaded: this.load(reading) };
    }
    await this.latest.loaded.catch((error: unknown) => {
      // A fault that is not in the input, such as a thread that would not start, may pass.
      if (!(error instanceof UserError)) this.latest = undefined;
      throw error;
    });
    this.noteReachability(reading);
  }

  private async load(reading: Reading): Promise<void> {
    const composed = await reading.compose();
    this.stopping.signal.throwIfAborted();
    await this.options.apply(composed);
    this.serving = composed;
    this.lastComplaint = '';
    if (!this.reader.needsNetwork) return;
    const { config, log } = this.options;
    await saveLastGood(config.supergraph.lastGood, this.source, composed.supergraphSdl).catch(
      (error: unknown) => log.warn({ reason: messageOf(error) }, 'The supergraph was not kept'),
    );
  }

  private async startOnLastGood(): Promise<void> {
    const { config, log } = this.options;
    const file = config.supergraph.lastGood;
    try {
      const composed = await readLastGood(file, this.source);
      if (!composed) return;
      await this.options.apply(composed);
      this.serving = composed;
      log.warn({ file }, 'Started on the last good supergraph');
    } catch (error) {
      log.warn({ reason: messageOf(error) }, 'The last good supergraph cannot be used');
    }
  }

  private noteReachability({ unreachable }: Reading): void {
    const { log } = this.options;
    const reason = unreachable.map(messageOf).join('\n');
    if (!this.isNews(reason)) return;
    if (reason) log.warn({ reason }, 'A subgraph gave no schema; its last one stays in use');
    else log.info({}, "The supergraph's source can be read again");
  }

  private fail(error: unknown): void {
    const reason = messageOf(error);
    if (!this.isNews(reason)) return;
    const outcome = this.serving ? 'the previous one stays in use' : 'trying again';
    this.options.log.error({ reason }, `The supergraph could not be loaded; ${outcome}`);
    this.options.onFailure();
  }

  /** A fault that lasts is logged once, not at every poll. */
  private isNews(complaint: string): boolean {
    const isNew = complaint !== this.lastComplaint;
    this.lastComplaint = complaint;
    return isNew;
  }
}
