import { setTimeout as sleep } from 'node:timers/promises';
import { createRemoteJWKSet, createLocalJWKSet, customFetch, errors, jwtVerify } from 'jose';
import type { JWTPayload, JWTVerifyGetKey, JWTVerifyOptions } from 'jose';
import { messageOf } from '../core/errors.js';
import type { Log } from '../core/log.js';

const refreshAfter = 5 * 60_000;
/** How long the last keys serve while their server is away. */
const usableFor = 60 * 60_000;
/** Forged tokens can cause no more than one fetch in this time. */
const fetchInterval = 1000;

export class KeysUnavailable extends Error {}

/**
 * A JWKS at a URL. jose matches a token's algorithm to its key. When to fetch is decided here:
 * jose's own remote set fails once its copy is stale, and refuses a new key for 30 seconds.
 */
export class KeySet {
  readonly #remote: ReturnType<typeof createRemoteJWKSet>;
  readonly #closing = new AbortController();
  #keys: JWTVerifyGetKey | undefined;
  #fetchedAt = 0;
  #triedAt = 0;
  #refreshing: Promise<void> | undefined;
  #failing = false;

  constructor(
    url: string,
    private readonly log: Log,
  ) {
    this.#remote = createRemoteJWKSet(new URL(url), {
      [customFetch]: (href, init) =>
        fetch(href, { ...init, signal: AbortSignal.any([init.signal, this.#closing.signal]) }),
    });
  }

  async verify(token: string, claims: JWTVerifyOptions): Promise<JWTPayload> {
    if (Date.now() - this.#fetchedAt > refreshAfter) void this.#refresh();
    try {
      return await this.#verifyWithKnownKeys(token, claims);
    } catch (error) {
      if (!mayBeNewKey(error)) throw error;
      await this.#refresh();
      return this.#verifyWithKnownKeys(token, claims);
    }
  }

  close(): void {
    this.#closing.abort();
  }

  async #verifyWithKnownKeys(token: string, claims: JWTVerifyOptions): Promise<JWTPayload> {
    if (!this.#keys || Date.now() - this.#fetchedAt > usableFor) throw new KeysUnavailable();
    try {
      return (await jwtVerify(token, this.#keys, claims)).payload;
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
      return verifyWithAny(error, token, claims);
    }
  }

  #refresh(): Promise<void> {
    return (this.#refreshing ??= this.#fetch().finally(() => (this.#refreshing = undefined)));
  }

  async #fetch(): Promise<void> {
    const { signal } = this.#closing;
    try {
      const wait = Math.min(this.#triedAt + fetchInterval - Date.now(), fetchInterval);
      if (wait > 0) await sleep(wait, undefined, { signal });
      this.#triedAt = Date.now();
      await this.#remote.reload();
      this.#keys = createLocalJWKSet(this.#remote.jwks() ?? { keys: [] });
      this.#fetchedAt = Date.now();
      if (this.#failing) this.log.info({}, 'The JWKS can be fetched again');
      this.#failing = false;
    } catch (error) {
      if (this.#failing || signal.aborted) return;
      this.#failing = true;
      const reason = messageOf(error instanceof Error ? (error.cause ?? error) : error);
      this.log.warn({ reason }, 'The JWKS at auth.jwt.jwksUrl cannot be fetched');
    }
  }
}

/** A key may also be replaced under its old `kid`, or have none. */
function mayBeNewKey(error: unknown): boolean {
  return (
    error instanceof KeysUnavailable ||
    error instanceof errors.JWKSNoMatchingKey ||
    error instanceof errors.JWSSignatureVerificationFailed
  );
}

/** A token with no `kid` fits each key of its kind. */
async function verifyWithAny(
  keys: errors.JWKSMultipleMatchingKeys,
  token: string,
  claims: JWTVerifyOptions,
): Promise<JWTPayload> {
  for await (const key of keys) {
    try {
      return (await jwtVerify(token, key, claims)).payload;
    } catch (error) {
      if (!(error instanceof errors.JWSSignatureVerificationFailed)) throw error;
    }
  }
  throw new errors.JWSSignatureVerificationFailed();
}
