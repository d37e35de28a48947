/** Says that a request's client has gone. An `AbortSignal` costs too much to make per request. */
export class Cancellation {
  cancelled = false;
  #listeners: (() => void)[] | undefined;

  /** Calls `listener` on cancellation; at once, if that is past. Listeners last as long as this. */
  onCancel(listener: () => void): void {
    if (this.cancelled) listener();
    else (this.#listeners ??= []).push(listener);
  }

  cancel(): void {
    if (this.cancelled) return;
    this.cancelled = true;
    for (const listener of this.#listeners ?? []) listener();
    this.#listeners = undefined;
  }
}
