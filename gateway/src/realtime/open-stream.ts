import type { GraphQLFormattedError } from 'graphql';
import { RequestError } from '../core/errors.js';
import { resultOf } from '../execute/result.js';
import { runPlan } from '../execute/run.js';
import { prepare, type ClientRequest, type PreparedRequest } from '../request/pipeline.js';
import { asRefusal } from '../request/refuse.js';
import type { Runtime } from '../request/runtime.js';
import { shareKey, type Follower } from './feed.js';
import type { Feeds } from './feeds.js';
import type { Sink } from './sink.js';

export interface StreamHost {
  readonly runtime: Runtime;
  readonly feeds: Feeds;
  readonly open: Set<OpenStream>;
}

const longestTimer = 2 ** 31 - 1;
const expired = { message: 'The token has expired.', extensions: { code: 'UNAUTHENTICATED' } };

/** One client's subscription or live query, from its set-up to its end. */
export class OpenStream implements Follower {
  key = '';
  #expiry: NodeJS.Timeout | undefined;
  #refreshing = false;

  constructor(
    private readonly host: StreamHost,
    private readonly client: ClientRequest,
    public request: PreparedRequest,
    private readonly sink: Sink,
  ) {}

  start(): void {
    this.host.open.add(this);
    this.#count(1);
    this.client.context.cancellation.onCancel(() => this.#stop());
    this.#watchExpiry();
    if (!this.host.open.has(this)) return;
    this.sink.open();
    this.#follow();
    void this.refresh();
  }

  send(result: Buffer): void {
    this.sink.next(result);
  }

  end(errors?: readonly GraphQLFormattedError[]): void {
    if (this.#stop()) this.sink.end(errors);
  }

  goAway(): void {
    if (this.#stop()) this.sink.goAway();
  }

  /** Moves to the newest supergraph, past the same guards, or ends with what they say. */
  async refresh(): Promise<void> {
    const { runtime, open } = this.host;
    if (this.#refreshing) return;
    this.#refreshing = true;
    try {
      while (open.has(this) && runtime.graph && runtime.graph !== this.request.graph) {
        const next = await prepare(runtime, uncounted(this.client), this.request.text);
        await checkHasSource(next);
        if (!open.has(this)) return next.graph.release();
        const previous = this.request;
        this.request = next;
        this.#follow();
        previous.graph.release();
      }
    } catch (error) {
      this.end(asRefusal(runtime, error, this.client.context).errors);
    } finally {
      this.#refreshing = false;
    }
  }

  #follow(): void {
    this.key = shareKey(this.request);
    this.host.feeds.place(this);
  }

  #watchExpiry(): void {
    const left = (this.client.context.caller?.expiresAt ?? Infinity) - Date.now();
    if (left <= 0) this.end([expired]);
    else if (left !== Infinity && this.host.open.has(this)) {
      this.#expiry = setTimeout(() => this.#watchExpiry(), Math.min(left, longestTimer));
    }
  }

  /** False where the stream had stopped before. */
  #stop(): boolean {
    if (!this.host.open.delete(this)) return false;
    clearTimeout(this.#expiry);
    this.host.feeds.remove(this);
    this.request.graph.release();
    this.#count(-1);
    return true;
  }

  #count(change: 1 | -1): void {
    this.host.runtime.parts.insight.streamCount(
      this.request.isLive ? 'live' : 'subscription',
      change,
    );
  }
}

/** Refuses, and releases, a subscription whose one field is denied or has no subgraph. */
export async function checkHasSource(request: PreparedRequest): Promise<void> {
  if (request.isLive || request.plan.steps.length > 0) return;
  request.graph.release();
  const { errors } = resultOf(await runPlan(request));
  const empty = {
    message: 'The subscription selects no field.',
    extensions: { code: 'BAD_REQUEST' },
  };
  throw new RequestError(errors ?? [empty], 'invalid');
}

/** Usage counted the request when it came. */
function uncounted(request: ClientRequest): ClientRequest {
  const { observation } = request;
  return {
    ...request,
    observation: {
      accepted: () => undefined,
      end: () => undefined,
      fetchStarted: (fetch) => observation.fetchStarted(fetch),
    },
  };
}
