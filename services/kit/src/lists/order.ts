import sql, { join, raw, type Sql } from 'sql-template-tag';
import { badInput } from '../errors.js';

export type Direction = 'ASC' | 'DESC';
export type OrderItem<Field extends string> = { [Name in Field]?: Direction | null };

/** One step of an order. Its expression is never null. */
export interface SortKey {
  expression: Sql;
  direction: Direction;
}

/** Sorts text without regard to case, and alike whatever the database's locale. */
export function alphabetical(column: Sql): Sql {
  return sql`lower(${column}) collate "C"`;
}

export function sortKeysOf<Field extends string>(
  orderBy: readonly OrderItem<Field>[],
  expressions: Record<Field, Sql>,
): SortKey[] {
  const keys = new Map<Field, SortKey>();
  orderBy.forEach((item, index) => {
    const named: [Field, SortKey][] = [];
    for (const field in expressions) {
      const direction = item[field];
      if (direction) named.push([field, { expression: expressions[field], direction }]);
    }
    const [only, ...others] = named;
    if (!only || others.length > 0) {
      throw badInput(`orderBy[${index}]`, 'must name exactly one field');
    }
    // A second mention of a field can break no tie.
    if (!keys.has(only[0])) keys.set(...only);
  });
  return [...keys.values()];
}

export function orderClause(keys: SortKey[]): Sql {
  return join(keys.map(({ expression, direction }) => sql`${expression} ${raw(direction)}`));
}

/** Holds for the rows that sort after the one whose sort keys have these values. */
export function comesAfter([key, ...laterKeys]: SortKey[], [value, ...later]: string[]): Sql {
  if (!key) return sql`false`;
  const beyond = raw(key.direction === 'ASC' ? '>' : '<');
  // The first comparison is implied by the rest, and is what lets an index start at the row.
  return sql`(${key.expression} ${beyond}= ${value}
    and (${key.expression} ${beyond} ${value} or ${comesAfter(laterKeys, later)}))`;
}
