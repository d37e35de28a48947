import { createTransport } from '@graphiql/toolkit';
import type { Transport, TransportRequest, TransportResponse } from '@graphiql/toolkit';
import { getOperationAST, GraphQLError, parse, visit, type ExecutionResult } from 'graphql';
import { createClient, NetworkError } from 'graphql-sse';
import { messageOf } from '../../src/core/errors.js';
import type { JsonObject } from '../../src/core/json.js';
import type { RunReply, Trace } from '../../src/server/console/api.js';
import { request } from '../request.js';

/** What a run reads at the moment it starts, and whom it tells. */
export interface Session {
  readonly bearerToken: string;
  /** Present where the page may time a run's fetches. */
  readonly adminToken: string | undefined;
  onResult(result: unknown): void;
  onTimed(sent: TransportRequest, trace: Trace | undefined): void;
}

const url = new URL('graphql', location.href).href;
const http = createTransport({ url, supportedMethods: ['POST'] });
const accept =
  'multipart/mixed;deferSpec=20220824, application/graphql-response+json, application/json';

export function consoleTransport(session: () => Session): Transport {
  async function* send(given: TransportRequest): AsyncIterable<TransportResponse> {
    const { bearerToken, adminToken, onResult } = session();
    const sent = { ...given, headers: headersOf(bearerToken, given.headers) };
    const delivery = deliveryOf(sent);
    if (delivery === 'events') return yield* events(sent);
    const timed = delivery === 'whole' && adminToken !== undefined;
    const replies = await (timed
      ? timedRun(sent, session())
      : http.send({ ...sent, headers: { accept, ...sent.headers } }));
    for await (const reply of Symbol.asyncIterator in replies ? replies : [replies]) {
      onResult(reply.body);
      yield reply;
    }
  }
  return {
    url,
    method: 'POST',
    supportedMethods: ['POST'],
    send: (given) => explained(send(given)),
  };
}

/** GraphiQL would show a failure as its stack. */
async function* explained(
  replies: AsyncIterable<TransportResponse>,
): AsyncIterable<TransportResponse> {
  const start = performance.now();
  try {
    yield* replies;
  } catch (error) {
    // `fetch` reports a lost connection as a TypeError.
    const isAway = error instanceof TypeError || error instanceof NetworkError;
    const message = isAway ? 'The gateway is not answering.' : messageOf(error);
    yield responseOf({ errors: [new GraphQLError(message)] }, start);
  }
}

/** The Headers editor has the last word. */
export function headersOf(bearerToken: string, edited: object = {}): Record<string, string> {
  const token = bearerToken.trim().replace(/^bearer +/i, '');
  const own = Object.entries(edited).map(([name, value]) => [name.toLowerCase(), String(value)]);
  return {
    'apollographql-client-name': 'weft-console',
    ...(token && { authorization: `Bearer ${token}` }),
    ...Object.fromEntries(own),
  };
}

function deliveryOf({ query, operationName }: TransportRequest): 'whole' | 'parts' | 'events' {
  try {
    const document = parse(query);
    const operation = getOperationAST(document, operationName);
    const isLive = operation?.directives?.some(({ name }) => name.value === 'live');
    if (isLive || operation?.operation === 'subscription') return 'events';
    let defers = false;
    visit(document, { Directive: ({ name }) => void (defers ||= name.value === 'defer') });
    return defers ? 'parts' : 'whole';
  } catch {
    // The gateway says what is wrong with it.
    return 'whole';
  }
}

async function timedRun(sent: TransportRequest, session: Session): Promise<TransportResponse> {
  const { signal, headers, ...params } = sent;
  const body = { ...params, extensions: { headers } };
  const start = performance.now();
  const { status, result, trace } = await request<
    Omit<RunReply, 'result'> & { result: ExecutionResult }
  >('admin/console/run', { token: session.adminToken, body, signal });
  session.onTimed(sent, trace);
  return { ...responseOf(result, start), status };
}

/** Over SSE, which unlike a browser's WebSocket carries every header. */
async function* events({
  headers,
  signal,
  ...params
}: TransportRequest): AsyncIterable<TransportResponse> {
  const client = createClient({ url, headers, retryAttempts: 0 });
  signal?.addEventListener('abort', () => client.dispose());
  const start = performance.now();
  try {
    const operation = { ...params, operationName: params.operationName ?? undefined };
    for await (const event of client.iterate<JsonObject, JsonObject>(operation))
      yield responseOf(event, start);
  } catch (error) {
    if (!(error instanceof NetworkError && error.response instanceof Response)) throw error;
    yield { ...responseOf(await error.response.json(), start), status: error.response.status };
  } finally {
    client.dispose();
  }
}

function responseOf(body: ExecutionResult, start: number): TransportResponse {
  return {
    ok: !body.errors?.length,
    body,
    timing: { totalMs: performance.now() - start },
    size: { response: new Blob([JSON.stringify(body)]).size },
  };
}
