import type { SubgraphSettings } from '../../config/schema.js';

/** Stops calls to a subgraph that cannot be reached. Times are `performance.now()`. */
export class Breaker {
  isOpen = false;
  #failures = 0;
  #nextTrialAt = 0;
  /** Counts the subgraph's answers, so that a call can tell whether any came while it waited. */
  answers = 0;

  constructor(
    private readonly settings: SubgraphSettings['breaker'],
    private readonly onChange: (open: boolean) => void,
  ) {}

  /** While open, admits one trial per cool-down. A trial that hangs does not hold up the next. */
  admits(now: number): boolean {
    if (!this.isOpen) return true;
    if (now < this.#nextTrialAt) return false;
    this.#nextTrialAt = now + this.settings.coolDown;
    return true;
  }

  /** Any whole reply from the subgraph itself shows that it is there, whatever it says. */
  answered(): void {
    this.answers++;
    this.#failures = 0;
    if (this.isOpen) this.#change(false);
  }

  /**
   * `answersBefore` is `answers` as the call was sent. If others were answered since, the fault is
   * that call's own, so one client's slow queries cannot shut out the rest.
   */
  failed(answersBefore: number, now: number): void {
    if (this.isOpen || answersBefore !== this.answers) return;
    if (++this.#failures < this.settings.failures) return;
    this.#nextTrialAt = now + this.settings.coolDown;
    this.#change(true);
  }

  #change(open: boolean): void {
    this.isOpen = open;
    this.onChange(open);
  }
}
