import { errors, type Dispatcher } from 'undici';
import type { RequestContext } from '../../core/context.js';
import { messageOf } from '../../core/errors.js';
import type { ReplyHeaders } from '../header-rules.js';
import { Call } from '../resilience/call.js';
import { decodeText, decompress, joinBriefly } from './body.js';
import type { Endpoint } from './endpoint.js';

export interface HttpRequest {
  readonly method: Dispatcher.HttpMethod;
  readonly path: string;
  readonly headers: string[];
  readonly body: string | undefined;
  readonly isQuery: boolean;
}

/** Servers hang up on a body above their limit, so a client can cause that at will. */
const largeBody = 65_536;

/** What a proxy says when the service behind it is away. */
export function isOutage(status: number): boolean {
  return status >= 502 && status <= 504;
}

/**
 * One HTTP request and its whole reply. It has undici's older handler methods, because the newer
 * ones are given every header as a string.
 */
export abstract class HttpCall<Result> extends Call<Result> implements Dispatcher.DispatchHandler {
  #abort: ((error?: Error) => void) | undefined;
  #wasSent = false;
  #status = 0;
  #headers: ReplyHeaders | undefined;
  #chunks: Buffer[] = [];
  #size = 0;

  constructor(
    protected readonly endpoint: Endpoint,
    private readonly request: HttpRequest,
    context: RequestContext,
  ) {
    super(endpoint.upstream, context, request.isQuery);
  }

  /** Undefined where the reply is not what the caller expects. It must not keep `body`. */
  protected abstract read(status: number, body: Buffer): Result | undefined;
  /** Names the request for the log, so without any value from the client. */
  protected abstract describe(): string;

  protected attempt(): void {
    // undici refuses such a header too, but its pool then never uses that connection again.
    if (this.request.headers.some(isUnsendable)) {
      this.fail(this.upstream.unavailable('A header has a character that HTTP does not allow.'));
    } else this.endpoint.pool.dispatch(this.request, this);
  }

  protected abandon(): void {
    this.#chunks = [];
    this.#abort?.();
  }

  /** Called just before the request is written. Throwing stops that, and keeps the connection. */
  onConnect(abort: (error?: Error) => void): void {
    if (this.settled) throw new errors.RequestAbortedError();
    if (this.#wasSent && !this.isQuery) throw new Error('the connection was lost');
    this.#wasSent = true;
    this.#abort = abort;
    this.#size = 0;
    if (this.#chunks.length > 0) this.#chunks = [];
  }

  onHeaders(status: number, raw: Buffer[]): boolean {
    this.#status = status;
    this.#headers = this.endpoint.replyHeaders.pick(raw);
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.#size += chunk.length;
    if (this.#size > this.upstream.maxReplyBytes) this.fail(this.upstream.tooLarge());
    else this.#chunks.push(chunk);
    return true;
  }

  onComplete(): void {
    const chunks = this.#chunks;
    this.#chunks = [];
    if (isOutage(this.#status) && this.retry()) return;
    const encoding = this.#headers?.get('content-encoding')?.join().toLowerCase();
    if (encoding && encoding !== 'identity' && this.#size > 0) {
      this.#decompress(Buffer.concat(chunks, this.#size), encoding);
    } else this.#finish(joinBriefly(chunks, this.#size));
  }

  onError(error: Error): void {
    if (this.settled) return;
    const detail = `${this.describe()}: ${reasonOf(error)}.`;
    if (isMalformed(error)) this.fail(this.upstream.badResponse(detail));
    else if (!this.retry()) this.#lost(detail);
  }

  #lost(detail: string): void {
    const failure = this.upstream.unavailable(detail);
    if (this.#wasSent && (this.request.body?.length ?? 0) > largeBody) this.fail(failure);
    else this.unreachable(failure);
  }

  #decompress(bytes: Buffer, encoding: string): void {
    const { upstream } = this;
    decompress(bytes, encoding, upstream.maxReplyBytes)
      .then((plain) => this.#finish(plain))
      .catch((error: unknown) => {
        const detail = `${this.describe()}: ${messageOf(error)}.`;
        this.fail(error instanceof RangeError ? upstream.tooLarge() : upstream.badResponse(detail));
      });
  }

  #finish(body: Buffer): void {
    if (this.settled) return;
    const status = this.#status;
    const isRedirect = status >= 300 && status < 400;
    const result = isRedirect ? undefined : this.read(status, body);
    if (result === undefined) return this.#refuse(status, decodeText(body));
    this.upstream.breaker.answered();
    this.upstream.headers.receive(this.#headers, this.context);
    this.succeed(result);
  }

  #refuse(status: number, body: string): void {
    const { upstream } = this;
    const detail = `${this.describe()}: ${complaintAbout(status)}.${upstream.excerpt(body)}`;
    if (isOutage(status)) return this.unreachable(upstream.unavailable(detail));
    upstream.breaker.answered();
    this.fail(status >= 400 ? upstream.refused(status, detail) : upstream.badResponse(detail));
  }
}

function complaintAbout(status: number): string {
  if (status < 300) return `status ${status}, but the body is not the JSON expected`;
  return status < 400 ? `status ${status}, and redirects are not followed` : `status ${status}`;
}

/** A WebSocket client's `connection_init` can put any text in a forwarded header. */
function isUnsendable(text: string): boolean {
  return /[^\t\x20-\x7e\x80-\xff]/.test(text);
}

function isMalformed(error: Error): boolean {
  return error instanceof errors.HTTPParserError || error instanceof errors.HeadersOverflowError;
}

/** A host with several addresses fails with an error for each, and no message of its own. */
export function reasonOf(error: unknown): string {
  return error instanceof AggregateError
    ? error.errors.map(messageOf).join('; ')
    : messageOf(error);
}
