import type { Figures, UsageSummary } from '../../src/insight/usage/summary.js';

/** One bar of a chart. */
export interface Slot {
  readonly label: string;
  readonly count: number;
  readonly errors: number;
  readonly meanMs: number;
}

export interface Reading extends Figures {
  readonly at: number;
}

export const recentSlots = 40;
const windowSlots = 14;
const empty = { label: '', count: 0, errors: 0, meanMs: 0 };

/** What happened between each two readings of the totals. The gateway keeps no such detail. */
export function recentSeries(readings: readonly Reading[]): Slot[] {
  const slots = readings.flatMap((now, index) => {
    const before = readings[index - 1];
    if (!before) return [];
    const label = new Date(now.at).toLocaleTimeString();
    const count = now.count - before.count;
    // The totals fall when old usage leaves the window, or the gateway restarts.
    if (count <= 0) return { ...empty, label };
    const ms = now.meanMs * now.count - before.meanMs * before.count;
    const errors = Math.max(now.errors - before.errors, 0);
    return { label, count, errors, meanMs: Math.max(ms, 0) / count };
  });
  return [...Array<Slot>(recentSlots).fill(empty), ...slots].slice(-recentSlots);
}

/** The periods of all replicas, summed in equal slots by the time at which each ended. */
export function windowSeries(timeline: UsageSummary['timeline'], windowMs: number): Slot[] {
  const end = Math.max(...timeline.map(({ to }) => Date.parse(to)));
  const length = windowMs / windowSlots;
  return Array.from({ length: windowSlots }, (_, index) => {
    const age = windowSlots - 1 - index;
    const periods = timeline.filter(
      ({ to }) => Math.min(Math.floor((end - Date.parse(to)) / length), windowSlots - 1) === age,
    );
    const sum = (of: (period: Figures) => number): number =>
      periods.reduce((total, period) => total + of(period), 0);
    const count = sum((period) => period.count);
    return {
      label: new Date(end - age * length).toLocaleString([], {
        dateStyle: 'medium',
        timeStyle: 'short',
      }),
      count,
      errors: sum((period) => period.errors),
      meanMs: count && sum((period) => period.meanMs * period.count) / count,
    };
  });
}
