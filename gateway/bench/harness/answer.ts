import { isDeepStrictEqual } from 'node:util';
import { BenchError } from './errors.js';

/** What a request must be answered with. */
export class ExpectedAnswer {
  /** The last bytes that passed, so that under load a check is one comparison. */
  #accepted: Buffer;

  constructor(readonly json: string) {
    this.#accepted = Buffer.from(json);
  }

  /** Spacing, escapes and the order of keys are the gateway's choice. */
  matches(answer: Buffer): boolean {
    if (answer.equals(this.#accepted)) return true;
    if (!isDeepStrictEqual(parseOrUndefined(answer), JSON.parse(this.json))) return false;
    this.#accepted = answer;
    return true;
  }

  /** Shows both texts from just before they part. */
  mismatch(gateway: string, answer: Buffer): BenchError {
    const text = answer.toString();
    let same = 0;
    while (same < text.length && text[same] === this.json[same]) same++;
    const excerpt = (whole: string) => whole.slice(Math.max(0, same - 60), same + 400);
    return new BenchError(
      `${gateway} gave a wrong answer, from character ${same}.\n` +
        `Expected: ${excerpt(this.json)}\nReceived: ${excerpt(text)}`,
    );
  }
}

function parseOrUndefined(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}
