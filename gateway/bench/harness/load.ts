import { Client } from 'undici';
import { BenchError } from './errors.js';
import type { Exchange, Traffic } from './traffic.js';

export interface Endpoint {
  title: string;
  origin: string;
}

const headers = ['content-type', 'application/json', 'accept', 'application/json'];

/** By `dispatch`, the cheapest way: load and subgraphs together must outrun the gateway. */
export function post(client: Client, body: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    client.dispatch(
      { path: '/graphql', method: 'POST', headers, body },
      {
        onRequestStart: () => undefined,
        onResponseStart: () => undefined,
        onResponseData: (_controller, chunk) => void chunks.push(chunk),
        onResponseEnd: () => resolve(Buffer.concat(chunks)),
        onResponseError: (_controller, error) => reject(error),
      },
    );
  });
}

async function timedExchange(endpoint: Endpoint, client: Client, exchange: Exchange) {
  const start = performance.now();
  const answer = await post(client, exchange.body).catch((error: unknown) => {
    throw new BenchError(`A request to ${endpoint.title} failed: ${String(error)}`);
  });
  const latency = performance.now() - start;
  if (!exchange.expected.matches(answer)) throw exchange.expected.mismatch(endpoint.title, answer);
  return latency;
}

/**
 * Keeps one request under way on each connection for as long as `goOn` says, and gives each one's
 * latency in milliseconds. Rejects at the first failed request or wrong answer.
 */
export async function sendLoad(
  endpoint: Endpoint,
  traffic: Traffic,
  goOn: (turn: number) => boolean,
): Promise<number[]> {
  const latencies: number[] = [];
  const connections = traffic.connections.map((next) => ({
    next,
    client: new Client(endpoint.origin, { headersTimeout: 120_000 }),
  }));
  try {
    await Promise.all(
      connections.map(async ({ next, client }) => {
        for (let turn = 0; goOn(turn); turn++) {
          latencies.push(await timedExchange(endpoint, client, next(turn)));
        }
      }),
    );
    return latencies;
  } finally {
    await Promise.all(connections.map(({ client }) => client.destroy()));
  }
}

/** Goes on for `seconds` from now, and for one turn at least. */
export function forSeconds(seconds: number): (turn: number) => boolean {
  const end = performance.now() + seconds * 1000;
  return (turn) => turn === 0 || performance.now() < end;
}
