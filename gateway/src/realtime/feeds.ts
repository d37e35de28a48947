import type { Runtime } from '../request/runtime.js';
import type { Feed, Follower } from './feed.js';
import { LiveFeed } from './live-query.js';
import { SubscriptionFeed, upstreamKey } from './subscription.js';

/** Puts each follower in the feed that it can share, and closes a feed when its last one leaves. */
export class Feeds {
  readonly #feeds = new Map<string, Feed>();
  readonly #keys = new Map<Follower, string>();

  constructor(private readonly runtime: Runtime) {
    runtime.events.on('mutated', (subgraphs) => {
      for (const feed of this.#feeds.values()) if (feed instanceof LiveFeed) feed.wake(subgraphs);
    });
  }

  /** Call it again when the follower's request has changed. */
  place(follower: Follower): void {
    const { request } = follower;
    const source = request.isLive ? undefined : request.plan.steps[0];
    const key = source ? upstreamKey(request, source) : follower.key;
    if (this.#keys.get(follower) === key) return;
    this.remove(follower);
    const feed =
      this.#feeds.get(key) ??
      (source
        ? new SubscriptionFeed(this.runtime, request, source)
        : new LiveFeed(this.runtime, request));
    this.#feeds.set(key, feed);
    this.#keys.set(follower, key);
    feed.followers.add(follower);
    feed.joined(follower);
  }

  remove(follower: Follower): void {
    const key = this.#keys.get(follower) ?? '';
    const feed = this.#feeds.get(key);
    this.#keys.delete(follower);
    if (!feed?.followers.delete(follower) || feed.followers.size > 0) return;
    this.#feeds.delete(key);
    feed.close();
  }
}
