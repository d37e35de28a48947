import { randomUUID } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { findPostgres } from '../../gateway/test/parts.js';

export const postgres = await findPostgres();

/** The kinds of database that this machine can test. */
export const engines = postgres ? ['PGlite', 'Postgres'] : ['PGlite'];

export async function onServer(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(statement).finally(() => client.end());
}

/** An empty database, and the variables that point a service at it. */
export async function createStorage(engine) {
  if (engine === 'PGlite') {
    const folder = await mkdtemp(join(tmpdir(), 'weft-blog-'));
    return { env: { DATA_DIR: folder }, remove: () => rm(folder, { recursive: true }) };
  }
  const name = `weft_blog_${randomUUID().replaceAll('-', '')}`;
  await onServer(postgres, `create database ${name}`);
  const url = Object.assign(new URL(postgres), { pathname: name }).href;
  return {
    // Test files run side by side, and share the server's connections.
    env: { DATABASE_URL: url, DATABASE_POOL_SIZE: '4' },
    remove: () => onServer(postgres, `drop database ${name} with (force)`),
  };
}
