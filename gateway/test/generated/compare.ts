// Compares Weft's answer to a generated operation with that of graphql-js on the one plain schema.
import { isDeepStrictEqual } from 'node:util';
import { executeSync, print } from 'graphql';
import { plainResolver, plainSchema, world } from './graph.js';
import { generateOperation, shrink } from './operations.js';
import { randomOf } from './random.js';

/**
 * Runs one case, and describes the smallest operation on which the answers differ, if they do.
 * A null cannot climb out of a part that is sent later, so answers `inParts` get no such faults.
 */
export async function findDifference(seed, answer, { inParts = false } = {}) {
  const random = randomOf(seed);
  const { document, variables } = generateOperation(plainSchema, random);
  const faults = random.pick(['none', inParts ? 'nullable' : 'all', inParts ? 'nullable' : 'all']);
  const differenceOn = async (document) => {
    Object.assign(world, { seed, faults, clock: 0 });
    const plain = executeSync({
      schema: plainSchema,
      document,
      variableValues: variables,
      fieldResolver: plainResolver,
    });
    world.clock = 0;
    const actual = await answer({ query: print(document), variables }, randomOf(seed));
    const [wanted, got] = [JSON.parse(JSON.stringify(plain)), actual].map((result) =>
      essence(result, inParts),
    );
    return isDeepStrictEqual(wanted, got) ? undefined : { wanted: plain, got: actual };
  };
  const attempt = (document) => differenceOn(document).catch((error) => ({ thrown: error.stack }));
  if (!(await attempt(document))) return undefined;
  const smallest = await shrink(plainSchema, document, attempt);
  const query = print(smallest).replace(/\s+/g, ' ');
  return JSON.stringify({ seed, query, variables, faults, ...(await attempt(smallest)) });
}

/** A whole answer is compared as text, for the order of its keys. Parts may repeat an error. */
function essence({ data, errors = [] }, inParts) {
  const places = errors.map((error) => ({
    ...error,
    ...placeOf(error.path ?? ['(no path)'], data),
  }));
  // Two subgraphs that share a field each have their own error for it.
  const exact = places
    .filter(({ beneathNull }) => !beneathNull)
    .map(({ text, extensions }) => `${text} ${extensions?.subgraph}`);
  return {
    data: inParts ? data : JSON.stringify(data),
    errorsAt: [...new Set(places.map(({ text }) => text))].sort(),
    repeated: inParts ? [] : exact.filter((text, index) => exact.indexOf(text) !== index),
  };
}

/** Which errors are met beneath an ancestor that became null depends on the order of execution. */
function placeOf(path, data) {
  let value = data;
  let length = 0;
  while (value != null && length < path.length) value = value[path[length++]];
  return { text: path.slice(0, length).join('.'), beneathNull: length < path.length };
}
