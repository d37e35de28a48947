import type { Tally } from './counters.js';
import type { FromHub, ToHub } from './worker-messages.js';

let current: WorkerLink | undefined;

/** Undefined unless this process is one of a gateway's workers. */
export function currentWorker(): WorkerLink | undefined {
  return current;
}

export function becomeWorker(link: WorkerLink): void {
  current = link;
}

/** A worker's end of its channel to the `WorkerHub`. A worker does not outlive its hub. */
export class WorkerLink {
  onEvent: ((channel: string, text: string) => void) | undefined;
  onQuestion: ((topic: string, question: string) => Promise<string | undefined>) | undefined;
  readonly #waiting = new Map<number, (reply: FromHub) => void>();
  #lastId = 0;

  constructor(
    readonly gatewayId: string,
    private readonly send: (message: ToHub) => void,
  ) {}

  publish(channel: string, text: string): void {
    this.send({ type: 'event', channel, text });
  }

  /** The other workers' answers. */
  async ask(topic: string, question: string): Promise<string[]> {
    const reply = await this.#call({ type: 'question', id: ++this.#lastId, topic, question });
    return reply.type === 'answers' ? reply.answers : [];
  }

  async count(key: string, window: number): Promise<Tally | undefined> {
    const reply = await this.#call({ type: 'count', id: ++this.#lastId, key, window });
    return reply.type === 'tally' ? reply.tally : undefined;
  }

  receive(message: FromHub): void {
    if (message.type === 'event') this.onEvent?.(message.channel, message.text);
    else if (message.type === 'question') void this.#answer(message);
    else {
      this.#waiting.get(message.id)?.(message);
      this.#waiting.delete(message.id);
    }
  }

  async #answer({ id, topic, question }: FromHub & { type: 'question' }): Promise<void> {
    const answer = await this.onQuestion?.(topic, question).catch(() => undefined);
    this.send({ type: 'answer', id, answer });
  }

  #call(message: ToHub & { id: number }): Promise<FromHub> {
    return new Promise((resolve) => {
      this.#waiting.set(message.id, resolve);
      this.send(message);
    });
  }
}
