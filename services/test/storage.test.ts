import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { openDatabase, readSettings, sql } from '@weft-blog/kit';
import { describe, expect, it, onTestFinished } from 'vitest';
import { folderWith } from '../../gateway/test/files.js';
import { newSecret } from './blog.js';
import { createStorage, engines, postgres } from './databases.js';
import { times } from './fixtures.js';

/** A service that is only a folder of migrations. `use` opens its database for one function. */
function project(env, migrations) {
  const folder = folderWith(migrations);
  const service = { name: 'posts', root: pathToFileURL(`${folder.root}/`) };
  async function use(work, more = {}) {
    const database = await openDatabase(service, readSettings({ ...env, ...more }), () => {});
    try {
      return await work(database);
    } finally {
      await database.close();
    }
  }
  return { use, write: folder.write };
}

async function storage(engine) {
  const { env, remove } = await createStorage(engine);
  onTestFinished(remove);
  return env;
}

const first = {
  'migrations/001_a.sql': '\ufeffcreate table a (n int);\r\ninsert into a values (1);',
};
const numbers = async (database) =>
  (await database.query(sql`select n from a order by n`)).map(({ n }) => n);

describe('migrations', () => {
  it.each(engines)('run once, in order, and all or none, on %s', async (engine) => {
    const { use, write } = project(await storage(engine), first);
    expect(await use(numbers)).toEqual([1]);
    write({
      'migrations/003_c.sql': 'nonsense',
      'migrations/002_b.sql': 'insert into a values (2)',
    });
    await expect(use(numbers)).rejects.toThrow(
      /^Migration posts\/003_c.sql failed, and changed nothing: syntax error/,
    );
    write({ 'migrations/003_c.sql': 'insert into a select max(n) + 1 from a' });
    expect(await use(numbers)).toEqual([1, 2, 3]);
  });

  it.skipIf(!postgres)('run once when replicas start together', async () => {
    const slow = { 'migrations/002_b.sql': 'select pg_sleep(0.2); insert into a values (2)' };
    const { use } = project(await storage('Postgres'), { ...first, ...slow });
    expect(await Promise.all(times(3, () => use(numbers)))).toEqual(times(3, () => [1, 2]));
  });
});

describe('an embedded database', () => {
  it('locks its folder, by whichever path that is reached', async () => {
    const env = await storage('PGlite');
    const link = folderWith().path('link');
    symlinkSync(env.DATA_DIR, link, 'junction');
    const { use } = project(env, first);
    await use(async (database) => {
      for (const DATA_DIR of [env.DATA_DIR, link]) {
        await expect(use(numbers, { DATA_DIR })).rejects.toThrow(
          /posts is locked by another process\. Stop that one/,
        );
      }
      expect(await numbers(database)).toEqual([1]);
    });
  });

  it('starts afresh after a crash while it was being made', async () => {
    const { root } = folderWith({ 'posts.creating': '', 'posts/PG_VERSION': 'half' });
    expect(await project({ DATA_DIR: root }, first).use(numbers)).toEqual([1]);
  });

  it.each(['posts/notes.txt', 'posts'])('leaves %s alone, and says what to do', async (file) => {
    const { root } = folderWith({ [file]: 'mine' });
    await expect(project({ DATA_DIR: root }, first).use(numbers)).rejects.toThrow(
      /^Cannot keep a database in .* Set DATA_DIR/,
    );
  });
});

describe('settings', () => {
  const hook = { events: ['post.*'], url: 'https://a.example/hook', secret: newSecret() };
  const hooks = (...changes) => ({
    EVENT_WEBHOOKS: JSON.stringify(changes.map((change) => ({ ...hook, ...change }))),
  });

  it('have no built-in account or secret', () => {
    const { ADMIN_USERNAME, ADMIN_PASSWORD, EVENT_SECRET, HOST } = readSettings({
      EVENT_SECRET: '',
    });
    expect([ADMIN_USERNAME, ADMIN_PASSWORD, EVENT_SECRET, HOST]).toEqual([
      undefined,
      undefined,
      undefined,
      '127.0.0.1',
    ]);
  });

  it.each([
    ['PORT: must be a port', { PORT: '80a' }],
    ['PORT: must be a port', { PORT: '65536' }],
    ['DATABASE_URL: must be a postgres', { DATABASE_URL: 'mysql://a' }],
    ['DATABASE_POOL_SIZE: must be a number', { DATABASE_POOL_SIZE: '0' }],
    ['POSTS_URL: must be an http', { POSTS_URL: 'posts:4000' }],
    ['EVENT_SECRET: must be whsec_', { EVENT_SECRET: 'whsec_c2hvcnQ=' }],
    ['EVENT_WEBHOOKS: must be JSON', { EVENT_WEBHOOKS: '[' }],
    ['EVENT_WEBHOOKS: repeats a url', hooks({}, {})],
    ['EVENT_WEBHOOKS[0].events[0]: matches none', hooks({ events: ['posts.*'] })],
    ['EVENT_WEBHOOKS[0].url: must not hold', hooks({ url: 'https://me:secret@a.example/' })],
    ['EVENT_WEBHOOKS[0].secret', hooks({ secret: undefined })],
  ])('are refused with "%s"', (message, env) => {
    expect(() => readSettings(env)).toThrow(message);
  });
});
