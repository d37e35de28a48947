/** Runs tasks in the order given, a few at a time. */
export class Turns {
  readonly #waiting = new Set<() => void>();

  constructor(private free: number) {}

  async take<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
    try {
      return await task();
    } finally {
      this.#passOn();
    }
  }

  #passOn(): void {
    const [next] = this.#waiting;
    if (!next) this.free++;
    else {
      this.#waiting.delete(next);
      next();
    }
  }
}
