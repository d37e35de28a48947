import type { GraphQLFormattedError } from 'graphql';
import { isObject } from '../../core/json.js';
import { valueAt } from '../mapping/mapped-service.js';
import { copyData } from '../reply.js';
import type { SubgraphReply } from '../subgraph.js';
import { identity, type Batch } from './batches.js';
import { keyAlias } from './lookup-request.js';

interface Matched {
  readonly batch: Batch;
  readonly isList: boolean;
  readonly results: readonly unknown[];
  /** For each of the batch's members, its index in `results`, or -1. */
  readonly found: readonly number[];
}

/** Turns a lookup's reply into that of `_entities`. Undefined where it has the wrong shape. */
export function entitiesReply(
  { data, errors = [] }: SubgraphReply,
  batches: readonly Batch[],
  prefix: string,
): SubgraphReply | undefined {
  // A non-null lookup that failed for one object has taken all the others with it.
  if (!data) return { errors: errors.map(withoutPath) };
  const entities: unknown[] = [];
  const byAlias = new Map<unknown, Matched>();
  for (const [index, batch] of batches.entries()) {
    const matched = match(batch, data[`${prefix}${index}`], prefix);
    if (!matched) return undefined;
    byAlias.set(`${prefix}${index}`, matched);
    batch.members.forEach(({ position }, member) => {
      entities[position] = withoutKeys(matched.results[matched.found[member] ?? -1], batch, prefix);
    });
  }
  const located = errors.flatMap((error) => {
    const matched = byAlias.get(error.path?.[0]);
    return matched ? relocate(error, matched) : withoutPath(error);
  });
  return { data: { _entities: entities }, errors: located.length > 0 ? located : undefined };
}

function match(batch: Batch, value: unknown, prefix: string): Matched | undefined {
  const { lookup, members } = batch;
  const isList = lookup?.returnsList ?? true;
  const results: unknown = value === null ? [] : isList ? value : [value];
  if (!Array.isArray(results) || !results.every((item) => item === null || isObject(item))) {
    return undefined;
  }
  if (!lookup) return { batch, isList, results, found: members.map((_, index) => index) };
  if (!isList) {
    // A field such as `node` may find an object of another type, which has no key selected.
    const index = valueAt(value, [keyAlias(prefix, 0)]) === undefined ? -1 : 0;
    return { batch, isList, results, found: members.map(() => index) };
  }
  const paths = lookup.arguments.map(({ keyPath }) => keyPath);
  const aliased = paths.map((path, index) => path.with(0, keyAlias(prefix, index)));
  const keyOf = (object: unknown, from: typeof paths) =>
    identity(from.map((path) => valueAt(object, path)));
  const indexes = new Map(results.map((result, index) => [keyOf(result, aliased), index]));
  const found = members.map(
    ({ representation }) => indexes.get(keyOf(representation, paths)) ?? -1,
  );
  return { batch, isList, results, found };
}

/** A copy, since two representations may lead to one result. */
function withoutKeys(result: unknown, { lookup }: Batch, prefix: string): unknown {
  if (!isObject(result)) return null;
  const aliases = lookup?.arguments.map((_, index) => keyAlias(prefix, index)) ?? [];
  return copyData(
    Object.fromEntries(Object.entries(result).filter(([key]) => !aliases.includes(key))),
  );
}

/** A result that an error made null has lost its key; the error goes to all that were not found. */
function relocate(
  error: GraphQLFormattedError,
  { batch, isList, results, found }: Matched,
): GraphQLFormattedError[] {
  const [, ...path] = error.path ?? [];
  const index = isList ? path.shift() : 0;
  const isKnown = typeof index === 'number' && (!batch.lookup || isObject(results[index]));
  return batch.members
    .filter((_, member) => (isKnown ? found[member] === index : !results[found[member] ?? -1]))
    .map(({ position }) => ({ ...error, path: ['_entities', position, ...path] }));
}

function withoutPath({ message, extensions }: GraphQLFormattedError): GraphQLFormattedError {
  return extensions ? { message, extensions } : { message };
}
