import { headersFor, limitReadingTime, type Reply } from '../http/respond.js';
import { heartbeatInterval, mostUnreadBytes } from './flow.js';

export interface Framing {
  readonly contentType: string;
  readonly opening: string;
  /** Keeps proxies from closing a quiet stream, and shows up a connection that is dead. */
  readonly heartbeat: string | undefined;
}

/** An HTTP response that stays open. Its head goes out with the first write. */
export class ResponseStream {
  #timer: NodeJS.Timeout | undefined;
  /** When the client was last seen to have read everything. */
  #caughtUpAt = performance.now();

  constructor(
    private readonly reply: Reply,
    private readonly framing: Framing,
  ) {}

  open(): void {
    const { response, clientTimeout } = this.reply;
    if (response.headersSent || response.destroyed) return;
    const headers = headersFor(this.reply, this.framing.contentType);
    // nginx would otherwise hold the parts back.
    response.writeHead(200, { ...headers, 'x-accel-buffering': 'no' }).write(this.framing.opening);
    this.#timer = setInterval(() => this.#beat(), heartbeatInterval(clientTimeout));
    response.on('drain', () => (this.#caughtUpAt = performance.now()));
    response.on('close', () => clearInterval(this.#timer));
  }

  write(before: string, body: Buffer | string, after: string): void {
    const { response } = this.reply;
    this.open();
    if (response.writableEnded || response.destroyed) return;
    if (response.writableLength > mostUnreadBytes) return void response.destroy();
    response.write(Buffer.concat([before, body, after].map(asBytes)));
  }

  end(closing: string): void {
    this.open();
    clearInterval(this.#timer);
    if (this.reply.response.writableEnded) return;
    this.reply.response.end(closing);
    limitReadingTime(this.reply);
  }

  #beat(): void {
    const { response, clientTimeout } = this.reply;
    if (response.writableLength === 0) this.#caughtUpAt = performance.now();
    if (performance.now() - this.#caughtUpAt > clientTimeout) response.destroy();
    else if (this.framing.heartbeat) response.write(this.framing.heartbeat);
  }
}

function asBytes(part: Buffer | string): Buffer {
  return typeof part === 'string' ? Buffer.from(part) : part;
}
