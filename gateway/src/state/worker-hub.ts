import { Counters } from './counters.js';
import type { FromHub, ToHub } from './worker-messages.js';

/** How long a busy or frozen worker may hold up the others' answers. */
const answerTimeout = 5000;

interface Member {
  readonly send: (message: FromHub) => void;
  /** The questions that it has yet to answer. */
  readonly asked: Map<number, (answer: string | undefined) => void>;
}

export interface Membership {
  receive(message: ToHub): void;
  leave(): void;
}

/** Runs in the process that starts the workers: relays between them, and keeps their counts. */
export class WorkerHub {
  readonly #members = new Set<Member>();
  #counters: Counters | undefined;
  #lastId = 0;

  join(send: Member['send']): Membership {
    const member: Member = { send, asked: new Map() };
    this.#members.add(member);
    return {
      receive: (message) => this.#receive(member, message),
      leave: () => {
        this.#members.delete(member);
        for (const settle of member.asked.values()) settle(undefined);
      },
    };
  }

  #receive(from: Member, message: ToHub): void {
    switch (message.type) {
      case 'event':
        return this.#others(from).forEach((member) => member.send(message));
      case 'question':
        return void this.#gather(from, message);
      case 'answer':
        return from.asked.get(message.id)?.(message.answer);
      case 'count': {
        const tally = (this.#counters ??= new Counters()).count(message.key, message.window);
        return from.send({ type: 'tally', id: message.id, tally });
      }
    }
  }

  async #gather(from: Member, message: ToHub & { type: 'question' }): Promise<void> {
    const replies = await Promise.all(this.#others(from).map((other) => this.#ask(other, message)));
    const answers = replies.filter((answer) => answer !== undefined);
    from.send({ type: 'answers', id: message.id, answers });
  }

  #ask(member: Member, message: ToHub & { type: 'question' }): Promise<string | undefined> {
    const id = ++this.#lastId;
    return new Promise((resolve) => {
      const settle = (answer?: string): void => {
        clearTimeout(timer);
        member.asked.delete(id);
        resolve(answer);
      };
      const timer = setTimeout(settle, answerTimeout);
      member.asked.set(id, settle);
      member.send({ ...message, id });
    });
  }

  #others(member: Member): Member[] {
    return [...this.#members].filter((other) => other !== member);
  }
}
