import { emptyUsageReport, mergeUsageReports, withPeriods, type UsageReport } from './format.js';
import { OpenPeriod } from './period.js';
import type { UsageBatch } from './recorder.js';

const periodsPerWindow = 14;

/**
 * The usage of the last `windowMs`. Time counts as covered from the first request on, and until a
 * whole period passes without one: a gateway that gets no traffic learns nothing about clients.
 */
export class UsageWindow {
  /** Closed periods, and those of earlier runs and other replicas. */
  #others: UsageReport;
  #open: OpenPeriod | undefined;

  constructor(private readonly windowMs: number) {
    this.#others = emptyUsageReport(windowMs);
  }

  add(batch: UsageBatch): void {
    this.#advance();
    this.#open ??= new OpenPeriod(batch.since);
    this.#open.add(batch);
    this.#open.extendTo(Date.now());
  }

  absorb(reports: readonly UsageReport[]): void {
    this.#others = this.#recent([this.#others, ...reports]);
  }

  report(): UsageReport {
    this.#advance();
    const open = this.#open ? [this.#open.toReport(this.windowMs)] : [];
    return this.#recent([this.#others, ...open]);
  }

  #advance(): void {
    const now = Date.now();
    const length = this.windowMs / periodsPerWindow;
    while (this.#open && now > this.#open.from + length) {
      const closed = this.#open;
      this.#open = undefined;
      closed.extendTo(closed.from + length);
      this.absorb([closed.toReport(this.windowMs)]);
      if (closed.hasCalls) this.#open = new OpenPeriod(closed.to);
    }
    this.#open?.extendTo(now);
  }

  #recent(reports: readonly UsageReport[]): UsageReport {
    const merged = mergeUsageReports(reports);
    const recent = merged.periods.filter(({ to }) => Date.parse(to) > Date.now() - this.windowMs);
    return withPeriods({ ...merged, windowMs: this.windowMs, complete: true }, recent);
  }
}
