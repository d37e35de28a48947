// A write that refers to another service's row races the event of that row's deletion. The two take
// one lock, so either the write sees the tombstone, or the clean-up sees what was written.
import sql, { type Sql } from 'sql-template-tag';
import type { Queryable } from '../database/database.js';

type Kind = 'user' | 'post' | 'comment';

function lockOf(kind: Kind, id: string): Sql {
  return sql`hashtextextended(current_schema() || ${` ${kind} ${id}`}, 0)`;
}

/** Inside a transaction, a `false` holds until its end. */
export async function isDeleted(tx: Queryable, kind: Kind, id: string): Promise<boolean> {
  await tx.query(sql`select pg_advisory_xact_lock_shared(${lockOf(kind, id)})`);
  const rows = await tx.query(sql`select from tombstones where kind = ${kind} and id = ${id}`);
  return rows.length > 0;
}

/** Call this first, then remove what refers to the row in the same transaction. */
export async function markDeleted(tx: Queryable, kind: Kind, id: string): Promise<void> {
  await tx.query(sql`select pg_advisory_xact_lock(${lockOf(kind, id)})`);
  await tx.query(sql`insert into tombstones values (${kind}, ${id}) on conflict do nothing`);
}
