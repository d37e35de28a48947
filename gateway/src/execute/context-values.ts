import { getOwn, stringifyJson, type JsonObject } from '../core/json.js';
import type { ContextVariable, PathStep } from '../core/query-plan.js';
import { Failure, isTreeObject } from './failure.js';
import { childrenOf, isOneOf } from './walk.js';

/**
 * Sorts the objects at `path` by the values that `@fromContext` takes from their ancestors. A
 * request has one value per variable, so each group needs its own. A group's key is its variables as
 * JSON members, each after a comma, or the `Failure` that cost one of them.
 */
export function groupByContext(
  root: JsonObject,
  path: readonly PathStep[],
  variables: readonly ContextVariable[],
): Map<string | Failure, JsonObject[]> {
  const groups = new Map<string | Failure, JsonObject[]>();
  const descend = (object: JsonObject, ancestors: readonly JsonObject[]): void => {
    const line = [...ancestors, object];
    const step = path[ancestors.length];
    if (step) return childrenOf(object, step).forEach((child) => descend(child, line));
    const key = membersOf(variables, line);
    const group = groups.get(key);
    if (group) group.push(object);
    else groups.set(key, [object]);
  };
  descend(root, []);
  return groups;
}

function membersOf(
  variables: readonly ContextVariable[],
  line: readonly JsonObject[],
): string | Failure {
  let members = '';
  for (const { variable, sources } of variables) {
    const values = sources.map(({ up, types, path }) => {
      const ancestor = line.at(-1 - up);
      return ancestor && isOneOf(ancestor, types) ? valueAt(ancestor, path) : undefined;
    });
    const value = values.find((candidate) => candidate !== undefined) ?? null;
    const failure = [value].flat(Infinity).find((item) => item instanceof Failure);
    if (failure) return failure;
    members += `,${JSON.stringify(variable)}:${stringifyJson(value)}`;
  }
  return members;
}

function valueAt(value: unknown, path: readonly PathStep[]): unknown {
  const [step, ...rest] = path;
  if (!step) return value;
  if (Array.isArray(value)) return value.map((item) => valueAt(item, path));
  if (!isTreeObject(value)) return value;
  const child = getOwn(value, step.key);
  return isTreeObject(child) && !isOneOf(child, step.types) ? undefined : valueAt(child, rest);
}
