const none: readonly string[] = [];

/**
 * Decides which `@override(label: "percent(n)")` apply to a request. One draw decides them all, so
 * each still gets its share, and an operation has one plan per label rather than one per subset.
 */
export class Rollout {
  /** Widest first. */
  readonly #stages: readonly { label: string; percent: number }[];

  constructor(labels: readonly string[]) {
    this.#stages = labels
      .map((label) => ({ label, percent: Number(/^percent\(([\d.]+)\)$/.exec(label)?.[1]) }))
      .filter(({ percent }) => percent > 0)
      .sort((a, b) => b.percent - a.percent);
  }

  /** Two draws of the same length are the same. */
  draw(): readonly string[] {
    if (this.#stages.length === 0) return none;
    const roll = Math.random() * 100;
    return this.#stages.filter(({ percent }) => roll < percent).map(({ label }) => label);
  }
}
