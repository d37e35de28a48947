import { getNamedType } from 'graphql';
import { ExactNumber, stringifyJson, type JsonObject } from '../../core/json.js';
import { valueAt } from '../mapping/mapped-service.js';
import type { Lookup, LookupArgument } from './read-lookups.js';

/** The objects that one aliased root field is to find. */
export interface Batch {
  readonly typeName: string;
  /** Undefined for a type that the service resolves through `_entities` itself. */
  readonly lookup: Lookup | undefined;
  readonly members: { readonly position: number; readonly representation: JsonObject }[];
}

/** Objects of one type share a batch where they agree on each argument that takes a single value. */
export function batchesOf(
  representations: readonly JsonObject[],
  lookups: ReadonlyMap<string, Lookup>,
): Batch[] {
  const batches = new Map<string, Batch>();
  representations.forEach((representation, position) => {
    const typeName = String(representation.__typename);
    const lookup = lookups.get(typeName);
    const singles = lookup?.arguments.filter(({ takesMany }) => !takesMany) ?? [];
    const id = typeName + identity(singles.map(({ keyPath }) => valueAt(representation, keyPath)));
    const batch = batches.get(id) ?? { typeName, lookup, members: [] };
    batch.members.push({ position, representation });
    batches.set(id, batch);
  });
  return [...batches.values()];
}

export function argumentValue({ members }: Batch, argument: LookupArgument): unknown {
  const scalar = getNamedType(argument.type).name;
  const values = members.map(({ representation }) =>
    convert(valueAt(representation, argument.keyPath), scalar),
  );
  return argument.takesMany ? values : values[0];
}

/** A key that is an `ID` is often an `Int` or a `String` to the field that looks it up. */
function convert(value: unknown, scalar: string): unknown {
  if (scalar === 'Int' && typeof value === 'string' && /^-?\d+$/.test(value)) return Number(value);
  return scalar === 'String' && typeof value === 'number' ? String(value) : value;
}

/** Equal for equal keys, though one service writes an id as a number and another as a string. */
export function identity(keyValues: readonly unknown[]): string {
  const isNumber = (value: unknown) => typeof value === 'number' || value instanceof ExactNumber;
  return stringifyJson(keyValues.map((value) => (isNumber(value) ? stringifyJson(value) : value)));
}
