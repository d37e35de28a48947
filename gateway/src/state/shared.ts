import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import type { Config } from '../config/schema.js';
import type { Log } from '../core/log.js';
import { Counters, type Tally } from './counters.js';
import { connectRedis, type RedisLink } from './redis.js';
import { currentWorker, type WorkerLink } from './worker-link.js';

type Listener = (text: string) => void;
type Provider = (question: string) => string | undefined | Promise<string | undefined>;

/** What this process shares with its gateway's other workers and, through Redis, other replicas. */
export class SharedState {
  /** While Redis is away its commands reject at once, and the client reconnects by itself. */
  readonly redis: Redis | undefined;
  readonly #replicas: RedisLink | undefined;
  readonly #worker: WorkerLink | undefined;
  readonly #listeners = new Map<string, Set<Listener>>();
  readonly #providers = new Map<string, Provider>();
  #counters: Counters | undefined;

  constructor(replicas: RedisLink | undefined, worker: WorkerLink | undefined) {
    this.#replicas = replicas;
    this.#worker = worker;
    this.redis = replicas?.client;
    if (replicas) replicas.onEvent = (channel, text) => this.#deliver(channel, text);
    if (worker) {
      worker.onEvent = (channel, text) => this.#deliver(channel, text);
      worker.onQuestion = (topic, question) => this.#answerHere(topic, question);
    }
  }

  /** Reaches the other workers and replicas, at most once. This process does not hear it. */
  publish(channel: string, text: string): void {
    this.#worker?.publish(channel, text);
    this.#replicas?.publish(channel, text);
  }

  /** Returns the function that unsubscribes. */
  subscribe(channel: string, listener: Listener): () => void {
    const listeners = this.#listeners.get(channel) ?? new Set();
    this.#listeners.set(channel, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  /** Sets how this process answers `gather(topic)`. */
  answer(topic: string, provider: Provider): void {
    this.#providers.set(topic, provider);
  }

  /**
   * The answers of this gateway's workers, this one's first. Other replicas are not asked.
   * A worker that has no answer, fails or takes too long is left out.
   */
  async gather(topic: string, question = ''): Promise<string[]> {
    const [own, others = []] = await Promise.all([
      this.#answerHere(topic, question),
      this.#worker?.ask(topic, question),
    ]);
    return own === undefined ? others : [own, ...others];
  }

  /** Adds one to `key`'s count, as widely as can be reached: replicas, workers or this process. */
  async count(key: string, window: number): Promise<Tally> {
    const shared =
      (await this.#replicas?.count(key, window)) ?? (await this.#worker?.count(key, window));
    return shared ?? (this.#counters ??= new Counters()).count(key, window);
  }

  async close(): Promise<void> {
    this.#listeners.clear();
    this.#providers.clear();
    await this.#replicas?.close();
  }

  #deliver(channel: string, text: string): void {
    for (const listener of this.#listeners.get(channel) ?? []) listener(text);
  }

  async #answerHere(topic: string, question: string): Promise<string | undefined> {
    return this.#providers.get(topic)?.(question);
  }
}

/** Resolves whether or not Redis can be reached. */
export async function openSharedState(config: Config, log: Log): Promise<SharedState> {
  const worker = currentWorker();
  const gatewayId = worker?.gatewayId ?? randomUUID();
  const replicas = config.redis && (await connectRedis(config.redis.url, gatewayId, log));
  return new SharedState(replicas, worker);
}
