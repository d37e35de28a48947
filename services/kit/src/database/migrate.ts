import { readdir, readFile } from 'node:fs/promises';
import sql from 'sql-template-tag';
import { messageOf, StartError } from '../errors.js';
import type { Database, Session } from './database.js';

export interface Migration {
  name: string;
  script: string;
}

/** The `.sql` files in a package's `migrations/`, in the order of their names. */
export async function readMigrations(owner: string, root: URL): Promise<Migration[]> {
  const folder = new URL('migrations/', root);
  const files = (await readdir(folder)).filter((file) => file.endsWith('.sql')).sort();
  return Promise.all(
    files.map(async (file) => ({
      name: `${owner}/${file}`,
      // TextDecoder drops a byte-order mark, which Postgres would take for SQL.
      script: new TextDecoder().decode(await readFile(new URL(file, folder))),
    })),
  );
}

async function appliedNames(session: Session, schema: string): Promise<Set<string>> {
  // `create schema if not exists` needs a right that a role with a ready-made schema lacks.
  const existing = await session.query(sql`select from pg_namespace where nspname = ${schema}`);
  if (existing.length === 0) await session.script(`create schema "${schema}"`);
  await session.script(`create table if not exists migrations (
    name text primary key, applied_at timestamptz not null default now())`);
  const rows = await session.query<{ name: string }>(sql`select name from migrations`);
  return new Set(rows.map(({ name }) => name));
}

/** Applies the new migrations, all or none. A replica that starts meanwhile waits its turn. */
export function migrate(database: Database, schema: string, all: Migration[]): Promise<void> {
  return database.transaction(async (session) => {
    await session.query(sql`select pg_advisory_xact_lock(hashtextextended(${schema}, 0))`);
    const applied = await appliedNames(session, schema);
    for (const { name, script } of all.filter(({ name }) => !applied.has(name))) {
      await session.script(script).catch((error: unknown) => {
        throw new StartError(`Migration ${name} failed, and changed nothing: ${messageOf(error)}.`);
      });
      await session.query(sql`insert into migrations (name) values (${name})`);
    }
  });
}
