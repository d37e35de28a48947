import type { PreparedRequest } from '../request/pipeline.js';
import type { Runtime } from '../request/runtime.js';
import { SharedRuns, type Feed, type Follower } from './feed.js';

/** The least time from the start of one run to the next, however many writes there are. */
const shortestGap = 50;

interface Snapshot {
  readonly body: Buffer;
  readonly startedAt: number;
}

/** What each follower has, whichever feed it came from: a reload moves followers between feeds. */
const sent = new WeakMap<Follower, Snapshot>();
const nothing = Buffer.alloc(0);

/** One query, run again and again. Runs never overlap, so results come in order. */
export class LiveFeed implements Feed {
  readonly followers = new Set<Follower>();
  readonly #runs: SharedRuns;
  readonly #reads: ReadonlySet<string>;
  #latest: Snapshot | undefined;
  #startedAt = -Infinity;
  #writtenAt = -Infinity;
  #running = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly runtime: Runtime,
    request: PreparedRequest,
  ) {
    this.#runs = new SharedRuns(runtime);
    this.#reads = new Set(request.plan.plan.fetches.map(({ subgraph }) => subgraph));
    void this.#run(request);
  }

  joined(follower: Follower): void {
    // A run that began before the last write may be older than what this client has seen elsewhere.
    const last = sent.get(follower) ?? { body: nothing, startedAt: -Infinity };
    sent.set(follower, { ...last, startedAt: Math.max(last.startedAt, this.#writtenAt) });
    if (this.#latest) offer(follower, this.#latest);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#runs.cancel();
  }

  /** A mutation has written to these subgraphs. */
  wake(subgraphs: readonly string[]): void {
    if (!subgraphs.some((name) => this.#reads.has(name))) return;
    this.#writtenAt = performance.now();
    if (!this.#running) this.#schedule();
  }

  async #run(request: PreparedRequest): Promise<void> {
    this.#running = true;
    const startedAt = (this.#startedAt = performance.now());
    const body = await this.#runs.run(request);
    this.#running = false;
    const unchanged = this.#latest?.body.equals(body) ? this.#latest.body : undefined;
    const latest = (this.#latest = { body: unchanged ?? body, startedAt });
    for (const follower of this.followers) offer(follower, latest);
    if (this.followers.size > 0) this.#schedule();
  }

  #schedule(): void {
    const wait =
      this.#writtenAt >= this.#startedAt
        ? this.#startedAt + shortestGap - performance.now()
        : this.runtime.options.config.live.pollInterval;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => {
        const [follower] = this.followers;
        if (follower) void this.#run(follower.request);
      },
      Math.max(wait, 0),
    );
  }
}

function offer(follower: Follower, snapshot: Snapshot): void {
  const last = sent.get(follower);
  if (last && last.startedAt > snapshot.startedAt) return;
  sent.set(follower, snapshot);
  if (last?.body !== snapshot.body && !last?.body.equals(snapshot.body))
    follower.send(snapshot.body);
}
