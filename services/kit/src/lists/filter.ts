import sql, { join, raw, type Sql } from 'sql-template-tag';
import { badInput } from '../errors.js';
import { idOrNull, isId, isStorable } from '../input.js';

/** Turns one part of a `where` argument into SQL. `path` names that part in errors. */
export type Condition<Value> = (value: Value, path: string) => Sql;
type Conditions<Filter> = { [Field in keyof Filter]-?: Condition<NonNullable<Filter[Field]>> };
type Operators<Names extends string, Value> = { [Name in Names]?: Value | null };
type IdFilter = Operators<'eq', string> & Operators<'in', string[]>;
type StringFilter = IdFilter & Operators<'contains' | 'startsWith', string>;
type RangeFilter = Operators<'eq' | 'gt' | 'gte' | 'lt' | 'lte', number | Date>;

const maxParts = 200;
const maxListLength = 1000;
const maxTextLength = 1000;

function combine(parts: Sql[], operator: 'and' | 'or'): Sql {
  if (parts.length === 0) return operator === 'and' ? sql`true` : sql`false`;
  return join(parts, `) ${operator} (`, '((', '))');
}

/** A filter whose fields must all hold. A null is refused: as "no filter" it would match too much. */
export function allOf<Filter>(conditions: Conditions<Filter>): Condition<Filter> {
  return (filter, path) => {
    const parts = [];
    for (const field in conditions) {
      const value = filter[field];
      if (value === null) throw badInput(`${path}.${field}`, 'must not be null; leave it out');
      if (value !== undefined) parts.push(conditions[field](value, `${path}.${field}`));
    }
    return combine(parts, 'and');
  };
}

/** The `and`, `or` and `not` fields of a filter that refers to itself. */
export function combinators<Filter>(
  self: () => Condition<Filter>,
): Conditions<{ and: Filter[]; or: Filter[]; not: Filter }> {
  const each = (filters: Filter[], path: string) =>
    filters.map((filter, index) => self()(filter, `${path}[${index}]`));
  return {
    and: (filters, path) => combine(each(filters, path), 'and'),
    or: (filters, path) => combine(each(filters, path), 'or'),
    // A plain `not` would also drop the rows on which a column is null.
    not: (filter, path) => sql`${self()(filter, path)} is not true`,
  };
}

export function filterText(value: string, path: string): string {
  if (value.length > maxTextLength) {
    throw badInput(path, `must have at most ${maxTextLength} characters`);
  }
  if (!isStorable(value)) throw badInput(path, 'must be valid Unicode with no NUL character');
  return value;
}

function filterList(values: string[], path: string): string[] {
  if (values.length <= maxListLength) return values;
  throw badInput(path, `must have at most ${maxListLength} values`);
}

export function idFilter(column: Sql): Condition<IdFilter> {
  return allOf<IdFilter>({
    eq: (id) => sql`${column} = ${idOrNull(id)}`,
    in: (ids, path) => sql`${column} = any(${filterList(ids, path).filter(isId)})`,
  });
}

export function stringFilter(column: Sql): Condition<StringFilter> {
  const literal = (value: string, path: string) =>
    filterText(value, path).replace(/[\\%_]/g, '\\$&');
  return allOf<StringFilter>({
    eq: (value, path) => sql`${column} = ${filterText(value, path)}`,
    in: (values, path) =>
      sql`${column} = any(${filterList(values, path).map((value) => filterText(value, path))})`,
    contains: (value, path) => sql`${column} ilike ${`%${literal(value, path)}%`}`,
    startsWith: (value, path) => sql`${column} ilike ${`${literal(value, path)}%`}`,
  });
}

/** For both IntFilter and DateTimeFilter. */
export function rangeFilter(column: Sql): Condition<RangeFilter> {
  const compare = (operator: string) => (value: number | Date) =>
    sql`${column} ${raw(operator)} ${value instanceof Date ? value.toISOString() : value}`;
  return allOf<RangeFilter>({
    eq: compare('='),
    gt: compare('>'),
    gte: compare('>='),
    lt: compare('<'),
    lte: compare('<='),
  });
}

export function booleanFilter(test: Sql): Condition<boolean> {
  return (wanted) => (wanted ? sql`(${test})` : sql`(${test}) is not true`);
}

function countParts(value: unknown): number {
  if (typeof value !== 'object' || value === null || value instanceof Date) return 0;
  const own = Array.isArray(value) ? 0 : 1;
  return Object.values(value).reduce((sum: number, inner) => sum + countParts(inner), own);
}

/** The SQL for a whole `where` argument. */
export function compileFilter<Filter>(
  condition: Condition<Filter>,
  where: Filter | null | undefined,
): Sql {
  if (where == null) return sql`true`;
  if (countParts(where) > maxParts)
    throw badInput('where', `must hold at most ${maxParts} filters`);
  return condition(where, 'where');
}
