import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { graphql, parse, type GraphQLSchema } from 'graphql';
import { useServer } from 'graphql-ws/use/ws';
import { LRUCache } from 'lru-cache';
import { WebSocketServer } from 'ws';
import type { Query, SubgraphDefinition } from './graph.js';

/** Shared by the subgraphs of one graph. */
export class FetchMeter {
  fetches = 0;
  /** How long to hold each reply, in milliseconds. */
  delay = 0;
  /** How long replies were really held in all: timers are not exact. */
  held = 0;
}

/** Listens on a free loopback port, and gives its number. */
export async function listen(server: Server): Promise<number> {
  // A gateway that joins for each subscriber opens thousands of connections at once.
  await once(server.listen({ host: '127.0.0.1', port: 0, backlog: 65_535 }), 'listening');
  const address = server.address();
  if (address === null || typeof address === 'string') throw new Error('Expected a TCP address.');
  return address.port;
}

/** Executes each distinct request once and then replays the bytes, so it outruns any gateway. */
export class SubgraphServer {
  // Idle connections stay open, so that no gateway meets a closing one between its rounds.
  readonly #http = createServer({ keepAliveTimeout: 0 });
  readonly #sockets = new WebSocketServer({ server: this.#http });
  readonly #replies = new LRUCache<string, Buffer>({
    maxSize: 64 * 2 ** 20,
    sizeCalculation: (reply, request) => reply.length + request.length,
  });
  #builtSchema: GraphQLSchema | undefined;

  constructor(
    readonly definition: SubgraphDefinition,
    private readonly rootValue: object,
    private readonly meter: FetchMeter,
  ) {
    useServer({ schema: () => this.#schema }, this.#sockets);
    this.#http.on('request', (request, response) => {
      const chunks: Buffer[] = [];
      request.on('data', (chunk: Buffer) => chunks.push(chunk));
      request.on('end', () => this.#answer(Buffer.concat(chunks), response));
    });
  }

  async start(): Promise<string> {
    return `http://127.0.0.1:${await listen(this.#http)}/graphql`;
  }

  close(): void {
    for (const socket of this.#sockets.clients) socket.terminate();
    this.#http.close().closeAllConnections();
  }

  get #schema(): GraphQLSchema {
    const { sdl, resolvers } = this.definition;
    return (this.#builtSchema ??= buildSubgraphSchema([{ typeDefs: parse(sdl), resolvers }]));
  }

  #answer(body: Buffer, response: ServerResponse): void {
    this.meter.fetches++;
    const key = body.toString('latin1');
    const known = this.#replies.get(key);
    if (known) return this.#reply(known, response);
    this.#execute(body).then(
      (reply) => {
        this.#replies.set(key, reply);
        this.#reply(reply, response);
      },
      (error: unknown) => response.writeHead(400).end(String(error)),
    );
  }

  async #execute(body: Buffer): Promise<Buffer> {
    const { query, variables }: Query = JSON.parse(body.toString());
    const result = await graphql({
      schema: this.#schema,
      source: query,
      variableValues: variables,
      rootValue: this.rootValue,
    });
    return Buffer.from(JSON.stringify(result));
  }

  #reply(reply: Buffer, response: ServerResponse): void {
    response.writeHead(200, { 'content-type': 'application/json', 'content-length': reply.length });
    if (this.meter.delay === 0) return void response.end(reply);
    const start = performance.now();
    setTimeout(() => {
      this.meter.held += performance.now() - start;
      response.end(reply);
    }, this.meter.delay);
  }
}
