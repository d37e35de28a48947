import sql, { join, raw, type Sql } from 'sql-template-tag';
import type { Context } from '../context.js';
import { badInput } from '../errors.js';
import { idOrNull, isId } from '../input.js';
import { batched } from './batch.js';
import { compileFilter, type Condition } from './filter.js';
import { comesAfter, orderClause, sortKeysOf, type OrderItem, type SortKey } from './order.js';

const maxLimit = 100;
/** Bounds nested lists for a client that calls a service directly, past the gateway's cost limit. */
const maxRowsListed = 100_000;

export interface TableDefinition<Filter, SortField extends string> {
  name: string;
  /** The unique column that breaks ties, where that is not `id`. */
  key?: string;
  columns(viewerId: string | null): Sql;
  /** The row-level rule. Every lookup, list, count and `after` applies it. */
  visible?(viewerId: string | null): Sql;
  filter: Condition<Filter>;
  sortKeys: Record<SortField, Sql>;
  defaultOrder: OrderItem<NoInfer<SortField>>;
}

export interface ListArguments<Filter, SortField extends string> {
  where?: Filter | null;
  orderBy?: readonly OrderItem<SortField>[] | null;
  limit: number;
  offset: number;
  after?: string | null;
}

/** Which rows belong to a parent. */
export interface Relation {
  on(parentKey: Sql): Sql;
  /** Parents are keyed by an id, unless this says that any text will do. */
  keyedBy?: 'text';
}

type PerParent<Args, Value> = (context: Context, key: string, args: Args) => Promise<Value>;

/** Reads one table. However many parents a request has, each of its lists is one statement. */
export class Table<Row, Filter, SortField extends string> {
  private readonly name: Sql;
  private readonly key: Sql;

  constructor(private readonly definition: TableDefinition<Filter, SortField>) {
    this.name = raw(definition.name);
    this.key = raw(`${definition.name}.${definition.key ?? 'id'}`);
  }

  private readonly loadById = batched<Row>(async (context, ids) => {
    const rows = await context.store.query<Row & { id: string }>(sql`
      select ${this.columns(context)} from ${this.name}
      where ${this.key} = any(${ids}) and ${this.visible(context)}`);
    return new Map(rows.map((row) => [row.id, row]));
  });

  /** Null for an id that is unknown, malformed or hidden. */
  async byId(context: Context, id: unknown): Promise<Row | null> {
    return (isId(id) && (await this.loadById(context, id))) || null;
  }

  async list(context: Context, args: ListArguments<Filter, SortField>): Promise<Row[]> {
    const page = await this.page(context, args, sql`true`);
    return counted(
      context,
      await context.store.query(sql`select ${this.columns(context)} from ${page}`),
    );
  }

  listBy(relation: Relation): PerParent<ListArguments<Filter, SortField>, Row[]> {
    const load = batched<Row[], ListArguments<Filter, SortField>>(async (context, keys, args) => {
      const page = await this.page(context, args, relation.on(sql`parent.key`));
      const rows = await context.store.query<Row & { parentKey: string }>(sql`
        select parent.key as "parentKey", ${this.columns(context)}
        from ${parents(relation, keys)} cross join lateral ${page} limit ${maxRowsListed + 1}`);
      if (rows.length > maxRowsListed) throw tooManyRows();
      const lists = new Map(keys.map((key): [string, Row[]] => [key, []]));
      for (const row of rows) lists.get(row.parentKey)?.push(row);
      return lists;
    });
    return async (context, key, args) => counted(context, (await load(context, key, args)) ?? []);
  }

  countBy(relation: Relation): PerParent<{ where?: Filter | null }, number> {
    const load = batched<number, Filter | null | undefined>(async (context, keys, where) => {
      const rows = await context.store.query<{ key: string; count: number }>(sql`
        select parent.key, (
          select count(*)::int from ${this.name}
          where ${relation.on(sql`parent.key`)} and ${this.matching(context, where)}
        ) as count
        from ${parents(relation, keys)}`);
      return new Map(rows.map(({ key, count }) => [key, count]));
    });
    return async (context, key, { where }) => (await load(context, key, where)) ?? 0;
  }

  /** A subquery under the table's own name, so that columns are computed for the page alone. */
  private async page(
    context: Context,
    { where, orderBy, limit, offset, after }: ListArguments<Filter, SortField>,
    scope: Sql,
  ): Promise<Sql> {
    if (limit < 0 || limit > maxLimit) throw badInput('limit', `must be from 0 to ${maxLimit}`);
    if (offset < 0) throw badInput('offset', 'must not be negative');
    const matching = this.matching(context, where);
    const keys = this.sortKeys(orderBy);
    const start = after == null ? sql`true` : await this.startAfter(context, keys, after);
    return sql`(
      select * from ${this.name} where ${scope} and ${matching} and ${start}
      order by ${orderClause(keys)} limit ${limit} offset ${offset}
    ) as ${this.name} order by ${orderClause(keys)}`;
  }

  private sortKeys(orderBy: ListArguments<Filter, SortField>['orderBy']): SortKey[] {
    const { sortKeys, defaultOrder } = this.definition;
    const keys = sortKeysOf(orderBy?.length ? orderBy : [defaultOrder], sortKeys);
    return [...keys, { expression: this.key, direction: keys.at(-1)?.direction ?? 'ASC' }];
  }

  private async startAfter(context: Context, keys: SortKey[], id: string): Promise<Sql> {
    const values = join(keys.map(({ expression }) => sql`(${expression})::text`));
    const [row] = await context.store.query<{ place: string[] }>(sql`
      select array[${values}] as place from ${this.name}
      where ${this.key} = ${idOrNull(id)} and ${this.visible(context)}`);
    if (!row) throw badInput('after', 'must be the id of a row that still exists');
    return comesAfter(keys, row.place);
  }

  private matching(context: Context, where: Filter | null | undefined): Sql {
    return sql`${this.visible(context)} and ${compileFilter(this.definition.filter, where)}`;
  }

  private visible({ viewer }: Context): Sql {
    return sql`(${this.definition.visible?.(viewer?.id ?? null) ?? sql`true`})`;
  }

  private columns({ viewer }: Context): Sql {
    return this.definition.columns(viewer?.id ?? null);
  }
}

function parents({ keyedBy }: Relation, keys: string[]): Sql {
  const list = keyedBy === 'text' ? sql`${keys}::text[]` : sql`${keys.filter(isId)}::bigint[]`;
  return sql`unnest(${list}) as parent (key)`;
}

function counted<Row>(context: Context, rows: Row[]): Row[] {
  context.rowsListed += rows.length;
  if (context.rowsListed <= maxRowsListed) return rows;
  throw tooManyRows();
}

function tooManyRows(): Error {
  return badInput('limit', `must be lower: one result holds at most ${maxRowsListed} rows`);
}
