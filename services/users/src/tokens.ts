import { sql, tokenRules, type Queryable } from '@weft-blog/kit';
import {
  calculateJwkThumbprint,
  exportJWK,
  generateKeyPair,
  SignJWT,
  type JSONWebKeySet,
  type JWK,
} from 'jose';
import type { Account } from './credentials.js';

const lifetimeSeconds = 12 * 60 * 60;
const { issuer, audience, algorithm: alg } = tokenRules;

export interface Tokens {
  jwks: JSONWebKeySet;
  issue(account: Account): Promise<{ token: string; expiresAt: Date }>;
}

/** The first replica to start makes the key, and all use that one. */
async function signingKey(db: Queryable): Promise<JWK> {
  const [stored] = await db.query<{ jwk: JWK }>(sql`select private_jwk as jwk from signing_key`);
  if (stored) return stored.jwk;
  const { privateKey } = await generateKeyPair(alg, { extractable: true });
  await db.query(sql`
    insert into signing_key (private_jwk) values (${await exportJWK(privateKey)})
    on conflict do nothing`);
  return signingKey(db);
}

export async function loadTokens(db: Queryable): Promise<Tokens> {
  const key = await signingKey(db);
  const { kty, crv, x, y } = key;
  const kid = await calculateJwkThumbprint(key);
  return {
    jwks: { keys: [{ kty, crv, x, y, kid, alg, use: 'sig' }] },
    async issue({ id, isAdmin }) {
      const expiry = Math.floor(Date.now() / 1000) + lifetimeSeconds;
      const token = await new SignJWT(isAdmin ? { scope: 'admin' } : {})
        .setProtectedHeader({ alg, kid })
        .setSubject(id)
        .setIssuer(issuer)
        .setAudience(audience)
        .setIssuedAt()
        .setExpirationTime(expiry)
        .sign(key);
      return { token, expiresAt: new Date(expiry * 1000) };
    },
  };
}
