import type { Log } from '../context.js';
import type { Service } from '../server/service.js';
import type { Settings } from '../settings.js';
import type { Database } from './database.js';
import { migrate, readMigrations } from './migrate.js';

async function connect(schema: string, settings: Settings, log: Log): Promise<Database> {
  const { DATABASE_URL: url, DATABASE_POOL_SIZE: poolSize, DATA_DIR } = settings;
  if (url) return (await import('./postgres.js')).openPostgres({ url, poolSize }, schema, log);
  return (await import('./embedded.js')).openEmbedded(DATA_DIR, schema);
}

/** Opens a service's database, and brings its schema up to date. */
export async function openDatabase(
  { name, root }: Pick<Service, 'name' | 'root'>,
  settings: Settings,
  log: Log,
): Promise<Database> {
  const migrations = [
    ...(await readMigrations('kit', new URL('../../', import.meta.url))),
    ...(await readMigrations(name, root)),
  ];
  const database = await connect(name, settings, log);
  try {
    await migrate(database, name, migrations);
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}
