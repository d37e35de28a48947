import { createClient, type Client } from 'graphql-ws';
import { WebSocket } from 'ws';
import type { ExpectedAnswer } from './answer.js';
import { BenchError } from './errors.js';
import type { Endpoint } from './load.js';

const connectionsAtOnce = 100;

/** Subscribers to one subscription, each a graphql-ws client with a socket of its own. */
export class Audience {
  readonly #clients: Client[] = [];
  #expected: ExpectedAnswer | undefined;
  #reached = new Set<Client>();
  #failure: BenchError | undefined;
  /** When the latest subscriber got the current event. */
  lastArrival = 0;

  constructor(
    private readonly endpoint: Endpoint,
    private readonly query: string,
  ) {}

  /** How many lack the current event. Throws once any had an error or a wrong answer. */
  get waiting(): number {
    if (this.#failure) throw this.#failure;
    return this.#clients.length - this.#reached.size;
  }

  async growTo(size: number): Promise<void> {
    while (this.#clients.length < size) {
      const length = Math.min(connectionsAtOnce, size - this.#clients.length);
      await Promise.all(Array.from({ length }, () => this.#add()));
      if (this.#failure) throw this.#failure;
    }
  }

  /** Makes `answer` the current event. */
  expect(answer: ExpectedAnswer): void {
    this.#expected = answer;
    this.#reached = new Set();
  }

  leave(): void {
    for (const client of this.#clients) client.terminate();
  }

  #add(): Promise<void> {
    return new Promise((settle) => {
      const client = createClient({
        url: `${this.endpoint.origin.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        retryAttempts: 0,
        on: { connected: () => settle() },
      });
      const fail = (reason: string) => {
        this.#failure ??= new BenchError(`A subscription to ${this.endpoint.title} ${reason}`);
        settle();
      };
      this.#clients.push(client);
      client.subscribe(
        { query: this.query },
        {
          next: (result) => this.#receive(client, Buffer.from(JSON.stringify(result))),
          error: (error) => fail(`failed: ${describe(error)}`),
          complete: () => fail('ended early.'),
        },
      );
    });
  }

  #receive(client: Client, answer: Buffer): void {
    if (this.#expected?.matches(answer) === false) {
      this.#failure ??= this.#expected.mismatch(this.endpoint.title, answer);
    }
    this.#reached.add(client);
    this.lastArrival = performance.now();
  }
}

/** graphql-ws reports GraphQL errors, socket errors and close events alike. */
function describe(error: unknown): string {
  if (typeof error !== 'object' || error === null) return String(error);
  if ('message' in error) return String(error.message);
  if ('code' in error && 'reason' in error) return `closed with ${error.code} ${error.reason}`;
  return JSON.stringify(error);
}
