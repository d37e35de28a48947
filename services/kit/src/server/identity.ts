import { setTimeout as sleep } from 'node:timers/promises';
import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { accountIsGone, type Runtime, type Viewer } from '../context.js';
import { unauthenticated, unavailable } from '../errors.js';
import { isDeleted } from '../events/tombstones.js';
import { isId } from '../input.js';
import { routeOf, type Settings } from '../settings.js';

export const tokenRules = { issuer: 'weft-blog', audience: 'weft-blog', algorithm: 'ES256' };

/** Undefined with no Authorization header. A header that does not verify is an error. */
export type Identify = (
  authorization: string | undefined,
) => Promise<(Viewer & { expiresAt: number }) | undefined>;

/** The keys that users publishes. They are fetched at once and kept, to outlast its outages. */
export function usersKeys(settings: Settings, stopped: AbortSignal): JWTVerifyGetKey {
  const url = routeOf(settings, 'users', '.well-known/jwks.json');
  const keys = createRemoteJWKSet(url, { cacheMaxAge: Infinity, cooldownDuration: 1000 });
  const fetchEarly = async () => {
    while (!keys.jwks()) await keys.reload().catch(() => sleep(1000, 0, { signal: stopped }));
  };
  fetchEarly().catch(() => {});
  return (header, token) =>
    keys(header, token).catch((error: unknown) => {
      throw error instanceof errors.JWKSNoMatchingKey ? error : unavailable('The users service');
    });
}

async function verify(authorization: string, keys: JWTVerifyGetKey): Promise<JWTPayload> {
  const token = /^bearer +(\S+)$/i.exec(authorization)?.[1];
  if (!token) throw unauthenticated('The Authorization header must be "Bearer TOKEN".');
  const { issuer, audience, algorithm } = tokenRules;
  try {
    return (await jwtVerify(token, keys, { issuer, audience, algorithms: [algorithm] })).payload;
  } catch (error) {
    if (!(error instanceof errors.JOSEError)) throw error;
    const fault = error instanceof errors.JWTExpired ? 'has expired' : 'is not valid';
    throw unauthenticated(`The token ${fault}. Log in again.`);
  }
}

export function createIdentify({ store }: Runtime, keys: JWTVerifyGetKey): Identify {
  return async (authorization) => {
    if (!authorization) return undefined;
    const { sub, exp, scope } = await verify(authorization, keys);
    if (!isId(sub) || !exp) throw unauthenticated('The token lacks a user or an expiry.');
    const isAdmin = typeof scope === 'string' && scope.split(' ').includes('admin');
    // Others read nothing private once their rows are gone, and so are checked only on writing.
    if (isAdmin && (await isDeleted(store, 'user', sub))) throw unauthenticated(accountIsGone);
    return { id: sub, isAdmin, expiresAt: exp * 1000 };
  };
}
