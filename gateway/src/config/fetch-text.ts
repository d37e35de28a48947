import { messageOf, UserError } from '../core/errors.js';
import { decodeText, readTextFile } from './text-file.js';

/** A URL did not give what was asked of it. Unlike a mistake in a file, that may mend itself. */
export class FetchError extends UserError {}

export interface FetchOptions {
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent by POST. */
  readonly body?: string;
  readonly signal?: AbortSignal;
}

const timeoutSeconds = 10;
const maxBytes = 256 * 1024 * 1024;

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

/** For messages: a URL loses its password and its query string, which may hold a signature. */
export function displayName(location: string): string {
  const url = isUrl(location) ? URL.parse(location) : null;
  return url ? url.origin + url.pathname : location;
}

/** Reads a FILE|URL from the command line. `$WEFT_ADMIN_TOKEN` is sent from here alone. */
export async function readFileOrUrl(location: string, signal?: AbortSignal): Promise<string> {
  if (!isUrl(location)) return readTextFile(location);
  const isAdmin = URL.parse(location)?.pathname.includes('/admin/');
  const token = isAdmin ? process.env.WEFT_ADMIN_TOKEN?.trim() : undefined;
  if (token && /[^\x20-\x7e]/.test(token)) {
    throw new UserError('WEFT_ADMIN_TOKEN must be one line of ASCII text.');
  }
  const headers = token ? { authorization: `Bearer ${token}` } : undefined;
  const { status, text } = await fetchText(location, { headers, signal });
  if (status === 200) return text;
  const hint =
    isAdmin && [401, 403, 404].includes(status)
      ? ". Set WEFT_ADMIN_TOKEN to the gateway's admin.token."
      : '';
  throw new FetchError(`Cannot read ${displayName(location)}: HTTP ${status}${hint}`);
}

/** Follows no redirect, so that credentials reach only the host they were meant for. */
export async function fetchText(
  location: string,
  { headers, body, signal }: FetchOptions,
): Promise<{ status: number; text: string }> {
  const url = URL.parse(location);
  if (!url) throw new UserError(`${location} is not a valid URL.`);
  const name = displayName(location);
  const controller = new AbortController();
  const abort = () => controller.abort(new Error(`no answer within ${timeoutSeconds}s`));
  const timer = setTimeout(abort, timeoutSeconds * 1000);
  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    const response = await fetch(url.origin + url.pathname + url.search, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...basicAuthorization(url), ...headers },
      body,
      redirect: 'manual',
      signal: controller.signal,
    });
    const bytes = await boundedBody(response);
    if (response.status >= 300 && response.status < 400) {
      throw new Error(`HTTP ${response.status}, a redirect, which Weft does not follow`);
    }
    return { status: response.status, text: decodeText(bytes, name) };
  } catch (error) {
    throw new FetchError(`Cannot read ${name}: ${rootCause(error)}`);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`));
  return { authorization: `Basic ${credentials.toString('base64')}` };
}

async function boundedBody(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw new Error(`the reply is over ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** `fetch` says only "fetch failed", and a host with several addresses fails once for each. */
function rootCause(error: unknown): string {
  if (error instanceof AggregateError) return rootCause(error.errors[0]);
  return error instanceof Error && error.cause ? rootCause(error.cause) : messageOf(error);
}
