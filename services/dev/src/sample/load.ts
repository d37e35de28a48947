import { raw, sql, type Database, type Queryable, type ServiceName } from '@weft-blog/kit';
import type { Contents } from './contents.js';
import { sampleLogins } from './logins.js';
import { sampleTables } from './tables.js';

const mainTables = { users: 'users', posts: 'posts', comments: 'comments', admin: 'reports' };
const marker = 'sample-data';

export async function contentsOf(db: Queryable, name: ServiceName): Promise<Contents> {
  const [row] = await db.query<{ contents: Contents }>(sql`
    select case
      when exists (select from migrations where name = ${marker}) then 'sample'
      when is_called then 'used' else 'empty' end as contents
    from ${raw(mainTables[name])}_id_seq`);
  return row?.contents ?? 'used';
}

async function insert(tx: Queryable, table: string, rows: object[]): Promise<void> {
  const names = Object.keys(rows[0] ?? {});
  const columns = raw(names.join(', '));
  await tx.query(sql`
    insert into ${raw(table)} (${columns}) select ${columns}
    from json_populate_recordset(null::${raw(table)}, ${JSON.stringify(rows)}::text::json)`);
  if (names.includes('id'))
    await tx.query(sql`select setval(${`${table}_id_seq`}::text, ${rows.length})`);
}

/** Does nothing unless the database is empty. */
export function loadSample(database: Database, name: ServiceName): Promise<void> {
  return database.transaction(async (tx) => {
    await tx.script(`lock table ${mainTables[name]}`);
    if ((await contentsOf(tx, name)) !== 'empty') return;
    const hash =
      name === 'users'
        ? await (await import('@weft-blog/users')).hashPassword(sampleLogins.password)
        : '';
    for (const [table, rows] of Object.entries(sampleTables(hash)[name]))
      await insert(tx, table, rows);
    await tx.query(sql`insert into migrations (name) values (${marker})`);
  });
}
