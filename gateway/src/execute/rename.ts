import { getOwn, setOwn, type JsonObject } from '../core/json.js';
import type { Rename } from '../core/query-plan.js';
import type { PathSegment } from './failure.js';
import { mergeValue } from './merge.js';
import type { Provided } from './provided.js';
import { compileFinder } from './walk.js';

/** Undoes the aliases that the planner made to keep a subgraph's operation valid. */
export interface Renamer {
  /** Changes an object of the reply. Where both keys have a value, the two are merged. */
  readonly object: (object: JsonObject) => void;
  /** An error's path in the keys of the working tree. */
  readonly path: (path: readonly PathSegment[]) => PathSegment[];
}

export function compileRenamer(renames: readonly Rename[], provided: Provided): Renamer {
  const keys = new Map<PathSegment, string>(renames.map(({ from, to }) => [from, to]));
  const compiled = renames.map(({ path, from, to }) => {
    const children = [...path.map(({ key }) => keys.get(key) ?? key), to].reduce<
      Provided | undefined
    >((outer, key) => outer?.get(key)?.children, provided);
    return { from, to, children, find: compileFinder(path) };
  });
  return {
    object(object) {
      for (const { from, to, children, find } of compiled) {
        for (const holder of find(object)) {
          const value = getOwn(holder, from);
          if (value === undefined) continue;
          setOwn(holder, to, mergeValue(getOwn(holder, to), value, children));
        }
      }
    },
    path: (path) => path.map((step) => keys.get(step) ?? step),
  };
}
