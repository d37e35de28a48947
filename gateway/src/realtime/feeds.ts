import type { Runtime } from '../request/runtime.js';
import type { Feed, Follower } from './feed.js';
import { LiveFeed } from './live-query.js';
import { SubscriptionFeed, upstreamKey } from './subscription.js';

/** Puts each follower in the feed that it can share, and closes a feed when its last one leaves. */
export class Feeds {
  readonly #feeds = new Map<string, Feed>();
  readonly #places = new Map<Follower, { readonly key: string; readonly feed: Feed }>();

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
    const current = this.#places.get(follower);
    if (current?.key === key) return current.feed.joined(follower);
    this.remove(follower);
    let feed = this.#feeds.get(key);
    if (!feed || feed.hasEnded) {
      feed = source
        ? new SubscriptionFeed(this.runtime, request, source)
        : new LiveFeed(this.runtime, request);
      this.#feeds.set(key, feed);
    }
    this.#places.set(follower, { key, feed });
    feed.followers.add(follower);
    feed.joined(follower);
  }

  remove(follower: Follower): void {
    const place = this.#places.get(follower);
    if (!place) return;
    const { key, feed } = place;
    this.#places.delete(follower);
    feed.followers.delete(follower);
    if (feed.followers.size > 0) return;
    if (this.#feeds.get(key) === feed) this.#feeds.delete(key);
    feed.close();
  }
}
