import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { redisServer, startRedis } from '../../../test/redis.js';
import { UsageExchange } from './redis.js';
import { UsageWindow } from './window.js';

const day = 86_400_000;
const key = 'weft:1:usage';
const fixture = () =>
  JSON.parse(
    readFileSync(new URL('../../../test/fixtures/usage-v1.json', import.meta.url), 'utf8'),
  );

describe.skipIf(!redisServer)('usage in Redis', () => {
  let server, redis;

  beforeAll(async () => {
    server = await startRedis();
    redis = new Redis(server.url);
  });
  beforeEach(async () => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2026-03-03T00:00:00Z') });
    await redis.flushdb();
  });
  afterEach(() => vi.useRealTimers());
  afterAll(() => redis.quit().finally(server.stop));

  function replica(...reports) {
    const window = new UsageWindow(7 * day);
    window.absorb(reports);
    return { window, exchange: new UsageExchange(redis, window) };
  }

  test('holds one copy of each period, which an older copy does not replace', async () => {
    const later = fixture();
    later.periods[1].to = '2026-03-02T13:00:00.000Z';
    for (const report of [fixture(), later, fixture()]) await replica(report).exchange.push();
    const reader = replica();
    await reader.exchange.pull();
    expect(reader.window.report()).toEqual(later);
    expect(await redis.hlen(key)).toBe(2);
  });

  test('is dropped with the window, also when no replica is left to drop it', async () => {
    await replica(fixture()).exchange.push();
    expect(await redis.pttl(key)).toBeGreaterThan(6 * day);
    vi.advanceTimersByTime(6 * day);
    await replica().exchange.push();
    expect(await redis.hlen(key)).toBe(1);
  });

  test('that cannot be read is an error, and is left there', async () => {
    await redis.hset(key, `other ${Date.now()}`, '{"version":2}');
    const { exchange } = replica();
    await exchange.push();
    await expect(exchange.pull()).rejects.toThrow('version 2');
  });
});
