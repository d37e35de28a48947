import { durationText, type Coverage } from './coverage.js';
import type { DeprecatedUse } from './schema-usage.js';
import type { Figures, UsageSummary } from './summary.js';

interface Overview extends UsageSummary {
  readonly coverage: Coverage;
  /** Null where no schema was at hand. */
  readonly deprecated: readonly DeprecatedUse[] | null;
}

type Cell = string | number;

const maxRows = 10;
const figureHeads = ['Calls', 'Errors', 'Mean ms', 'p95 ms'];

export function overviewText(overview: Overview): string {
  const { total, clients, operations, fields } = overview;
  const timedFields = fields.flatMap(({ coordinate, fetches }) =>
    fetches ? { coordinate, ...fetches } : [],
  );
  const operationRow = (op: Overview['operations'][number]) => [op.name, ...figureCells(op)];
  return paragraphs(
    coverageText(overview.coverage),
    `Requests: ${total.count}, with errors: ${total.errors}`,
    table(
      ['Clients', ...figureHeads],
      clients.map((client) => [`${client.name} ${client.version}`, ...figureCells(client)]),
    ),
    table(['Most used operations', ...figureHeads], operations.map(operationRow)),
    table(['Slowest operations', ...figureHeads], slowestFirst(operations).map(operationRow)),
    table(
      ['Most used fields', 'Calls', 'Clients'],
      fields.map(({ coordinate, count, clients }) => [coordinate, count, clients.length]),
    ),
    table(
      ['Slowest fields', 'Fetches', ...figureHeads.slice(1)],
      slowestFirst(timedFields).map((field) => [field.coordinate, ...figureCells(field)]),
    ),
    deprecatedText(overview.deprecated),
  );
}

export function unusedText({ coverage, unused }: { coverage: Coverage; unused: string[] }): string {
  const list = ['Unused', ...unused.map((coordinate) => `  ${coordinate}`)].join('\n');
  return paragraphs(coverageText(coverage), unused.length ? list : 'Everything is in use.');
}

function coverageText({ from, to, coveredMs, warning }: Coverage): string {
  const span =
    from && `Usage from ${from} to ${to}, of which ${durationText(coveredMs)} is covered.`;
  return [span, warning && `Warning: ${warning}`].filter(Boolean).join('\n');
}

function deprecatedText(deprecated: Overview['deprecated']): string {
  if (!deprecated) return 'Add --supergraph to see what is deprecated but still used.';
  if (deprecated.length === 0) return 'Nothing deprecated is in use.';
  const lines = deprecated.flatMap(({ coordinate, reason, usedBy }) => [
    `  ${coordinate}: ${reason}`,
    ...usedBy
      .slice(0, maxRows)
      .map(({ client, operation, count }) => `    ${client}, ${operation}: ${count}`),
    ...(usedBy.length > maxRows ? [`    and ${usedBy.length - maxRows} more`] : []),
  ]);
  return ['Deprecated but still used', ...lines.map(printable)].join('\n');
}

function figureCells({ count, errors, meanMs, p95Ms }: Figures): Cell[] {
  return [count, errors, meanMs.toFixed(1), p95Ms.toFixed(1)];
}

function slowestFirst<Item extends Figures>(items: readonly Item[]): Item[] {
  return items.toSorted((a, b) => b.meanMs - a.meanMs);
}

/** The first column holds names, and the others numbers. */
function table(heads: readonly string[], rows: readonly Cell[][]): string {
  if (rows.length === 0) return '';
  const body = rows.slice(0, maxRows).map(([name, ...rest]) => [`  ${name}`, ...rest]);
  const cells = [heads, ...body].map((row) => row.map((cell) => printable(String(cell))));
  const width = (column: number) => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const pad = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(width(column)) : cell.padStart(width(column));
  const more = rows.length > maxRows ? [`  and ${rows.length - maxRows} more`] : [];
  return [...cells.map((row) => row.map(pad).join('  ')), ...more].join('\n');
}

/** Clients choose their names, which must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, ' ');
}

function paragraphs(...texts: string[]): string {
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}
