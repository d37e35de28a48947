import { resolveSchemaCoordinate, type GraphQLSchema } from 'graphql';
import { useMemo, useState } from 'react';
import type { UsageReport } from '../../src/insight/usage/format.js';
import { deprecatedInUse, unusedCoordinates } from '../../src/insight/usage/schema-usage.js';
import type { UsageSummary } from '../../src/insight/usage/summary.js';
import { matches } from '../parts/format.js';
import { FiguresTable, type Row } from './figures-table.js';

interface Props {
  readonly schema: GraphQLSchema;
  readonly report: UsageReport;
  readonly summary: UsageSummary;
}

interface Table {
  readonly title: string;
  readonly headings: readonly [string, string];
  readonly rows: readonly Row[];
}

export function Breakdown({ schema, report, summary }: Props) {
  const tables = useMemo(() => tablesOf({ schema, report, summary }), [schema, report, summary]);
  const [chosen, choose] = useState(0);
  const [search, setSearch] = useState('');
  const table = tables[chosen];
  const rows = table?.rows.filter(({ name, detail }) => matches(`${name} ${detail}`, search)) ?? [];
  return (
    <section className="card breakdown" aria-label="Breakdown">
      <header>
        <div className="segments">
          {tables.map(({ title, rows }, index) => (
            <button key={title} aria-pressed={index === chosen} onClick={() => choose(index)}>
              {title} <small>{rows.length}</small>
            </button>
          ))}
        </div>
        <input
          className="input"
          type="search"
          aria-label="Filter"
          placeholder="Filter"
          onChange={(event) => setSearch(event.target.value)}
        />
      </header>
      {table && rows.length > 0 ? (
        <FiguresTable key={chosen} headings={table.headings} rows={rows} />
      ) : (
        <p>None.</p>
      )}
    </section>
  );
}

function tablesOf({ schema, report, summary }: Props): Table[] {
  const operations = summary.operations.map((row) => ({ ...row, detail: row.clients.join(', ') }));
  const clients = summary.clients.map((row) => ({ ...row, detail: row.version }));
  const fields = summary.fields.map(({ coordinate, count, clients, fetches }) => ({
    ...fetches,
    name: coordinate,
    detail: clients.join(', '),
    count,
  }));
  const deprecated = deprecatedInUse(schema, report).map(
    ({ coordinate, reason, count, usedBy }) => ({
      name: coordinate,
      detail: `${usedBy.map(({ client, operation }) => `${client} (${operation})`).join(', ')} · ${reason}`,
      count,
    }),
  );
  const unused = unusedCoordinates(schema, report).map((name) => ({
    name,
    detail: deprecationOf(schema, name),
  }));
  return [
    { title: 'Operations', headings: ['Operation', 'Clients'], rows: operations },
    { title: 'Fields', headings: ['Field', 'Clients'], rows: fields },
    { title: 'Clients', headings: ['Client', 'Version'], rows: clients },
    { title: 'Deprecated in use', headings: ['Element', 'Used by · Reason'], rows: deprecated },
    { title: 'Unused', headings: ['Element', 'Deprecation'], rows: unused },
  ];
}

function deprecationOf(schema: GraphQLSchema, coordinate: string): string {
  const parts = Object.values(resolveSchemaCoordinate(schema, coordinate) ?? {});
  return parts.at(-1)?.deprecationReason ?? '';
}
