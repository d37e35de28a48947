import { isObject } from '../core/json.js';
import type { MetricFamily } from './metrics.js';
import type { UsageBatch } from './usage/recorder.js';

export type Topic = 'metrics' | 'usage';

export type ToPrimary =
  | { readonly insight: 'usage'; readonly batch: UsageBatch }
  /** `flushed` is the id of the `flush` that this answers, if any. */
  | { readonly insight: 'metrics'; readonly snapshot: MetricFamily[]; readonly flushed?: number }
  | { readonly insight: 'question'; readonly id: number; readonly topic: Topic };

export type ToWorker =
  | { readonly insight: 'flush'; readonly id: number }
  | { readonly insight: 'answer'; readonly id: number; readonly text: string }
  | { readonly insight: 'failure'; readonly id: number; readonly reason: string };

/** The channel carries others' messages too. Both its ends are this program, so the key suffices. */
export function isInsightMessage<Message extends ToPrimary | ToWorker>(
  message: unknown,
): message is Message {
  return isObject(message) && 'insight' in message;
}
