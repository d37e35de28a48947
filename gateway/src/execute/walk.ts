import { getOwn, type JsonObject } from '../core/json.js';
import type { PathStep } from '../core/query-plan.js';
import { isTreeObject } from './failure.js';
import { generate, hasType, read } from './generate.js';

export type Finder = (root: JsonObject) => JsonObject[];

/** Generates what lists the objects at a path of the working tree. */
export function compileFinder(path: readonly PathStep[]): Finder {
  const steps = path.map(({ key, types }, index) => {
    const next = path[index + 1];
    const onward = next ? `step${index + 1}(${read('v', next.key)}, found)` : 'found.push(v)';
    return {
      key,
      source: `function step${index}(v, found) {
        if (Array.isArray(v)) for (let i = 0; i < v.length; i++) step${index}(v[i], found);
        else if (isTreeObject(v)${types ? ` && ${hasType('v', types)}` : ''}) ${onward};
      }`,
    };
  });
  const [first] = steps;
  if (!first) return (root) => [root];
  return generate(
    `${steps.map(({ source }) => source).join('\n')}
    return (root) => { const found = []; step0(${read('root', first.key)}, found); return found; };`,
    { isTreeObject },
  );
}

export function isOneOf(object: JsonObject, types: readonly string[] | undefined): boolean {
  return !types || (typeof object.__typename === 'string' && types.includes(object.__typename));
}

/** The objects one step beneath `parent`. */
export function childrenOf(parent: JsonObject, { key, types }: PathStep): JsonObject[] {
  const values: unknown[] = [getOwn(parent, key)];
  return values
    .flat(Infinity)
    .filter(isTreeObject)
    .filter((child) => isOneOf(child, types));
}
