import { randomUUID } from 'node:crypto';
import sql from 'sql-template-tag';
import type { Queryable } from '../database/database.js';
import { idOrNull } from '../input.js';

/** One event on its way to one receiver. */
export interface Delivery {
  id: string;
  eventId: string;
  body: string;
  attempts: number;
}

export const eventVersion = 1;

export async function addEvents(
  tx: Queryable,
  receivers: string[],
  { type, items }: { type: string; items: object[] },
): Promise<void> {
  const timestamp = new Date().toISOString();
  const ids = items.map(() => `msg_${randomUUID()}`);
  const bodies = items.map((data) =>
    JSON.stringify({ version: eventVersion, type, timestamp, data }),
  );
  await tx.query(sql`
    insert into outbox (event_id, body, receiver)
    select * from unnest(${ids}::text[], ${bodies}::text[]) as events
    cross join unnest(${receivers}::text[]) as receivers`);
}

/** Takes what is due, for some seconds. If this replica dies, the rows then fall due again. */
export function claim(
  db: Queryable,
  receiver: string,
  { count, seconds }: { count: number; seconds: number },
): Promise<Delivery[]> {
  return db.query(sql`
    with due as materialized (
      select id from outbox where receiver = ${receiver} and due_at <= now()
      order by due_at limit ${count} for update skip locked
    )
    update outbox set due_at = now() + make_interval(secs => ${seconds}), attempts = attempts + 1
    from due where outbox.id = due.id
    returning outbox.id, event_id as "eventId", body, attempts`);
}

export async function recordSuccess(db: Queryable, { id }: Delivery): Promise<void> {
  await db.query(sql`delete from outbox where id = ${id}`);
}

export async function recordFailure(
  db: Queryable,
  { id, attempts }: Delivery,
  { error, retryIn }: { error: string; retryIn: number | null },
): Promise<void> {
  // Where `attempts` has moved on, the claim expired and the row is another attempt's.
  await db.query(sql`
    update outbox set due_at = now() + make_interval(secs => ${retryIn}), last_error = ${error}
    where id = ${id} and attempts = ${attempts}`);
}

export function listUndelivered(db: Queryable, after: string): Promise<object[]> {
  return db.query(sql`
    select id, receiver, body::json as event, attempts,
      last_error as "lastError", due_at as "nextAttemptAt"
    from outbox where id > ${after} order by id limit 100`);
}

/** Starts a delivery's attempts afresh. False if there is no such delivery. */
export async function sendAgain(db: Queryable, id: unknown): Promise<boolean> {
  const rows = await db.query(sql`
    update outbox set attempts = 0, due_at = now() where id = ${idOrNull(id)} returning id`);
  return rows.length > 0;
}
