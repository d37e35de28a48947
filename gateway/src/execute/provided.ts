import type { JsonObject } from '../core/json.js';
import type { KeySelection } from '../core/query-plan.js';

/** The keys that one fetch supplies on an object, each once. */
export type Provided = ReadonlyMap<string, ProvidedKey>;

export interface ProvidedKey {
  /** The types that have the key; undefined for all. */
  readonly types: ReadonlySet<string> | undefined;
  /** Undefined for a leaf. */
  readonly children: Provided | undefined;
}

export function indexProvided(selections: readonly KeySelection[]): Provided {
  const groups = new Map<string, KeySelection[]>();
  for (const selection of selections) {
    groups.set(selection.key, [...(groups.get(selection.key) ?? []), selection]);
  }
  return new Map(
    [...groups].map(([key, group]) => {
      const conditional = group.every(({ types }) => types);
      const composite = group.some(({ selections }) => selections);
      const types = conditional ? new Set(group.flatMap(({ types }) => types ?? [])) : undefined;
      const children = group.flatMap(({ selections }) => selections ?? []);
      return [key, { types, children: composite ? indexProvided(children) : undefined }];
    }),
  );
}

export function appliesTo({ types }: ProvidedKey, object: JsonObject): boolean {
  return !types || typeof object.__typename !== 'string' || types.has(object.__typename);
}
