import type { Sql } from 'sql-template-tag';

/** Runs statements. A `bigint` arrives as a string, and a `timestamptz` as a Date. */
export interface Queryable {
  query<Row>(statement: Sql): Promise<Row[]>;
}

export interface Session extends Queryable {
  /** Runs several statements that have no parameters. */
  script(text: string): Promise<unknown>;
}

/** One service's schema, on a Postgres server or in PGlite. */
export interface Database extends Queryable {
  /** `work` must query through its argument only, and is run again after a deadlock. */
  transaction<Result>(work: (session: Session) => Promise<Result>): Promise<Result>;
  listen(channel: string, listener: (payload: string) => void): Promise<void>;
  close(): Promise<void>;
}
