import type { GraphQLFormattedError } from 'graphql';
import type { JsonObject } from '../core/json.js';
import type { KeySelection, PathStep, QueryPlan } from '../core/query-plan.js';
import { fieldsOf, type Selection } from '../core/selection.js';
import { Completion, type DeferredPart } from './complete.js';
import { Run, type RunInput } from './run.js';
import type { Shape } from './shape.js';

/** The primary part of a result, or one deferred fragment at one position. */
export interface DeliveredPart {
  /** Undefined for the primary part; else an entry of an earlier part's `pending`. */
  readonly part: DeferredPart | undefined;
  readonly data: JsonObject | null;
  readonly errors: readonly GraphQLFormattedError[];
  /** The deferred fragments within it, each of which a later part delivers. */
  readonly pending: readonly DeferredPart[];
}

/**
 * Runs a plan with `@defer`, and hands over each part as soon as the fetches that it needs are
 * merged. The first call of `deliver` begins with the primary part.
 */
export function runIncrementally(
  input: RunInput,
  deliver: (parts: readonly DeliveredPart[], hasNext: boolean) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const progress = (): void => {
      if (waiting.length === 0) return;
      const ready: DeliveredPart[] = [];
      const unready: DeferredPart[] = [];
      // Parts that a delivered one holds are appended, so this loop reaches them too.
      for (const part of waiting) {
        const needed = neededFetches(input.plan.plan, part.shape);
        if (!needed.every((id) => run.hasFinished(id))) unready.push(part);
        else {
          const completion = new Completion(run);
          const data = completion.complete(part);
          const errors = [...completion.errors, ...run.tree.unplaced.splice(0)];
          const pending = completion.deferred;
          ready.push({ part: part === primary ? undefined : part, data, errors, pending });
          for (const inner of pending) waiting.push(inner);
        }
      }
      waiting = unready;
      if (ready.length > 0) deliver(ready, waiting.length > 0);
    };
    const done = (): void => {
      progress();
      resolve();
    };
    const run: Run = new Run(input, { progress, done, crashed: reject });
    const primary = { label: undefined, path: [], shape: input.plan.shape, object: run.tree.root };
    let waiting: DeferredPart[] = [primary];
    run.start();
    progress();
  });
}

const neededByShape = new WeakMap<Shape, readonly number[]>();
const suppliersByPlan = new WeakMap<QueryPlan, Map<string, Map<string, number>>>();

/** The fetches that supply some field of a part, its own deferred fragments aside. */
function neededFetches(plan: QueryPlan, shape: Shape): readonly number[] {
  let needed = neededByShape.get(shape);
  if (!needed) {
    const suppliers = suppliersByPlan.get(plan) ?? suppliersOf(plan);
    suppliersByPlan.set(plan, suppliers);
    const paths = keyPaths(shape.selections, shape.keyPath.join('.'));
    needed = [...new Set(paths.flatMap((path) => [...(suppliers.get(path)?.values() ?? [])]))];
    neededByShape.set(shape, needed);
  }
  return needed;
}

function keyPaths(selections: readonly Selection[], parent: string): string[] {
  return fieldsOf(selections, false).flatMap(({ key, selections }) => {
    const path = parent ? `${parent}.${key}` : key;
    return selections ? [path, `${path}.__typename`, ...keyPaths(selections, path)] : path;
  });
}

/**
 * For each path of keys, the first fetch that supplies it under each set of type conditions. Later
 * ones repeat it, as fetches do with keys; but a later `__typename` may be the more exact.
 */
function suppliersOf(plan: QueryPlan): Map<string, Map<string, number>> {
  const suppliers = new Map<string, Map<string, number>>();
  const conditionOf = ({ types }: PathStep): string => types?.join() ?? '';
  for (const { id, path, provides, entities } of plan.fetches) {
    const add = (
      selections: readonly KeySelection[],
      parent: string[],
      condition: string,
    ): void => {
      for (const selection of selections) {
        const keys = [...parent, selection.key];
        const refinesType = entities && selections === provides && selection.key === '__typename';
        const own = refinesType ? `#${id}` : `${condition}/${conditionOf(selection)}`;
        const known = suppliers.get(keys.join('.')) ?? new Map<string, number>();
        const covered = [...known.keys()].some((other) => other === own || /^\/*$/.test(other));
        if (refinesType || !covered) suppliers.set(keys.join('.'), known.set(own, id));
        add(selection.selections ?? [], keys, own);
      }
    };
    add(
      provides,
      path.map(({ key }) => key),
      path.map(conditionOf).join('/'),
    );
  }
  return suppliers;
}
