import { once } from 'node:events';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { messageOf } from '../core/errors.js';
import type { Log } from '../core/log.js';
import type { Tally } from './counters.js';

/** Begins every key and channel. The number is the version of what is stored there. */
export const redisPrefix = 'weft:1:';

const patience = 2000;

/** A request never waits for a Redis that is away: nothing is queued, and nothing is sent twice. */
const failFast = {
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  autoResubscribe: false,
  maxRetriesPerRequest: 0,
  connectTimeout: patience,
  socketTimeout: patience,
  keepAlive: 10_000,
  retryStrategy: (attempt: number) => Math.min(attempt * 100, 1000),
};

const countScript = `
  local count = redis.call('INCR', KEYS[1])
  if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
  return {count, redis.call('PTTL', KEYS[1])}`;

const countReply = z.tuple([z.number(), z.number()]);
const event = z.tuple([z.string(), z.string(), z.string()]);

/** Resolves after the first attempt to connect, whatever came of it. */
export async function connectRedis(url: string, gatewayId: string, log: Log): Promise<RedisLink> {
  const { Redis } = await import('ioredis');
  const link = new RedisLink(new Redis(url, failFast), gatewayId, log);
  await link.firstAttempt;
  return link;
}

/** Events and counts that replicas share. */
export class RedisLink {
  onEvent: ((channel: string, text: string) => void) | undefined;
  readonly firstAttempt: Promise<unknown>;
  readonly #subscriber: Redis;
  readonly #channel: string;
  #away = false;
  #closed = false;

  constructor(
    readonly client: Redis,
    private readonly gatewayId: string,
    private readonly log: Log,
  ) {
    // Channels are common to all of a server's databases, which may serve different graphs.
    this.#channel = `${redisPrefix}events:${client.options.db ?? 0}`;
    client.on('error', (error) => this.#lost(messageOf(error)));
    client.on('close', () => this.#lost('the connection closed'));
    client.on('ready', () => this.#regained());
    this.#subscriber = client.duplicate();
    this.#subscriber.on('error', () => undefined); // `client` reports the same outage.
    this.#subscriber.on('message', (_channel, message) => this.#receive(message));
    this.firstAttempt = Promise.race([
      Promise.allSettled([once(client, 'ready'), this.#keepSubscribed()]),
      once(client, 'close').catch(() => undefined),
    ]);
  }

  publish(channel: string, text: string): void {
    if (this.client.status !== 'ready') return;
    const message = JSON.stringify([this.gatewayId, channel, text]);
    this.client.publish(this.#channel, message).catch((error) => this.#lost(messageOf(error)));
  }

  /** Undefined while Redis is away, or refuses to write. */
  async count(key: string, window: number): Promise<Tally | undefined> {
    if (this.client.status !== 'ready') return undefined;
    try {
      const reply = await this.client.eval(countScript, 1, redisPrefix + key, Math.ceil(window));
      const [count, resetsIn] = countReply.parse(reply);
      this.#regained();
      return { count, resetsIn };
    } catch (error) {
      this.#lost(messageOf(error));
      return undefined;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#subscriber.disconnect();
    // QUIT lets the commands under way finish first.
    await this.client.quit().catch(() => this.client.disconnect());
  }

  /** Resolves when the first attempt has succeeded or failed. */
  #keepSubscribed(): Promise<unknown> {
    return new Promise((resolve) => {
      this.#subscriber.once('close', resolve);
      this.#subscriber.on('ready', () => {
        this.#subscriber
          .subscribe(this.#channel)
          .catch((error) => this.#lost(messageOf(error)))
          .then(resolve);
      });
    });
  }

  #receive(message: string): void {
    const [origin, channel, text] = readEvent(message) ?? [];
    // A gateway's own workers hear each other directly.
    if (channel === undefined || text === undefined || origin === this.gatewayId) return;
    this.onEvent?.(channel, text);
  }

  #lost(reason: string): void {
    if (this.#away || this.#closed) return;
    this.#away = true;
    this.log.warn({ reason }, 'Redis is unavailable; this gateway goes on with its own state');
  }

  #regained(): void {
    if (this.#away) this.log.info({}, 'Redis is available again');
    this.#away = false;
  }
}

function readEvent(message: string): z.output<typeof event> | undefined {
  try {
    return event.parse(JSON.parse(message));
  } catch {
    return undefined;
  }
}
