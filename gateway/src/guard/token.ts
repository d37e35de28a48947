import { createSecretKey } from 'node:crypto';
import { errors, jwtVerify, type JWTPayload, type JWTVerifyOptions } from 'jose';
import type { Config } from '../config/schema.js';
import type { Caller } from '../core/context.js';
import { UserError } from '../core/errors.js';
import type { Log } from '../core/log.js';
import { KeySet, KeysUnavailable } from './key-set.js';
import { unauthenticated } from './unauthenticated.js';

type JwtSettings = NonNullable<Config['auth']>['jwt'];

interface Keys {
  verify(token: string, claims: JWTVerifyOptions): Promise<JWTPayload>;
  close?(): void;
}

export class TokenVerifier {
  readonly #keys: Keys;
  readonly #claims: JWTVerifyOptions;

  constructor({ jwksUrl, secret, issuer, audience }: JwtSettings, log: Log) {
    if (jwksUrl !== undefined) this.#keys = new KeySet(jwksUrl, log);
    else if (secret !== undefined) this.#keys = sharedSecret(secret);
    else throw new UserError('auth.jwt needs a jwksUrl or a secret.');
    this.#claims = { issuer, audience };
  }

  async verify(token: string): Promise<Caller> {
    try {
      return callerOf(await this.#keys.verify(token, this.#claims));
    } catch (error) {
      throw unauthenticated(reasonFor(error));
    }
  }

  close(): void {
    this.#keys.close?.();
  }
}

function sharedSecret(secret: string): Keys {
  const key = createSecretKey(secret, 'utf8');
  const algorithms = ['HS256', 'HS384', 'HS512'];
  return {
    verify: async (token, claims) =>
      (await jwtVerify(token, key, { ...claims, algorithms })).payload,
  };
}

function callerOf({ sub, scope, exp }: JWTPayload): Caller {
  const scopes: unknown[] = typeof scope === 'string' ? scope.split(' ') : [scope].flat();
  return {
    // The standard asks for a string, but some issuers put a numeric id there.
    subject: typeof sub === 'string' || typeof sub === 'number' ? String(sub) : undefined,
    scopes: new Set(scopes.filter((name) => typeof name === 'string').filter(Boolean)),
    expiresAt: exp === undefined ? undefined : exp * 1000,
  };
}

function reasonFor(error: unknown): string {
  if (error instanceof KeysUnavailable) return 'The keys that verify tokens cannot be fetched.';
  if (error instanceof errors.JWTExpired) return 'The token has expired.';
  if (error instanceof errors.JWTClaimValidationFailed) {
    return `The token's "${error.claim}" claim is not accepted.`;
  }
  return 'The token is malformed, or its signature does not verify.';
}
