import type { JsonObject } from '../core/json.js';
import type { EntityInput } from '../core/query-plan.js';
import { generate, read } from './generate.js';
import { compileRepresenter, type Representer } from './representation.js';

/** What turns the objects of one fetch into its representations. */
export interface Batcher {
  readonly represent: Representer;
  /** A value that equal representations share: the first input's, where that is a scalar. */
  hint(object: JsonObject): unknown;
  /** True where two objects hold the very same inputs. Others may still be equal as text. */
  alike(one: JsonObject, other: JsonObject): boolean;
}

export function compileBatcher(inputs: readonly EntityInput[]): Batcher {
  const keys = [...new Set(inputs.flatMap(({ fields }) => fields.map(({ key }) => key)))];
  const tests = ['__typename', ...keys].map((key) => `${read('a', key)} === ${read('b', key)}`);
  const source = `return {
    represent,
    hint(object) {
      const v = ${read('object', keys[0] ?? '__typename')};
      return typeof v === "object" ? undefined : v;
    },
    alike: (a, b) => ${tests.join(' && ')},
  };`;
  return generate(source, { represent: compileRepresenter(inputs) });
}

/** The distinct representations of a fetch, and which object of the tree each one answers for. */
export class Batch {
  readonly representations: string[] = [];
  readonly targets: JsonObject[] = [];
  /** For each target, its index in `representations`. */
  readonly positions: number[] = [];
  /** The first target with each hint. Hashing a key is far cheaper than hashing a new text. */
  readonly #byHint = new Map<unknown, number>();
  #byText: Map<string, number> | undefined;

  constructor(private readonly batcher: Batcher) {}

  /** Gives the object's representation, or why it has none and was left out. */
  add(object: JsonObject): ReturnType<Representer> {
    const { batcher, representations, targets } = this;
    const hint = batcher.hint(object);
    const first = this.#byHint.get(hint);
    const twin = first === undefined ? undefined : targets[first];
    let position = first === undefined ? undefined : this.positions[first];
    if (!twin || position === undefined || !batcher.alike(object, twin)) {
      const text = batcher.represent(object);
      if (typeof text !== 'string') return text;
      if (position === undefined) {
        position = representations.push(text) - 1;
        this.#byHint.set(hint, targets.length);
      } else if (representations[position] !== text) position = this.#positionOf(text);
    }
    targets.push(object);
    this.positions.push(position);
    return representations[position];
  }

  #positionOf(text: string): number {
    this.#byText ??= new Map();
    const position = this.#byText.get(text) ?? this.representations.push(text) - 1;
    this.#byText.set(text, position);
    return position;
  }
}
