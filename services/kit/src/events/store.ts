import type { Sql } from 'sql-template-tag';
import type { Database, Queryable } from '../database/database.js';
import { matchesEvent, type EventData, type EventType } from './catalog.js';
import type { Changes, Change } from './changes.js';
import type { Courier } from './courier.js';
import { addEvents } from './outbox.js';

/** What is emitted or announced here goes out if, and only after, the transaction commits. */
export interface Transaction extends Queryable {
  /** Sends a webhook for each item to those who receive this type. */
  emit<Type extends EventType>(type: Type, items: EventData<Type>[]): Promise<void>;
  /** Tells subscribers, on every replica. */
  announce(changes: Change[]): Promise<void>;
}

/** A database whose transactions carry events. */
export class Store implements Queryable {
  constructor(
    private readonly database: Database,
    private readonly couriers: Courier[],
    private readonly changes: Changes,
  ) {}

  query<Row>(statement: Sql): Promise<Row[]> {
    return this.database.query(statement);
  }

  async transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result> {
    const toWake = new Set<Courier>();
    const result = await this.database.transaction((session) =>
      work({
        query: session.query,
        announce: (changes) => this.changes.announce(session, changes),
        emit: async (type, items) => {
          const couriers = this.couriersOf(type);
          if (couriers.length === 0 || items.length === 0) return;
          const receivers = couriers.map(({ receiver }) => receiver.name);
          await addEvents(session, receivers, { type, items });
          for (const courier of couriers) toWake.add(courier);
        },
      }),
    );
    for (const courier of toWake) courier.wake();
    return result;
  }

  private couriersOf(type: EventType): Courier[] {
    return this.couriers.filter(({ receiver }) =>
      receiver.events.some((pattern) => matchesEvent(pattern, type)),
    );
  }
}
