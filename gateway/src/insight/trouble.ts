import { messageOf } from '../core/errors.js';
import type { Log } from '../core/log.js';

/** Logs when a job that runs again and again begins to fail, and when it works again. */
export class Trouble {
  #failing = false;

  constructor(
    private readonly log: Log,
    private readonly messages: { readonly began: string; readonly ended: string },
  ) {}

  /** Resolves to whether the job succeeded. */
  async attempt(job: () => Promise<void>): Promise<boolean> {
    try {
      await job();
      this.succeeded();
      return true;
    } catch (error) {
      this.failed(error);
      return false;
    }
  }

  succeeded(): void {
    if (this.#failing) this.log.info({}, this.messages.ended);
    this.#failing = false;
  }

  failed(error: unknown): void {
    if (!this.#failing) this.log.warn({ reason: messageOf(error) }, this.messages.began);
    this.#failing = true;
  }
}
