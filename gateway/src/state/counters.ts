import { LRUCache } from 'lru-cache';

export interface Tally {
  /** In the current window, this one included. */
  readonly count: number;
  /** Milliseconds until the window ends. */
  readonly resetsIn: number;
}

/** Counts in fixed windows, each opened by its key's first count. Idle keys make way for new ones. */
export class Counters {
  readonly #windows = new LRUCache<string, { count: number; endsAt: number }>({ max: 100_000 });

  count(key: string, window: number): Tally {
    const now = performance.now();
    let current = this.#windows.get(key);
    if (!current || current.endsAt <= now) {
      current = { count: 0, endsAt: now + window };
      this.#windows.set(key, current);
    }
    return { count: ++current.count, resetsIn: current.endsAt - now };
  }
}
