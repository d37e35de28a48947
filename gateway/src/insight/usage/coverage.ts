import type { UsageReport } from './format.js';

const day = 86_400_000;

export interface Coverage {
  /** Null where nothing was recorded. */
  readonly from: string | null;
  readonly to: string | null;
  readonly coveredMs: number;
  /** Why this usage would clear no breaking change by default; null where it would. */
  readonly warning: string | null;
}

export function coverageOf(report: UsageReport): Coverage {
  const times = report.periods
    .flatMap(({ from, to }) => [from, to])
    .sort((a, b) => Date.parse(a) - Date.parse(b));
  return {
    from: times[0] ?? null,
    to: times.at(-1) ?? null,
    coveredMs: coveredMs(report),
    warning: whyInsufficient(report, day) ?? null,
  };
}

/** The time in which some gateway was recording. Overlaps count once, and gaps not at all. */
export function coveredMs({ periods }: UsageReport): number {
  const spans = periods.map(({ from, to }) => ({ from: Date.parse(from), to: Date.parse(to) }));
  let covered = 0;
  let end = -Infinity;
  for (const { from, to } of spans.sort((a, b) => a.from - b.from)) {
    covered += Math.max(0, to - Math.max(from, end));
    end = Math.max(end, to);
  }
  return covered;
}

/** Why the report cannot show that something is unused, as a sentence; undefined where it can. */
export function whyInsufficient(
  report: UsageReport,
  minUsageMs: number,
  now = Date.now(),
): string | undefined {
  if (!usesAnyField(report)) return 'The usage data is empty: no request in it reads a field.';
  if (!report.complete) {
    return 'The usage data is incomplete: the gateway could not read what other replicas keep in Redis.';
  }
  const age = now - report.periods.reduce((end, { to }) => Math.max(end, Date.parse(to)), 0);
  if (age > Math.min(day, report.windowMs)) {
    return `The usage data is stale: it ends ${durationText(age)} ago.`;
  }
  const covered = coveredMs(report);
  if (covered >= minUsageMs) return undefined;
  const window = durationText(report.windowMs);
  const hint = report.windowMs < minUsageMs ? ` The gateway's usage.window is only ${window}.` : '';
  return `The usage data is too young: it covers ${durationText(covered)}, and ${durationText(minUsageMs)} is needed.${hint}`;
}

/** Health probes and introspection say nothing about what clients use. */
function usesAnyField({ operations, periods }: UsageReport): boolean {
  const isField = (coordinate: string) => coordinate.includes('.');
  return (
    operations.some(({ coordinates }) => coordinates.some(isField)) ||
    periods.some(({ calls }) => calls.some((row) => Object.keys(row.coordinates).some(isField)))
  );
}

/** In the largest unit that fits, rounded down: `6.5d`, `23.9h`, `40s`. */
export function durationText(ms: number): string {
  const units = Object.entries({ d: day, h: 3_600_000, m: 60_000, s: 1000 });
  const [unit, size] = units.find(([, size]) => ms >= size) ?? ['ms', 1];
  return `${Math.floor((ms * 10) / size) / 10}${unit}`;
}
