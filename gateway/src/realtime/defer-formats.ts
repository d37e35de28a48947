import type { GraphQLFormattedError } from 'graphql';
import type { JsonObject } from '../core/json.js';
import type { DeferredPart } from '../execute/complete.js';
import type { DeliveredPart } from '../execute/incremental.js';

/** Named as clients ask for them. */
export type DeferFormat = 'deferSpec=20220824' | 'incrementalSpec=v0.2';

/** Turns the parts that are ready into payloads. The primary part always has its own. */
export type DeferEncoder = (parts: readonly DeliveredPart[], hasNext: boolean) => JsonObject[];

interface Format {
  initial(primary: DeliveredPart): JsonObject;
  subsequent(parts: readonly DeliveredPart[]): JsonObject;
}

/** Makes the encoder for one response. */
export function deferEncoder(name: DeferFormat): DeferEncoder {
  const format = name === 'deferSpec=20220824' ? byPath : byId();
  return (parts, hasNext) => {
    const primary = parts.find(({ part }) => !part);
    const deferred = parts.filter(({ part }) => part);
    const more = deferred.length > 0;
    return [
      ...(primary ? [{ ...format.initial(primary), hasNext: hasNext || more }] : []),
      ...(more ? [{ ...format.subsequent(deferred), hasNext }] : []),
    ];
  };
}

/** The 2022 format: each part says where it goes. */
const byPath: Format = {
  initial: ({ data, errors }) => ({ errors: unlessEmpty(errors), data }),
  subsequent: (parts) => ({
    incremental: parts.map(({ part, data, errors }) => ({
      data,
      path: part?.path,
      label: part?.label,
      errors: unlessEmpty(errors),
    })),
  }),
};

/** Version 0.2: a part is announced under an id, delivered, and then marked complete. */
function byId(): Format {
  const ids = new Map<DeferredPart | undefined, string>();
  const announce = (parts: readonly DeliveredPart[]): JsonObject[] =>
    parts
      .flatMap(({ pending }) => pending)
      .map((part) => {
        const id = String(ids.size);
        ids.set(part, id);
        return { id, path: part.path, label: part.label };
      });
  const failure = ({
    data,
    errors,
  }: DeliveredPart): readonly GraphQLFormattedError[] | undefined =>
    data === null ? errors : undefined;
  return {
    initial: (primary) => ({
      ...byPath.initial(primary),
      pending: unlessEmpty(announce([primary])),
    }),
    subsequent: (parts) => ({
      pending: unlessEmpty(announce(parts)),
      incremental: unlessEmpty(
        parts
          .filter(({ data }) => data !== null)
          .map(({ part, data, errors }) => ({
            id: ids.get(part),
            data,
            errors: unlessEmpty(errors),
          })),
      ),
      completed: parts.map((each) => ({ id: ids.get(each.part), errors: failure(each) })),
    }),
  };
}

function unlessEmpty<Item>(items: readonly Item[]): readonly Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
