import { exportJWK, exportSPKI, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { refusalOf } from '../../test/refusal.js';
import { listen } from '../../test/subgraphs.js';
import { memoryLog } from '../../test/values.js';
import { createIdentity } from './identity.js';

const secret = 'a secret that only these tests know';
const bytes = (text) => new TextEncoder().encode(text);
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const claims = (own) => ({ iss: 'us', aud: 'api', sub: 'ada', exp: inSeconds(86_400), ...own });
const sign = (own = {}, key = bytes(secret), header = { alg: 'HS256' }) =>
  new SignJWT(claims(own)).setProtectedHeader(header).sign(key);
const unauthenticated = { code: 'UNAUTHENTICATED', status: 401 };

async function identityFor(jwt, required = false) {
  const log = memoryLog();
  const settings = { required, jwt: { issuer: 'us', audience: 'api', ...jwt } };
  const identity = await createIdentity(settings, log);
  onTestFinished(() => identity.close());
  const callerOf = (token) => identity.identify({ authorization: `Bearer ${token}` });
  return { identity, log, callerOf, refusalOf: (token) => refusalOf(() => callerOf(token)) };
}

/** Moves the clock alone: timers and sockets stay real. */
const pass = (minutes) => vi.setSystemTime(Date.now() + minutes * 60_000);
afterEach(() => vi.useRealTimers());

describe('with a secret', () => {
  test('reads the subject, the scopes and the expiry, and then needs no promise', async () => {
    const { callerOf } = await identityFor({ secret });
    const exp = inSeconds(600);
    const token = await sign({ scope: 'read  write', exp });
    const caller = { subject: 'ada', scopes: new Set(['read', 'write']), expiresAt: exp * 1000 };
    expect(await callerOf(token)).toEqual(caller);
    expect(callerOf(token)).toEqual(caller);
  });

  test.each([
    ['expired', () => sign({ exp: inSeconds(-1) }), 'expired'],
    ['not yet valid', () => sign({ nbf: inSeconds(600) }), '"nbf"'],
    ['from another issuer', () => sign({ iss: 'them' }), '"iss"'],
    ['for another audience', () => sign({ aud: 'other' }), '"aud"'],
    ['for no audience', () => sign({ aud: undefined }), '"aud"'],
    ['signed with another secret', () => sign({}, bytes('x'.repeat(32))), 'signature'],
    ['unsigned', () => new UnsecuredJWT(claims({})).encode(), 'signature'],
    ['no JWT', () => 'opaque', 'malformed'],
  ])('refuses a token that is %s', async (_name, make, cause) => {
    const { refusalOf } = await identityFor({ secret });
    const message = expect.stringContaining(cause);
    expect(await refusalOf(await make())).toMatchObject({ ...unauthenticated, message });
  });

  test('a remembered token still expires', async () => {
    const { refusalOf } = await identityFor({ secret });
    const token = await sign({ exp: inSeconds(50) });
    expect(await refusalOf(token)).toBeUndefined();
    pass(51 / 60);
    expect(await refusalOf(token)).toMatchObject(unauthenticated);
  });

  test('no header is anonymous unless a token is required; another scheme is refused', async () => {
    const { identity } = await identityFor({ secret });
    expect(identity.identify({})).toBeUndefined();
    expect(identity.identify({ authorization: '' })).toBeUndefined();
    expect(await identity.identify({ authorization: `bearer ${await sign()}` })).toBeDefined();
    const basic = () => identity.identify({ authorization: 'Basic YTpi' });
    expect(await refusalOf(basic)).toMatchObject(unauthenticated);
    const closed = await identityFor({ secret }, true);
    expect(await refusalOf(() => closed.identity.identify({}))).toMatchObject({
      ...unauthenticated,
      headers: { 'www-authenticate': 'Bearer' },
    });
  });
});

describe('with a JWKS', () => {
  async function keyNamed(kid) {
    const { publicKey, privateKey } = await generateKeyPair('ES256');
    const jwk = { ...(await exportJWK(publicKey)), kid };
    return { jwk, publicKey, sign: (own?) => sign(own, privateKey, { alg: 'ES256', kid }) };
  }

  async function withKeys(...keys) {
    const issuer = { keys, up: true, fetches: 0 };
    const server = await listen((_request, response) => {
      issuer.fetches++;
      const body = JSON.stringify({ keys: issuer.keys.map(({ jwk }) => jwk) });
      response.writeHead(issuer.up ? 200 : 503).end(body);
    });
    onTestFinished(server.close);
    return { issuer, ...(await identityFor({ jwksUrl: server.url })) };
  }

  test('fetches once for many tokens, and follows a rotation', async () => {
    const [first, second] = await Promise.all([keyNamed('1'), keyNamed('2')]);
    const { issuer, callerOf, refusalOf } = await withKeys(first);
    const tokens = await Promise.all(['a', 'b', 'c'].map((sub) => first.sign({ sub })));
    await Promise.all(tokens.map(callerOf));
    expect(issuer.fetches).toBe(1);
    issuer.keys = [second];
    expect(await refusalOf(await second.sign())).toBeUndefined();
    pass(2);
    expect(await refusalOf(tokens[0])).toMatchObject(unauthenticated);
  });

  test('notices a withdrawn key, though no new one is used', async () => {
    const key = await keyNamed('1');
    const { issuer, refusalOf } = await withKeys(key);
    expect(await refusalOf(await key.sign())).toBeUndefined();
    issuer.keys = [];
    pass(6);
    await expect.poll(async () => refusalOf(await key.sign())).toMatchObject(unauthenticated);
  });

  test('rides out an outage of under an hour, and recovers from a longer one', async () => {
    const key = await keyNamed('1');
    const { issuer, log, refusalOf } = await withKeys(key);
    const token = await key.sign();
    await refusalOf(token);
    issuer.up = false;
    pass(30);
    expect(await refusalOf(token)).toBeUndefined();
    await expect.poll(() => log.lines).toMatchObject([{ level: 'warn' }]);
    pass(31);
    expect((await refusalOf(token)).message).toMatch('cannot be fetched');
    issuer.up = true;
    expect(await refusalOf(token)).toBeUndefined();
  });

  test('forged tokens share one fetch', async () => {
    const [key, forger] = await Promise.all([keyNamed('1'), keyNamed('unknown')]);
    const { issuer, refusalOf } = await withKeys(key);
    const tokens = await Promise.all(Array.from({ length: 20 }, () => forger.sign()));
    expect(await Promise.all(tokens.map(refusalOf))).toMatchObject(Array(20).fill(unauthenticated));
    expect(issuer.fetches).toBe(1);
  });

  test('tries each key for a token with no kid', async () => {
    const keys = await Promise.all([keyNamed(undefined), keyNamed(undefined)]);
    const { refusalOf } = await withKeys(...keys);
    expect(await refusalOf(await keys[1].sign())).toBeUndefined();
  });

  test('a public key cannot be used as an HMAC secret', async () => {
    const key = await keyNamed('1');
    const { refusalOf } = await withKeys(key);
    const pem = bytes(await exportSPKI(key.publicKey));
    const forged = await sign({}, pem, { alg: 'HS256', kid: '1' });
    expect(await refusalOf(forged)).toMatchObject(unauthenticated);
  });
});
