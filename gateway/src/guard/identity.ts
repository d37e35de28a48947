import { LRUCache } from 'lru-cache';
import type { Config } from '../config/schema.js';
import type { Caller, Headers } from '../core/context.js';
import type { Log } from '../core/log.js';
import { unauthenticated } from './unauthenticated.js';

export interface Identity {
  /** Undefined for an anonymous client. A token that does not verify is refused. */
  identify(headers: Headers): Caller | undefined | Promise<Caller | undefined>;
  close(): void;
}

/** A token is verified again this often, so that one whose key was withdrawn stops working. */
const recheckAfter = 60_000;

/** Undefined where `auth` is not configured. */
export async function createIdentity(
  auth: Config['auth'],
  log: Log,
): Promise<Identity | undefined> {
  if (!auth) return undefined;
  const { TokenVerifier } = await import('./token.js');
  const verifier = new TokenVerifier(auth.jwt, log);
  const verified = new LRUCache<string, { caller: Caller; until: number }>({
    max: 10_000,
    maxSize: 8_000_000,
    sizeCalculation: (_entry, header) => header.length,
  });

  async function verify(header: string): Promise<Caller> {
    const caller = await verifier.verify(bearerToken(header));
    const until = Math.min(caller.expiresAt ?? Infinity, Date.now() + recheckAfter);
    verified.set(header, { caller, until });
    return caller;
  }

  return {
    identify({ authorization }) {
      // Clients often send an empty header while nobody is logged in.
      if (!authorization) {
        if (auth.required) throw unauthenticated('This API needs a bearer token.', 'Bearer');
        return undefined;
      }
      const header = String(authorization);
      const known = verified.get(header);
      return known && Date.now() < known.until ? known.caller : verify(header);
    },
    close: () => verifier.close(),
  };
}

function bearerToken(header: string): string {
  const token = /^bearer +(\S+)$/i.exec(header.trim())?.[1];
  if (token === undefined) throw unauthenticated('Authorization must be "Bearer" and a token.');
  return token;
}
