import type { Redis } from 'ioredis';
import { z } from 'zod';
import { redisPrefix } from '../../state/redis.js';
import { parseUsageReport, withPeriods, type UsagePeriod } from './format.js';
import type { UsageWindow } from './window.js';

/** A hash with a field per copy of a period: `ID TO`, with a report of that period as its value. */
const key = `${redisPrefix}usage`;

/** One step, so that a period is not missed while its replica replaces it. */
const readUnknown = `
  local known, values = {}, {}
  for _, field in ipairs(ARGV) do known[field] = true end
  for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
    if not known[field] then values[#values + 1] = redis.call('HGET', KEYS[1], field) end
  end
  return values`;

/**
 * Replicas exchange whole periods, never increments. Sending one twice changes nothing, so after an
 * outage, or where Redis has lost its data, each replica just sends what Redis lacks.
 */
export class UsageExchange {
  constructor(
    private readonly redis: Redis,
    private readonly window: UsageWindow,
  ) {}

  async push(): Promise<void> {
    const stored = (await this.redis.hkeys(key)).map(readField);
    const report = this.window.report();
    const latest = new Map(stored.sort((a, b) => a.to - b.to).map(({ id, to }) => [id, to]));
    for (const period of report.periods) {
      const to = Date.parse(period.to);
      if (to <= (latest.get(period.id) ?? 0)) continue;
      await this.redis.hset(key, fieldOf(period), JSON.stringify(withPeriods(report, [period])));
      await this.redis.pexpire(key, Math.ceil(report.windowMs));
      latest.set(period.id, to);
    }
    const oldest = Date.now() - report.windowMs;
    const obsolete = stored.filter(({ id, to }) => to <= oldest || to < (latest.get(id) ?? 0));
    if (obsolete.length > 0) await this.redis.hdel(key, ...obsolete.map(({ field }) => field));
  }

  async pull(): Promise<void> {
    const known = this.window.report().periods.map(fieldOf);
    const values = z.array(z.string()).parse(await this.redis.eval(readUnknown, 1, key, ...known));
    this.window.absorb(values.map((text) => parseUsageReport(text, `A field of ${key} in Redis`)));
  }
}

function fieldOf({ id, to }: UsagePeriod): string {
  return `${id} ${Date.parse(to)}`;
}

function readField(field: string): { field: string; id: string | undefined; to: number } {
  const [id, to] = field.split(' ');
  return { field, id, to: Number(to) || 0 };
}
