import { z } from 'zod';
import { messageOf, UserError } from '../../core/errors.js';
import { isObject } from '../../core/json.js';
import { bucketBoundsMs } from '../timing.js';

const count = z.int().nonnegative();
const time = z.iso.datetime({ offset: true });

const timing = z.object({
  count,
  errors: count,
  totalMs: z.number().nonnegative(),
  buckets: z.array(count).max(bucketBoundsMs.length + 1),
});

/** Documents that differ only in values, aliases or order are one operation. No text is kept. */
const operation = z.object({
  id: z.string(),
  kind: z.enum(['query', 'mutation', 'subscription']),
  name: z.string().nullable(),
  coordinates: z.array(z.string()),
});

/** One client's calls of one operation. A null stands for all that a full period had no room for. */
const calls = z.object({
  client: z.string().nullable(),
  clientVersion: z.string().nullable(),
  operation: z.string().nullable(),
  ...timing.shape,
  /** How many of the calls used each coordinate that the operation does not list. */
  coordinates: z.record(z.string(), count),
});

/** What one gateway saw in one stretch of time. Of two copies, the one with the later `to` holds. */
const period = z.object({
  id: z.string().regex(/^\S+$/),
  from: time,
  to: time,
  calls: z.array(calls),
  /** The fetches that served each field. */
  fetches: z.record(z.string(), timing),
});

const report = z.object({
  version: z.literal(1),
  windowMs: z.number().nonnegative(),
  /** False where other replicas' usage could not be read. */
  complete: z.boolean(),
  operations: z.array(operation),
  periods: z.array(period),
});

export type UsageReport = z.output<typeof report>;
export type UsagePeriod = z.output<typeof period>;
export type UsageOperation = z.output<typeof operation>;
export type UsageCalls = z.output<typeof calls>;

export function emptyUsageReport(windowMs: number): UsageReport {
  return { version: 1, windowMs, complete: true, operations: [], periods: [] };
}

/** `origin` is the file or URL, for errors. */
export function parseUsageReport(text: string, origin: string): UsageReport {
  const json = parseJson(text, origin);
  if (!isObject(json) || typeof json.version !== 'number') {
    throw new UserError(`${origin} is not usage data from Weft: it has no version number.`);
  }
  if (json.version > 1) {
    throw new UserError(
      `${origin} is usage data of version ${json.version}, and this Weft reads version 1. Upgrade Weft.`,
    );
  }
  const result = report.superRefine(checkReferences).safeParse(json);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new UserError(`${origin} is damaged usage data: ${faults[0]}`);
}

function parseJson(text: string, origin: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's message can quote the text, which may be some other file with secrets in it.
    const place = / at position \d+/.exec(messageOf(error))?.[0] ?? '';
    throw new UserError(`${origin} is not usage data: it is not JSON, or breaks off${place}.`);
  }
}

/** Calls of an operation that is not listed would make its fields look unused. */
function checkReferences({ operations, periods }: UsageReport, context: z.RefinementCtx): void {
  const ids = new Set(operations.map(({ id }) => id));
  for (const [index, period] of periods.entries()) {
    const lost = period.calls.find(({ operation }) => operation !== null && !ids.has(operation));
    if (!lost) continue;
    const message = `the operation ${lost.operation} is not under "operations"`;
    context.addIssue({ code: 'custom', path: ['periods', index], message });
  }
}

/** A period that several reports hold is counted once, so merging the same data again is harmless. */
export function mergeUsageReports(reports: readonly UsageReport[]): UsageReport {
  const periods = new Map<string, UsagePeriod>();
  for (const period of reports.flatMap((report) => report.periods)) {
    const known = periods.get(period.id);
    if (!known || Date.parse(period.to) >= Date.parse(known.to)) periods.set(period.id, period);
  }
  const merged: UsageReport = {
    ...emptyUsageReport(Math.max(0, ...reports.map((report) => report.windowMs))),
    complete: reports.every((report) => report.complete),
    operations: reports.flatMap((report) => report.operations),
  };
  return withPeriods(merged, [...periods.values()]);
}

/** The report with these periods, oldest first, and just the operations that they name. */
export function withPeriods(report: UsageReport, periods: readonly UsagePeriod[]): UsageReport {
  const wanted = new Set(periods.flatMap(({ calls }) => calls.map(({ operation }) => operation)));
  return {
    ...report,
    operations: report.operations.filter(({ id }) => wanted.delete(id)),
    periods: periods.toSorted((a, b) => Date.parse(a.from) - Date.parse(b.from)),
  };
}
