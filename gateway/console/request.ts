import { useEffect, useState } from 'react';

/** The gateway answered, but not with 200. */
export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Paths are relative, so that the page also works where a proxy serves it under a prefix. */
export async function request<Reply>(
  path: string,
  { token, body, signal }: { token?: string; body?: unknown; signal?: AbortSignal },
): Promise<Reply> {
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  if (body !== undefined) headers.set('content-type', 'application/json');
  const method = body === undefined ? 'GET' : 'POST';
  const response = await fetch(path, { method, headers, body: JSON.stringify(body), signal });
  if (!response.ok) throw new Refused(response.status, await response.text());
  return response.json();
}

export type Load<Value> = (signal: AbortSignal) => Promise<Value>;

export interface Loaded<Value> {
  /** The last value that came, also while later attempts fail. */
  readonly value?: Value;
  readonly error?: Error;
}

const retryMs = 2000;

/**
 * Calls `load` whenever it changes, again after a failure, and every `everyMs` if that is given.
 * `delayMs` lets typing settle first.
 */
export function useLoaded<Value>(
  load: Load<Value> | undefined,
  { everyMs, delayMs = 0 }: { everyMs?: number; delayMs?: number } = {},
): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  useEffect(() => {
    if (!load) return setLoaded({});
    const stop = new AbortController();
    const attempt = async (): Promise<void> => {
      const outcome: Loaded<Value> = await load(stop.signal).then(
        (value) => ({ value, error: undefined }),
        (error: Error) => ({ error }),
      );
      if (stop.signal.aborted) return;
      setLoaded((before) => ({ ...before, ...outcome }));
      const wait = outcome.error ? retryMs : everyMs;
      if (wait !== undefined) timer = setTimeout(attempt, wait);
    };
    let timer = setTimeout(attempt, delayMs);
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [load, everyMs, delayMs]);
  return loaded;
}
