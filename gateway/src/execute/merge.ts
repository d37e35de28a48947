import { getOwn, type JsonObject } from '../core/json.js';
import { Failure, isTreeObject, type PlacedProblem } from './failure.js';
import { generate, literal, read } from './generate.js';
import { appliesTo, type Provided } from './provided.js';

export type Merger = (target: JsonObject, source: JsonObject) => void;

/**
 * Generates what copies a fetch's keys from an object of its reply to one of the working tree.
 * A key that was not asked for is left behind.
 */
export function compileMerger(provided: Provided, isInterface: (name: unknown) => boolean): Merger {
  const entries = [...provided];
  const lines = entries.map(([key], index) => {
    const merged =
      key === '__typename'
        ? 'mergeTypename(old, value)'
        : `old === undefined ? value : mergeValue(old, value, children[${index}])`;
    return `if ((value = ${read('source', key)}) !== undefined) {
      old = ${read('target', key)};
      target[${literal(key)}] = ${merged};
    }`;
  });
  return generate(`return (target, source) => { let old, value;\n${lines.join('\n')}\n};`, {
    children: entries.map(([, { children }]) => children),
    mergeValue,
    // An @interfaceObject subgraph gives the interface's name, which only a real type's replaces.
    mergeTypename: (old: unknown, value: unknown) =>
      old === value || (typeof old === 'string' && !(isInterface(old) && typeof value === 'string'))
        ? old
        : value,
  });
}

/** Two fetches supplied one key. The result does not depend on which came first. */
export function mergeValue(old: unknown, value: unknown, children: Provided | undefined): unknown {
  if (old === value || value == null) return old === undefined ? value : old;
  if (old == null) return value;
  if (value instanceof Failure) return absorb(old, value);
  if (old instanceof Failure) return absorb(value, old);
  if (!children) return old;
  if (Array.isArray(old) && Array.isArray(value)) {
    if (old.length !== value.length) return Failure.of(listsDiffer);
    return old.map((item, index) => mergeValue(item, value[index], children));
  }
  if (isTreeObject(old) && isTreeObject(value)) {
    for (const [key, child] of children) {
      const merged = mergeValue(getOwn(old, key), getOwn(value, key), child.children);
      if (merged !== undefined) old[key] = merged;
    }
  }
  return old;
}

const listsDiffer = {
  message: 'Two subgraphs returned lists of different lengths for this field.',
  extensions: { code: 'SUBGRAPH_BAD_RESPONSE' },
};

/** One fetch failed where another gave `value`: only what the first would have added is lost. */
function absorb(value: unknown, failure: Failure): unknown {
  const { problems, lost, collateral } = failure;
  if (value instanceof Failure) {
    const both = value.lost && lost ? new Map([...lost, ...value.lost]) : (value.lost ?? lost);
    const known = new Set(value.problems.map(identityOf));
    const all = [...value.problems, ...problems.filter((placed) => !known.has(identityOf(placed)))];
    return new Failure(all, both, value.collateral && collateral);
  }
  if (!lost || value == null) return value;
  if (Array.isArray(value)) {
    return value.map((item, index) => absorb(item, narrow(failure, index, lost)));
  }
  if (isTreeObject(value)) failKeys(value, failure);
  return value;
}

/** One error can arrive twice: for an object at several positions, or a field fetched twice. */
function identityOf({ problem, below }: PlacedProblem): string {
  return JSON.stringify([problem.message, problem.extensions?.subgraph, below]);
}

/** Marks each key that `failure` lost on an object that exists. */
export function failKeys(object: JsonObject, failure: Failure): void {
  for (const [key, provided] of failure.lost ?? []) {
    if (key === '__typename' || !appliesTo(provided, object)) continue;
    const lost = narrow(failure, key, provided.children);
    object[key] = mergeValue(getOwn(object, key), lost, provided.children);
  }
}

/** The part of a failure that falls on one member of the value. */
function narrow(failure: Failure, member: string | number, lost: Provided | undefined): Failure {
  const own = failure.problems
    .filter(({ below }) => below.length === 0 || below[0] === member)
    .map(({ problem, below }) => ({ problem, below: below.slice(1) }));
  if (own.length > 0) return new Failure(own, lost, failure.collateral);
  const cause = failure.problems.slice(0, 1).map(({ problem }) => ({ problem, below: [] }));
  return new Failure(cause, lost, true);
}
