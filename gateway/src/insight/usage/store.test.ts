import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { memoryLog } from '../../../test/values.js';
import { parseConfig } from '../../config/load.js';
import { openUsageStore } from './store.js';
import { summarizeUsage } from './summary.js';

let folder, file, log;

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'weft-'));
  file = join(folder, 'usage.json');
  log = memoryLog();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
});
afterEach(async () => {
  vi.useRealTimers();
  await rm(folder, { recursive: true });
});

const open = (usage = {}) =>
  openUsageStore({ config: parseConfig({ usage: { file, ...usage } }), log, state: {} });
const countOf = (report) => summarizeUsage(report).total.count;
const saved = async () => countOf(JSON.parse(await readFile(file, 'utf8')));

function addCall(store) {
  const operation = { id: 'a', kind: 'query', name: 'A', coordinates: ['Query.a'] };
  const timing = { count: 1, errors: 0, totalMs: 1, buckets: [1] };
  const calls = [{ client: 'web', clientVersion: '', timing, coordinates: [] }];
  store.add({ since: Date.now(), operations: [{ operation, calls }], fetches: [] });
}

test('the file is saved while the gateway runs, and no draft is left', async () => {
  const store = await open();
  addCall(store);
  vi.advanceTimersByTime(10_000);
  await expect.poll(saved).toBe(1);
  await store.close();
  expect(await readdir(folder)).toEqual(['usage.json']);
});

test('a gateway that overlaps with the one it replaces keeps what that one saved last', async () => {
  const [old, next] = [await open(), await open()];
  addCall(old);
  addCall(next);
  await old.close();
  await next.close();
  expect(await saved()).toBe(2);
});

test.each([
  ['{"version": 1, "wind', 'not JSON'],
  ['{"version": 2}', 'version 2'],
  ['{"name": "my-app"}', 'not usage data'],
])('a file holding %s is reported once and left alone', async (text, cause) => {
  await writeFile(file, text);
  const store = await open();
  addCall(store);
  expect(countOf(await store.report())).toBe(1);
  await store.close();
  expect(await readFile(file, 'utf8')).toBe(text);
  expect(log.lines).toMatchObject([{ level: 'warn', reason: expect.stringContaining(cause) }]);
});

test('saving resumes when the damaged file is removed', async () => {
  await writeFile(file, 'damaged');
  const store = await open();
  addCall(store);
  await rm(file);
  await store.close();
  expect(await saved()).toBe(1);
  expect(log.lines.map(({ level }) => level)).toEqual(['warn', 'info']);
});

test('a path that cannot be written is reported at the start', async () => {
  await writeFile(file, '');
  const store = await open({ file: join(file, 'below-a-file.json') });
  expect(log.lines).toMatchObject([{ level: 'warn' }]);
  await store.close();
});

test('with usage off, no file is written', async () => {
  await (await open({ enabled: false })).close();
  expect(await readdir(folder)).toEqual([]);
});
