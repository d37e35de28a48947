import { LRUCache } from 'lru-cache';
import { redisPrefix } from './redis.js';
import type { SharedState } from './shared.js';

/** In each process, and in each of Redis's two generations. */
const maxBytes = 16 * 1024 * 1024;
const entryOverhead = 256;
const keptInRedis = 7 * 86_400;
const topic = 'persisted-query';

const generations = [`${redisPrefix}{queries}:new`, `${redisPrefix}{queries}:old`];

/** When the new generation is full it replaces the old, so that clients cannot fill Redis. */
const addScript = `
  if redis.call('HSETNX', KEYS[1], ARGV[1], ARGV[2]) == 0 then return end
  redis.call('EXPIRE', KEYS[1], ${keptInRedis})
  if redis.call('HINCRBY', KEYS[1], 'bytes', #ARGV[2] + ${entryOverhead}) > ${maxBytes} then
    redis.call('RENAME', KEYS[1], KEYS[2])
  end`;

const findScript = `
  return redis.call('HGET', KEYS[1], ARGV[1]) or redis.call('HGET', KEYS[2], ARGV[1])`;

/** Automatic persisted queries by hash. Losing one is harmless: its client sends it again. */
export class QueryStore {
  readonly #local = new LRUCache<string, string>({
    maxSize: maxBytes,
    sizeCalculation: (query) => Buffer.byteLength(query) + entryOverhead,
  });

  constructor(private readonly state: SharedState) {
    state.answer(topic, (hash) => this.#local.get(hash));
  }

  /** Looks in this process only. */
  known(hash: string): string | undefined {
    return this.#local.get(hash);
  }

  /** Asks Redis, then the other workers. */
  async find(hash: string): Promise<string | undefined> {
    const stored = await this.#inRedis(findScript, hash);
    const [query] = typeof stored === 'string' ? [stored] : await this.state.gather(topic, hash);
    if (query !== undefined) this.#local.set(hash, query);
    return query;
  }

  async add(hash: string, query: string): Promise<void> {
    this.#local.set(hash, query);
    await this.#inRedis(addScript, hash, query);
  }

  #inRedis(script: string, ...args: string[]): Promise<unknown> | undefined {
    return this.state.redis?.eval(script, 2, ...generations, ...args).catch(() => undefined);
  }
}
