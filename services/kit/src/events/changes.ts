import { EventEmitter, on } from 'node:events';
import sql from 'sql-template-tag';
import type { Context } from '../context.js';
import type { Database, Queryable } from '../database/database.js';

/** A new row, and the topics that it belongs to. Only its id travels: NOTIFY holds just 8 kB. */
export interface Change {
  id: string;
  topics: string[];
}

/** Carries changes from the replica that made them to subscribers on all, by LISTEN and NOTIFY. */
export class Changes {
  private readonly subscribers = new EventEmitter().setMaxListeners(0);
  private readonly channel: string;

  constructor(service: string) {
    this.channel = `${service}_changes_v1`;
  }

  listen(database: Database): Promise<void> {
    return database.listen(this.channel, (payload) => {
      const [id, ...topics] = payload.split(' ');
      for (const topic of topics) this.subscribers.emit(`on ${topic}`, id);
    });
  }

  async announce(tx: Queryable, changes: Change[]): Promise<void> {
    const payloads = changes.map(({ id, topics }) => [id, ...topics].join(' '));
    await tx.query(sql`select pg_notify(${this.channel}, unnest(${payloads}::text[]))`);
  }

  ids(topic: string): AsyncIterator<unknown[]> {
    return on(this.subscribers, `on ${topic}`);
  }
}

interface Subscription<Args, Row> {
  subscribe(parent: unknown, args: Args, context: Context): AsyncIterable<Row>;
  resolve(row: Row): Row;
}

/** A subscription's resolver. Rows are read as the subscriber, so one hidden or gone is skipped. */
export function subscription<Args, Row>(
  table: { byId(context: Context, id: unknown): Promise<Row | null> },
  topicOf: (args: Args, context: Context) => string,
): Subscription<Args, Row> {
  const subscribe = (_: unknown, args: Args, context: Context): AsyncIterable<Row> => {
    const ids = context.changes.ids(topicOf(args, context));
    // Not a generator: one of those cannot be ended while it waits.
    const rows: AsyncIterator<Row> = {
      async next() {
        for (;;) {
          const change = await ids.next();
          if (change.done) return change;
          const row = await table.byId(context, change.value[0]);
          context.rowsListed = 0;
          if (row) return { value: row };
        }
      },
      async return() {
        await ids.return?.();
        return { done: true, value: undefined };
      },
    };
    return { [Symbol.asyncIterator]: () => rows };
  };
  return { subscribe, resolve: (row) => row };
}
