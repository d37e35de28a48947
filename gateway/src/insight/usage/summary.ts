// Sums a report's periods. The console bundles this, so it imports nothing from Node.
import { entryOf, increase } from '../maps.js';
import { addTiming, emptyTiming, quantileMs, type Timing } from '../timing.js';
import type { UsageCalls, UsageOperation, UsageReport } from './format.js';

export interface Figures {
  readonly count: number;
  readonly errors: number;
  readonly meanMs: number;
  /** Estimated from the buckets. */
  readonly p95Ms: number;
}

export interface CoordinateUser {
  readonly client: string;
  readonly operation: string;
  readonly count: number;
}

/** Each list but the timeline has the most used first. */
export interface UsageSummary {
  readonly total: Figures;
  readonly clients: (Figures & { name: string; version: string })[];
  readonly operations: (Figures & { name: string; kind: string; clients: string[] })[];
  readonly fields: FieldSummary[];
  readonly timeline: (Figures & { from: string; to: string })[];
}

/** A field of an object, interface or input type, or an enum's value. */
export interface FieldSummary {
  readonly coordinate: string;
  readonly count: number;
  readonly clients: string[];
  /** Of the fetches that served it. */
  readonly fetches: Figures | undefined;
}

interface Row {
  readonly calls: UsageCalls;
  readonly operation: UsageOperation | undefined;
}

export function summarizeUsage(report: UsageReport): UsageSummary {
  const rows = rowsOf(report);
  const clients = groups(rows, ({ calls }) => [calls.client, calls.clientVersion]);
  const operations = groups(rows, ({ operation }) => [operation?.id]);
  return {
    total: sum(rows.map(({ calls }) => calls)),
    clients: mostUsedFirst(clients.map(clientSummary)),
    operations: mostUsedFirst(operations.map(operationSummary)),
    fields: mostUsedFirst(fieldSummaries(report)),
    timeline: report.periods.map(({ from, to, calls }) => ({ from, to, ...sum(calls) })),
  };
}

/** Who uses each coordinate, the most frequent first. One that is absent was not used. */
export function usersOf(report: UsageReport): Map<string, CoordinateUser[]> {
  const users = new Map<string, CoordinateUser[]>();
  for (const group of groups(rowsOf(report), (row) => [clientLabel(row), operationLabel(row)])) {
    const [client, operation] = [clientLabel(group[0]), operationLabel(group[0])];
    for (const [coordinate, count] of coordinateCounts(group)) {
      entryOf(users, coordinate, () => []).push({ client, operation, count });
    }
  }
  for (const list of users.values()) mostUsedFirst(list);
  return users;
}

export function totalCount(users: readonly CoordinateUser[]): number {
  return users.reduce((total, { count }) => total + count, 0);
}

type Group = [Row, ...Row[]];

function rowsOf({ operations, periods }: UsageReport): Row[] {
  const byId = new Map<string | null, UsageOperation>(operations.map((op) => [op.id, op]));
  return periods
    .flatMap((period) => period.calls)
    .map((calls) => ({ calls, operation: byId.get(calls.operation) }));
}

function groups(rows: readonly Row[], keyOf: (row: Row) => unknown[]): Group[] {
  const byKey = new Map<string, Group>();
  for (const row of rows) {
    const key = JSON.stringify(keyOf(row));
    if (!byKey.get(key)?.push(row)) byKey.set(key, [row]);
  }
  return [...byKey.values()];
}

function coordinateCounts(rows: readonly Row[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { calls, operation } of rows) {
    const listed = operation?.coordinates ?? [];
    for (const coordinate of listed) increase(counts, coordinate, calls.count);
    for (const [coordinate, count] of Object.entries(calls.coordinates)) {
      increase(counts, coordinate, count);
    }
  }
  return counts;
}

function clientSummary(group: Group): UsageSummary['clients'][number] {
  const version = group[0].calls.clientVersion ?? '(other)';
  return { name: clientLabel(group[0]), version, ...sum(group.map(({ calls }) => calls)) };
}

function operationSummary(group: Group): UsageSummary['operations'][number] {
  return {
    name: operationLabel(group[0]),
    kind: group[0].operation?.kind ?? '',
    clients: [...new Set(group.map(clientLabel))],
    ...sum(group.map(({ calls }) => calls)),
  };
}

function fieldSummaries(report: UsageReport): FieldSummary[] {
  const fetches = new Map<string, Timing[]>();
  for (const [coordinate, timing] of report.periods.flatMap((p) => Object.entries(p.fetches))) {
    entryOf(fetches, coordinate, () => []).push(timing);
  }
  const fields = [...usersOf(report)].filter(([coordinate]) => /^\w+\.\w+$/.test(coordinate));
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return fields.map(([coordinate, users]) => {
    const timings = fetches.get(coordinate);
    const clients = [...new Set(users.map(({ client }) => client))];
    return { coordinate, count: totalCount(users), clients, fetches: timings && sum(timings) };
  });
}

function clientLabel({ calls }: Row): string {
  return calls.client === null ? '(other)' : calls.client || '(unnamed)';
}

function operationLabel({ operation }: Row): string {
  return operation ? (operation.name ?? '(anonymous)') : '(other)';
}

function sum(timings: readonly Timing[]): Figures {
  const total = emptyTiming();
  for (const timing of timings) addTiming(total, timing);
  const { count, errors, totalMs } = total;
  return { count, errors, meanMs: count && totalMs / count, p95Ms: quantileMs(total, 0.95) };
}

function mostUsedFirst<Item extends { count: number }>(items: Item[]): Item[] {
  return items.sort((a, b) => b.count - a.count);
}
