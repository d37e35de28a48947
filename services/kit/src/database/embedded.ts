import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { PGlite, types, type PGliteOptions, type Transaction } from '@electric-sql/pglite';
import { messageOf, StartError } from '../errors.js';
import type { Database, Session } from './database.js';
import { lockFolder } from './folder-lock.js';

const options: PGliteOptions = { parsers: { [types.INT8]: (digits) => digits } };

function sessionOf(connection: Pick<Transaction, 'query' | 'exec'>): Session {
  return {
    query: async <Row>({ text, values }: { text: string; values: unknown[] }) =>
      (await connection.query<Row>(text, values)).rows,
    script: (text) => connection.exec(text),
  };
}

/** Unpacks a ready-made cluster, which takes a third of the time that initdb does. */
async function create(folder: string, marker: string): Promise<PGlite> {
  await writeFile(marker, '');
  const files = await readdir(folder);
  await Promise.all(files.map((file) => rm(join(folder, file), { recursive: true })));
  const { dataDir } = await import('@electric-sql/pglite-prepopulatedfs');
  const pglite = await PGlite.create(folder, { ...options, loadDataDir: await dataDir() });
  await rm(marker);
  return pglite;
}

async function start(folder: string): Promise<PGlite> {
  // By default V8 spends a second of CPU optimising Postgres's start-up code, which runs once.
  setFlagsFromString('--wasm-tiering-budget=500000000');
  // Left by a process that died while unpacking, before it could store anything.
  const marker = `${folder}.creating`;
  if (existsSync(marker) || (await readdir(folder)).length === 0) return create(folder, marker);
  if (!existsSync(join(folder, 'PG_VERSION'))) throw new Error('it holds other files');
  return PGlite.create(folder, options);
}

export async function openEmbedded(dataDir: string, schema: string): Promise<Database> {
  const folder = join(dataDir, schema);
  const cannotOpen = (error: unknown): never => {
    const advice = 'Set DATA_DIR to another folder.';
    throw new StartError(`Cannot keep a database in ${folder} (${messageOf(error)}). ${advice}`);
  };
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch(cannotOpen);
  const unlock = await lockFolder(folder);
  const pglite = await start(folder).catch((error: unknown) =>
    unlock().then(() => cannotOpen(error)),
  );
  await pglite.exec(`set search_path to "${schema}"`);
  return {
    query: sessionOf(pglite).query,
    transaction: (work) => pglite.transaction((tx) => work(sessionOf(tx))),
    async listen(channel, listener) {
      await pglite.listen(channel, listener);
    },
    close: () => pglite.close().finally(unlock),
  };
}
