import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { messageOf, SubgraphFailure } from '../core/errors.js';
import { getOwn, isObject, type JsonObject } from '../core/json.js';
import { Failure, isTreeObject } from './failure.js';
import type { PathSegment, PlacedProblem, Problem } from './failure.js';
import type { Provided } from './provided.js';

/** A subgraph's error keeps its message and its extensions, but for its stack. */
export function problemOf(error: GraphQLFormattedError, subgraph: string, dev: boolean): Problem {
  const own = Object.entries(isObject(error.extensions) ? error.extensions : {}).filter(
    ([key]) => dev || (key !== 'stacktrace' && key !== 'exception'),
  );
  const extensions = { code: 'DOWNSTREAM_SERVICE_ERROR', ...Object.fromEntries(own), subgraph };
  return { message: error.message, extensions };
}

/** What clients are told of a fetch that brought no reply. */
export function problemOfRejection(error: unknown, subgraph: string, dev: boolean): Problem {
  if (error instanceof GraphQLError) return problemOf(error, subgraph, dev);
  const { code, message, detail } =
    error instanceof SubgraphFailure
      ? error
      : new SubgraphFailure(
          'SUBGRAPH_UNAVAILABLE',
          `Subgraph "${subgraph}" is unavailable.`,
          messageOf(error),
        );
  return { message, extensions: dev ? { code, subgraph, detail } : { code, subgraph } };
}

/** An error's path, as far as it is well formed. */
export function pathOf(error: GraphQLFormattedError): PathSegment[] {
  const path: unknown[] = Array.isArray(error.path) ? error.path : [];
  const isSegment = (step: unknown): step is PathSegment =>
    typeof step === 'string' || Number.isInteger(step);
  return path.every(isSegment) ? path : [];
}

/**
 * Follows an error's path into an object of the reply, and puts a `Failure` in place of the null
 * that it leads to. Returns false where it leads to none.
 */
export function placeInReply(
  object: JsonObject,
  provided: Provided,
  { problem, below: path }: PlacedProblem,
): boolean {
  let holder: unknown = object;
  let lost: Provided | undefined = provided;
  for (const [index, step] of path.entries()) {
    let value: unknown;
    if (Array.isArray(holder) && typeof step === 'number' && step in holder) value = holder[step];
    else if (isTreeObject(holder) && typeof step === 'string' && lost?.has(step)) {
      value = getOwn(holder, step);
      lost = lost.get(step)?.children;
    } else return false;
    if (value == null || value instanceof Failure) {
      const earlier = value instanceof Failure ? value.problems : [];
      const placed = { problem, below: path.slice(index + 1) };
      // A subgraph can give one position any number of errors; each is a copy of this list.
      if (earlier.length < mostErrorsInOnePlace) {
        Reflect.set(holder, step, new Failure([...earlier, placed], lost));
      }
      return true;
    }
    holder = value;
  }
  return false;
}

const mostErrorsInOnePlace = 1000;
