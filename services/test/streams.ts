// Subscribers, over WebSocket, for the length of one test.
import { createClient } from 'graphql-ws';
import { expect, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import { Changes } from '../kit/src/events/changes.js';

/** The array that gathers each result, and the error that ends the stream. */
export function openStream({ url }, query, connectionParams?) {
  const client = createClient({
    url: url.replace('http', 'ws'),
    webSocketImpl: WebSocket,
    connectionParams,
    retryAttempts: 0,
  });
  const results = [];
  const end = client.subscribe(
    { query },
    {
      next: (result) => results.push(result.errors ? result : result.data),
      error: (error) =>
        results.push(Array.isArray(error) ? { errors: error } : { closed: error.code }),
      complete: () => {},
    },
  );
  onTestFinished(async () => {
    end();
    await client.dispose();
  });
  return results;
}

/** Resolves once a replica in this process has taken the subscription, which the protocol does not tell. */
export async function subscribe(endpoint, query, headers?) {
  const taken = vi.spyOn(Changes.prototype, 'ids');
  try {
    const results = openStream(endpoint, query, headers);
    await expect.poll(() => taken.mock.calls).not.toEqual([]);
    return results;
  } finally {
    taken.mockRestore();
  }
}
