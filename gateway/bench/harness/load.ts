import { Client, type Dispatcher } from 'undici';
import { BenchError } from './errors.js';
import type { Exchange, Traffic } from './traffic.js';

export interface Endpoint {
  title: string;
  origin: string;
}

const headers = ['content-type', 'application/json', 'accept', 'application/json'];

class BodyCollector implements Dispatcher.DispatchHandler {
  readonly #chunks: Buffer[] = [];

  constructor(
    private readonly resolve: (body: Buffer) => void,
    readonly onError: (error: Error) => void,
  ) {}

  onConnect(): void {
    this.#chunks.length = 0;
  }

  onHeaders(): boolean {
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.#chunks.push(chunk);
    return true;
  }

  onComplete(): void {
    this.resolve(Buffer.concat(this.#chunks));
  }
}

/** By undici's cheapest way, which parses no header: the load must outrun the gateway. */
export function post(client: Client, body: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const collector = new BodyCollector(resolve, reject);
    client.dispatch({ path: '/graphql', method: 'POST', headers, body }, collector);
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
