import { describe, expect, onTestFinished, test } from 'vitest';
import { redisServer, startRedis } from '../../test/redis.js';
import { memoryLog } from '../../test/values.js';
import { parseConfig } from '../config/load.js';
import { QueryStore } from './query-store.js';
import { openSharedState, SharedState } from './shared.js';
import { WorkerHub } from './worker-hub.js';
import { WorkerLink } from './worker-link.js';

const hour = 3_600_000;
const countOf = async (state, key, window = hour) => (await state.count(key, window)).count;

function heardBy(state) {
  const texts = [];
  state.subscribe('news', (text) => texts.push(text));
  return texts;
}

test('a count starts again when its window ends', async () => {
  const state = await openSharedState(parseConfig({}), memoryLog());
  expect([await countOf(state, 'a'), await countOf(state, 'a')]).toEqual([1, 2]);
  expect(await countOf(state, 'b', 20)).toBe(1);
  await expect.poll(() => countOf(state, 'b', 20)).toBe(1);
});

describe('between workers', () => {
  function workers(count) {
    const hub = new WorkerHub();
    return Array.from({ length: count }, () => {
      const link = new WorkerLink('gateway', (message) => membership.receive(message));
      const membership = hub.join((message) => link.receive(message));
      return Object.assign(new SharedState(undefined, link), { die: membership.leave });
    });
  }

  test('events reach the others, and counts are common', async () => {
    const [a, b] = workers(2);
    const heard = [a, b].map(heardBy);
    a.publish('news', 'hello');
    expect(heard).toEqual([[], ['hello']]);
    expect([await countOf(a, 'key'), await countOf(b, 'key')]).toEqual([1, 2]);
  });

  test('a worker that fails or dies does not hold up the answers', async () => {
    const [asking, answering, failing, dying] = workers(4);
    answering.answer('topic', (question) => `${question}!`);
    failing.answer('topic', () => Promise.reject(new Error('broken')));
    dying.answer('topic', () => new Promise(() => undefined));
    const answers = asking.gather('topic', 'hello');
    dying.die();
    expect(await answers).toEqual(['hello!']);
  });
});

describe.skipIf(!redisServer)('between replicas', () => {
  async function replica(url) {
    const log = memoryLog();
    const state = await openSharedState(parseConfig({ redis: { url } }), log);
    onTestFinished(() => state.close());
    return Object.assign(state, { log });
  }

  async function redis() {
    const server = await startRedis();
    onTestFinished(server.stop);
    return server;
  }

  /** Publishes until `to` hears it: both connections are then up. */
  async function connected(from, to) {
    const heard = heardBy(to);
    await expect.poll(() => (from.publish('news', 'ping'), heard.length)).toBeGreaterThan(0);
    await expect.poll(() => to.redis.status).toBe('ready');
  }

  test('events reach the others on the same database', async () => {
    const { url } = await redis();
    const [a, b, stranger] = await Promise.all([url, url, `${url}/1`].map(replica));
    const [own, foreign] = [a, stranger].map(heardBy);
    await connected(a, b);
    expect([own, foreign]).toEqual([[], []]);
  });

  test('they start without Redis, count alone while it is away, and then share again', async () => {
    const server = await redis();
    await server.stop();
    const [a, b] = await Promise.all([server.url, server.url].map(replica));
    for (const round of ['first', 'second']) {
      expect([await countOf(a, round), await countOf(b, round)]).toEqual([1, 1]);
      await server.start();
      await connected(a, b);
      expect([await countOf(a, round), await countOf(b, round)]).toEqual([1, 2]);
      await server.stop();
    }
    expect(a.log.lines.slice(0, 4).map(({ level }) => level)).toEqual([
      'warn',
      'info',
      'warn',
      'info',
    ]);
  });

  test('a frozen Redis is given up on', async () => {
    const server = await redis();
    const state = await replica(server.url);
    await expect.poll(() => state.redis.status).toBe('ready');
    server.freeze();
    expect([await countOf(state, 'key'), await countOf(state, 'key')]).toEqual([1, 2]);
    server.thaw();
    await expect.poll(() => state.redis.status).toBe('ready');
  });

  test('persisted queries take bounded room in Redis', async () => {
    const { url } = await redis();
    const [a, b] = await Promise.all([url, url].map(replica));
    await connected(a, b);
    const [writer, reader] = [a, b].map((state) => new QueryStore(state));
    for (let n = 0; n < 36; n++) await writer.add(`hash${n}`, 'x'.repeat(1_000_000));
    expect(await reader.find('hash0')).toBeUndefined();
    expect(await reader.find('hash20')).toHaveLength(1_000_000);
    expect(await reader.find('hash35')).toHaveLength(1_000_000);
  });
});
