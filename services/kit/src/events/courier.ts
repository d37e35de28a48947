import type { Webhook } from 'standardwebhooks';
import type { Log } from '../context.js';
import type { Queryable } from '../database/database.js';
import { messageOf } from '../errors.js';
import { claim, recordFailure, recordSuccess, type Delivery } from './outbox.js';
import type { Receiver } from './receivers.js';

const timeoutSeconds = 10;
const batch = { count: 16, seconds: timeoutSeconds + 2 };
/** How soon retries, and what a dead replica left, are noticed. New events do not wait for it. */
const pollMilliseconds = 1000;

/** Delivers the outbox to one receiver. Each has its own, so a dead one holds up no other. */
export class Courier {
  private readonly attempts = new Set<AbortController>();
  private stopped = false;
  private running: Promise<void> | undefined;
  private endPause: (() => void) | undefined;
  private woken = false;

  constructor(
    readonly receiver: Receiver,
    private readonly db: Queryable,
    private readonly log: Log,
  ) {}

  start(): void {
    if (this.receiver.signer) this.running = this.run(this.receiver.signer);
  }

  wake(): void {
    this.woken = true;
    this.endPause?.();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    for (const attempt of this.attempts) attempt.abort(new Error('the sender was stopped'));
    this.wake();
    await this.running;
  }

  private async run(signer: Webhook): Promise<void> {
    while (!this.stopped) {
      this.woken = false;
      try {
        const deliveries = await claim(this.db, this.receiver.name, batch);
        const taken = await Promise.all(deliveries.map((each) => this.attempt(each, signer)));
        if (taken.includes(true)) continue;
      } catch (error) {
        this.log(`Could not use the outbox: ${messageOf(error)}`);
      }
      if (!this.woken) await this.pause();
    }
  }

  private pause(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, pollMilliseconds);
      this.endPause = () => resolve(clearTimeout(timer));
    });
  }

  private async attempt(delivery: Delivery, signer: Webhook): Promise<boolean> {
    const error = await this.send(delivery, signer).catch(messageOf);
    if (error === undefined) return recordSuccess(this.db, delivery).then(() => true);
    const retryIn = this.receiver.backOff(delivery.attempts);
    if (delivery.attempts === 1 || retryIn === null) {
      const next = retryIn === null ? 'Gave up; it stays in the outbox.' : 'Will try again.';
      this.log(`${this.receiver.url.origin} did not take ${delivery.eventId} (${error}). ${next}`);
    }
    return recordFailure(this.db, delivery, { error, retryIn }).then(() => false);
  }

  private async send({ eventId, body }: Delivery, signer: Webhook): Promise<undefined> {
    if (this.stopped) throw new Error('the sender was stopped');
    const now = new Date();
    const attempt = new AbortController();
    const timer = setTimeout(() => attempt.abort(new Error('timed out')), timeoutSeconds * 1000);
    this.attempts.add(attempt);
    try {
      const response = await fetch(this.receiver.url, {
        method: 'POST',
        headers: {
          'content-type': 'application/json',
          'webhook-id': eventId,
          'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
          'webhook-signature': signer.sign(eventId, now, body),
        },
        body,
        redirect: 'manual',
        signal: attempt.signal,
      });
      await response.body?.cancel();
      if (!response.ok) throw new Error(`status ${response.status}`);
    } finally {
      clearTimeout(timer);
      this.attempts.delete(attempt);
    }
  }
}
