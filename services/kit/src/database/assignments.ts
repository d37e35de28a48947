import sql, { join, raw, type Sql } from 'sql-template-tag';

/** The `set` list of an update. The keys are column names, so they must come from a schema of ours. */
export function assignments(values: Record<string, unknown>): Sql {
  return join(Object.entries(values).map(([column, value]) => sql`${raw(column)} = ${value}`));
}
