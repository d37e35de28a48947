import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { parseUsageReport } from '../src/insight/usage/format.js';
import { summarizeUsage, usersOf } from '../src/insight/usage/summary.js';
import { runWeft, startGateway } from './gateway.js';
import { admin, adminGet, asClient, library } from './library.js';

const fixture = fileURLToPath(new URL('fixtures/usage-v1.json', import.meta.url));
const usageOf = async (gateway) =>
  parseUsageReport(await (await adminGet(gateway, '/admin/usage')).text(), 'the gateway');

let gateway, folder;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'weft-'));
  gateway = await startGateway({ subgraphs: library, config: { admin } });
  const shelf = 'query Shelf($filter: Filter) { books(filter: $filter) { title stars } }';
  await gateway.query(shelf, { filter: { text: 'a-secret', genres: ['CRIME'] } }, asClient('web'));
  await gateway.query(shelf, {}, asClient('web', '2.0'));
  await gateway.query('query Break { broken(reason: "a-secret") }', {}, asClient('ios'));
  await gateway.query('{ secretAlias: items { id } }');
  await gateway.query('{ books { isbn noSuchField } }');
  await gateway.query(shelf, { filter: { not: { genres: ['secret'] } } });
});
afterAll(() => Promise.all([gateway.close(), rm(folder, { recursive: true })]));

async function startAnother(options) {
  const another = await startGateway({ subgraphs: library, ...options });
  onTestFinished(another.close);
  return another;
}

describe('the gateway records', () => {
  test('calls, errors and latency by client, version and operation', async () => {
    const { clients, operations, total } = summarizeUsage(await usageOf(gateway));
    expect(clients).toMatchObject([
      { name: 'web', version: '1.0', count: 1 },
      { name: 'web', version: '2.0', count: 1 },
      { name: 'ios', errors: 1 },
      { name: '(unnamed)', errors: 0 },
    ]);
    expect(operations[0]).toMatchObject({ name: 'Shelf', kind: 'query', count: 2, errors: 0 });
    expect(total.meanMs).toBeGreaterThan(0);
  });

  test('what is used in variables or through an interface, but not by invalid requests', async () => {
    const users = usersOf(await usageOf(gateway));
    expect(users.get('Genre.CRIME')).toEqual([{ client: 'web', operation: 'Shelf', count: 1 }]);
    expect(users.has('Film.id')).toBe(true);
    expect(['Genre.POETRY', 'Book.isbn', 'Filter.not'].filter((key) => users.has(key))).toEqual([]);
  });

  test('the fetches that served each field', async () => {
    const { fields } = summarizeUsage(await usageOf(gateway));
    const fetchesOf = (name) => fields.find(({ coordinate }) => coordinate === name).fetches;
    expect(fetchesOf('Book.stars')).toMatchObject({ count: 2, errors: 0 });
    expect(fetchesOf('Book.stars').meanMs).not.toBe(fetchesOf('Book.title').meanMs);
    expect(fetchesOf('Query.broken')).toMatchObject({ count: 1, errors: 1 });
  });

  test('no literal, alias or value of a variable', async () => {
    expect(await (await adminGet(gateway, '/admin/usage')).text()).not.toContain('secret');
  });

  test('across a restart, in usage.file', async () => {
    const config = { admin, usage: { file: join(folder, 'new', 'usage.json') } };
    const first = await startGateway({ subgraphs: library, config });
    await first.query('{ books { id } }');
    await first.close();
    const second = await startAnother({ config });
    await second.query('{ books { id } }');
    expect(usersOf(await usageOf(second)).get('Book.id')).toMatchObject([{ count: 2 }]);
  });

  test('nothing where usage is off', async () => {
    const off = await startAnother({ config: { admin, usage: { enabled: false } } });
    await off.query('{ books { id } }');
    expect((await usageOf(off)).periods).toEqual([]);
  });
});

describe('admin routes', () => {
  const paths = ['/admin/metrics', '/admin/usage', '/admin/supergraph', '/admin/subgraphs'];
  const statuses = (target, authorization?) =>
    Promise.all(paths.map(async (path) => (await adminGet(target, path, authorization)).status));

  test.each(['', 'Bearer', 'Bearer admin-toke', 'Bearer admin-token2', 'admin-token'])(
    'refuse the authorization "%s"',
    async (authorization) => {
      expect(await statuses(gateway, authorization)).toEqual([401, 401, 401, 401]);
    },
  );

  test('do not exist without a token', async () => {
    expect(await statuses(await startAnother({}), 'Bearer ')).toEqual([404, 404, 404, 404]);
  });

  test('are open with --dev, and give the subgraphs of a graph that Weft composed', async () => {
    const supergraph = join(folder, 'books.yaml');
    const books = { routing_url: gateway.subgraphs.books.url, schema: { sdl: library.books.sdl } };
    await writeFile(supergraph, JSON.stringify({ subgraphs: { books } }));
    const open = await startAnother({ supergraph, dev: true });
    expect(await statuses(open, '')).toEqual([200, 200, 200, 200]);
    const yaml = await (await adminGet(open, '/admin/subgraphs')).text();
    expect(parse(yaml).subgraphs).toEqual({ books });
  });

  test('give the supergraph, and say why a composed one has no subgraphs to give', async () => {
    const supergraph = await adminGet(gateway, '/admin/supergraph', `bearer ${admin.token}`);
    expect(supergraph.headers.get('cache-control')).toBe('no-store');
    expect(await supergraph.text()).toContain('enum join__Graph');
    expect(await (await adminGet(gateway, '/admin/subgraphs')).text()).toContain(
      'composed supergraph',
    );
  });
});

describe('weft usage', () => {
  const usage = (...args) =>
    runWeft(['usage', ...args], { cwd: folder, env: { WEFT_ADMIN_TOKEN: admin.token } });

  test('prints the most used, the slowest and the deprecated', async () => {
    const { stdout, code } = await usage('--supergraph', gateway.supergraphFile, fixture, fixture);
    expect(stdout.replace(/ends \S+ ago/, 'ends long ago')).toMatchInlineSnapshot(`
      "Usage from 2026-03-01T00:00:00.000Z to 2026-03-02T12:00:00.000Z, of which 1d is covered.
      Warning: The usage data is stale: it ends long ago.

      Requests: 20, with errors: 1

      Clients               Calls  Errors  Mean ms  p95 ms
        web 1.0                10       1      4.0     4.9
        web 1.1                 5       0      4.0     4.9
        (unnamed)               2       0     80.0    97.5
        kiosk café (other)      2       0      4.0     4.9
        (other) (other)         1       0      4.0     4.9

      Most used operations  Calls  Errors  Mean ms  p95 ms
        Shelf                  15       1      4.0     4.9
        (other)                 3       0      4.0     4.9
        (anonymous)             2       0     80.0    97.5

      Slowest operations  Calls  Errors  Mean ms  p95 ms
        (anonymous)           2       0     80.0    97.5
        Shelf                15       1      4.0     4.9
        (other)               3       0      4.0     4.9

      Most used fields  Calls  Clients
        Query.books        19        3
        Book.isbn          15        1
        Book.title         15        1
        Filter.genres       4        1
        Genre.CRIME         4        1
        Book.id             2        1
        Book.stars          2        1
        Query.broken        1        1

      Slowest fields  Fetches  Errors  Mean ms  p95 ms
        Book.stars          2       0     75.0    97.5
        Book.title         10       1      3.0     4.9

      Deprecated but still used
        Book.isbn: Use id.
          web, Shelf: 15
      "
    `);
    expect(code).toBe(0);
  });

  test("lists what can go, from a running gateway's usage and schema", async () => {
    const source = ['--supergraph', `${gateway.origin}/admin/supergraph`];
    const { stdout } = await usage(
      ...source,
      '--unused',
      '--format=json',
      `${gateway.origin}/admin/usage`,
    );
    const { unused, coverage } = JSON.parse(stdout);
    expect(coverage.warning).toContain('too young');
    expect(unused).toEqual([
      'Book.format',
      'Book.isbn',
      'Book.title(upper:)',
      'Film.minutes',
      'Film.title',
      'Filter.not',
      'Format',
      'Genre.POETRY',
      'Item.title',
      'Order.OLDEST',
      'Order.TITLE',
      'Query.books(limit:)',
      'Query.books(order:)',
    ]);
  });

  test('needs no schema for the figures', async () => {
    const { stdout } = await usage('--format', 'json', fixture);
    expect(JSON.parse(stdout)).toMatchObject({ total: { count: 20 }, deprecated: null });
  });

  test('exits 2 for a file that is not usage', async () => {
    const { code, stdout, stderr } = await usage(gateway.supergraphFile);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain('supergraph.graphql is not usage data');
  });
});
