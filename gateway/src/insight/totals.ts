import type { Config } from '../config/schema.js';
import type { Log } from '../core/log.js';
import type { SharedState } from '../state/shared.js';
import type { UsageReport } from './usage/format.js';
import type { UsageBatch } from './usage/recorder.js';

export interface InsightOptions {
  readonly config: Config;
  readonly log: Log;
  readonly state: Pick<SharedState, 'redis'>;
}

/** A whole gateway's counts. They are in this process or, with workers, in the one that forks them. */
export interface Totals {
  addUsage(batch: UsageBatch): void;
  metricsText(): Promise<string>;
  usageReport(): Promise<UsageReport>;
  close(): Promise<void>;
}
