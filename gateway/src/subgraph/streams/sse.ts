import { setTimeout as sleep } from 'node:timers/promises';
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { Client, errors, type Dispatcher } from 'undici';
import { decodeText } from '../http/body.js';
import type { Endpoint } from '../http/endpoint.js';
import { isOutage, reasonOf } from '../http/http-call.js';
import { parseJson, readReply } from '../reply.js';
import { denial } from './connection.js';
import type { Connection, ConnectionEvents, StreamRequest } from './connection.js';

/** graphql-sse sends a comment every 12 seconds. */
const longestPause = 30_000;

/** One subscription in graphql-sse's distinct-connections mode. */
export class SseConnection implements Connection {
  readonly #client: Client;
  #heardAt = 0;
  #comments = 0;

  constructor(
    private readonly request: StreamRequest,
    private readonly events: ConnectionEvents,
  ) {
    const { upstream, url } = request.endpoint;
    this.#client = new Client(url.origin, { headersTimeout: 0, bodyTimeout: 0 });
    this.#open().catch((error: unknown) => {
      const reason = reasonOf(error);
      if (error instanceof errors.InvalidArgumentError) events.failed(upstream.unavailable(reason));
      else events.lost(reason);
    });
  }

  /** SSE has no ping. A quiet stream is given up if its server answers no other request either. */
  async isAlive(milliseconds: number): Promise<boolean> {
    const askedAt = performance.now();
    const pause = askedAt - this.#heardAt;
    const sendsKeepAlives = this.#comments > 1;
    if (sendsKeepAlives && pause > longestPause) return false;
    const [answers] = await Promise.all([
      pause < milliseconds || probe(this.request.endpoint, milliseconds),
      sleep(milliseconds, undefined, { ref: false }),
    ]);
    return answers || this.#heardAt > askedAt;
  }

  close(): void {
    void this.#client.destroy();
  }

  async #open(): Promise<void> {
    const { endpoint, headers, body } = this.request;
    const response = await this.#client.request({
      method: 'POST',
      path: endpoint.url.pathname + endpoint.url.search,
      headers: { ...headers, 'content-type': 'application/json', accept: 'text/event-stream' },
      body,
    });
    const isStream = /^text\/event-stream/i.test(String(response.headers['content-type']));
    await (isStream && response.statusCode === 200 ? this.#follow(response) : this.#read(response));
  }

  async #follow({ body }: Dispatcher.ResponseData): Promise<void> {
    const { upstream } = this.request.endpoint;
    const decoder = new TextDecoder();
    const parser = createParser({
      maxBufferSize: upstream.maxReplyBytes,
      onEvent: (message) => this.#receive(message),
      onComment: () => this.#comments++,
      onError: ({ type }) => {
        if (type === 'max-buffer-size-exceeded') this.events.failed(upstream.tooLarge());
      },
    });
    this.events.opened();
    for await (const chunk of body) {
      this.#heardAt = performance.now();
      parser.feed(decoder.decode(chunk, { stream: true }));
    }
    this.events.lost('the stream ended without a "complete" event');
  }

  #receive({ event = 'next', data }: EventSourceMessage): void {
    const { upstream } = this.request.endpoint;
    if (Buffer.byteLength(data) > upstream.maxReplyBytes) this.events.failed(upstream.tooLarge());
    else if (event === 'complete') this.events.ended();
    else if (event === 'next') this.events.next(parseJson(data, this.request.exactNumbers));
  }

  /** A subgraph may refuse, or answer once, with an ordinary response. */
  async #read({ statusCode, body }: Dispatcher.ResponseData): Promise<void> {
    const { upstream } = this.request.endpoint;
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of body) {
      size += chunk.length;
      if (size > upstream.maxReplyBytes) return this.events.failed(upstream.tooLarge());
      chunks.push(chunk);
    }
    const json = parseJson(decodeText(Buffer.concat(chunks)), this.request.exactNumbers);
    const reply = isOutage(statusCode) ? undefined : readReply(json);
    const refusal = reply?.errors ?? denial(upstream.name, statusCode);
    if (reply?.data) {
      this.events.next(reply);
      this.events.ended();
    } else if (refusal) this.events.ended(refusal);
    else this.events.lost(`status ${statusCode}, and no event stream`);
  }
}

const probes = new WeakMap<
  Endpoint,
  { readonly until: number; readonly answer: Promise<boolean> }
>();

/** Whether the server answers at all. Its quiet streams share one request. */
function probe(endpoint: Endpoint, milliseconds: number): Promise<boolean> {
  const recent = probes.get(endpoint);
  if (recent && performance.now() < recent.until) return recent.answer;
  // Not on the pool, where it could wait behind slow fetches.
  const client = new Client(endpoint.url.origin);
  const signal = AbortSignal.timeout(Math.ceil(milliseconds));
  const answer = client
    .request({ method: 'OPTIONS', path: endpoint.url.pathname, signal })
    .then(({ statusCode, body }) => body.dump().then(() => !isOutage(statusCode)))
    .catch(() => false)
    .finally(() => client.destroy());
  probes.set(endpoint, { until: performance.now() + milliseconds, answer });
  return answer;
}
