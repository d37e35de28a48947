import { stringifyJson } from '../core/json.js';
import { encodeResult } from '../execute/result.js';
import { execute, executeIncrementally } from '../request/pipeline.js';
import type { ClientRequest, PreparedRequest } from '../request/pipeline.js';
import { refuse } from '../request/refuse.js';
import type { Runtime } from '../request/runtime.js';
import { deferEncoder } from './defer-formats.js';
import { Feeds } from './feeds.js';
import { checkHasSource, OpenStream, type StreamHost } from './open-stream.js';
import type { Sink } from './sink.js';

/** Answers operations of every kind on the transports that can carry several results. */
export class Streams {
  readonly #host: StreamHost;
  #closed = false;

  constructor(private readonly runtime: Runtime) {
    this.#host = { runtime, feeds: new Feeds(runtime), open: new Set() };
    runtime.events.on('loaded', () => {
      for (const stream of this.#host.open) void stream.refresh();
    });
  }

  /** Resolves when the operation has ended or, for a subscription or a live query, is set up. */
  async serve(client: ClientRequest, request: PreparedRequest, sink: Sink): Promise<void> {
    try {
      const lasts = request.isLive || request.plan.operation.kind === 'subscription';
      if (lasts) await this.#open(client, request, sink);
      client.observation.end(lasts ? 0 : await this.#answer(request, sink));
    } catch (error) {
      sink.end(refuse(this.runtime, error, client).errors);
    }
  }

  close(): void {
    this.#closed = true;
    for (const stream of this.#host.open) stream.goAway();
  }

  async #open(client: ClientRequest, request: PreparedRequest, sink: Sink): Promise<void> {
    await checkHasSource(request);
    if (!this.#closed) return new OpenStream(this.#host, client, request, sink).start();
    request.graph.release();
    sink.goAway();
  }

  /** Returns the count of errors. */
  async #answer(request: PreparedRequest, sink: Sink): Promise<number> {
    if (request.plan.defers) return this.#answerInParts(request, sink);
    const { body, errorCount } = encodeResult(await execute(this.runtime, request));
    sink.next(body);
    sink.end();
    return errorCount;
  }

  async #answerInParts(request: PreparedRequest, sink: Sink): Promise<number> {
    const { insight } = this.runtime.parts;
    const encode = deferEncoder(sink.deferFormat);
    let errorCount = 0;
    insight.streamCount('defer', 1);
    await executeIncrementally(this.runtime, request, (parts, hasNext) => {
      for (const { errors } of parts) errorCount += errors.length;
      for (const payload of encode(parts, hasNext)) sink.next(stringifyJson(payload));
      if (!hasNext) sink.end();
    }).finally(() => insight.streamCount('defer', -1));
    return errorCount;
  }
}
