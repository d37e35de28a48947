import type { GraphQLFormattedError } from 'graphql';
import { isObject, type JsonObject } from '../core/json.js';
import type { Provided } from './provided.js';

export type PathSegment = string | number;

/** An error without a path: where it belongs follows from where it stands in the working tree. */
export type Problem = Pick<GraphQLFormattedError, 'message' | 'extensions'>;

export interface PlacedProblem {
  readonly problem: Problem;
  /** Working keys and indexes from where it stands down to the field that had the error. */
  readonly below: readonly PathSegment[];
}

/**
 * Stands in the working tree in place of a value that an error cost. So the error is reported at
 * each position of the response that the value would have filled, in the client's own terms.
 */
export class Failure {
  constructor(
    readonly problems: readonly PlacedProblem[],
    /** What the lost value would have held. Another fetch may still supply the rest of it. */
    readonly lost: Provided | undefined,
    /** Lost only because a sibling's error nulled their object; unreported if that one is. */
    readonly collateral = false,
  ) {}

  static of(problem: Problem, lost?: Provided, collateral?: boolean): Failure {
    return new Failure([{ problem, below: [] }], lost, collateral);
  }
}

/** An object of the working tree, as opposed to a list, a scalar or a `Failure`. */
export function isTreeObject(value: unknown): value is JsonObject {
  return isObject(value) && !(value instanceof Failure);
}
