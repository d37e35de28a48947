import { useState } from 'react';
import type { Figures } from '../../src/insight/usage/summary.js';
import { formatCount, formatMs } from '../parts/format.js';

export interface Row extends Partial<Figures> {
  readonly name: string;
  readonly detail: string;
}

const columns = [
  { key: 'count', title: 'Calls', format: formatCount },
  { key: 'errors', title: 'Errors', format: formatCount },
  { key: 'meanMs', title: 'Mean', format: formatMs },
  { key: 'p95Ms', title: 'p95', format: formatMs },
] as const;

const maxRows = 500;

interface Props {
  /** Of the rows' names and details. */
  readonly headings: readonly [string, string];
  readonly rows: readonly Row[];
}

/** Rows with a bar for the figure that they are sorted by. */
export function FiguresTable({ headings, rows }: Props) {
  const [order, setOrder] = useState<keyof Figures>('count');
  const shown = columns.filter(({ key }) => rows.some((row) => row[key] !== undefined));
  const measured = shown.length > 0;
  const sorted = rows.toSorted((a, b) => (b[order] ?? 0) - (a[order] ?? 0));
  const peak = sorted[0]?.[order] || 1;
  return (
    <table>
      {rows.length > maxRows && (
        <caption>
          The first {maxRows} of {formatCount(rows.length)}. Filter to see others.
        </caption>
      )}
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
          {measured && <td />}
          {shown.map(({ key, title }) => (
            <th key={key} className="figure" aria-sort={key === order ? 'descending' : undefined}>
              <button onClick={() => setOrder(key)}>{title}</button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sorted.slice(0, maxRows).map((row, index) => (
          <tr key={index}>
            <th scope="row">
              <code>{row.name}</code>
            </th>
            <td>{row.detail}</td>
            {measured && (
              <td className="meter">
                <div style={{ width: `${(100 * (row[order] ?? 0)) / peak}%` }} />
              </td>
            )}
            {shown.map(({ key, format }) => (
              <td key={key} className={key === 'errors' && row.errors ? 'figure bad' : 'figure'}>
                {row[key] === undefined ? '–' : format(row[key])}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
