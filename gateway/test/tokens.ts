// Tokens for tests, and the `auth` setting that accepts them.
import { SignJWT } from 'jose';

const secret = 'a secret that only these tests know';

export const auth = { jwt: { secret, issuer: 'tests', audience: 'weft' } };

/** The headers of a caller whose token has these claims. */
export async function bearer(claims = {}) {
  const exp = Math.floor(Date.now() / 1000) + 3600;
  const token = await new SignJWT({ iss: 'tests', aud: 'weft', sub: 'ada', exp, ...claims })
    .setProtectedHeader({ alg: 'HS256' })
    .sign(new TextEncoder().encode(secret));
  return { authorization: `Bearer ${token}` };
}
