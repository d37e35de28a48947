import { refusal, type RequestError } from '../core/errors.js';

/** `challenge` is the `WWW-Authenticate` that every 401 must have. */
export function unauthenticated(
  message: string,
  challenge = 'Bearer error="invalid_token"',
): RequestError {
  return refusal('UNAUTHENTICATED', message, 401, { 'www-authenticate': challenge });
}
