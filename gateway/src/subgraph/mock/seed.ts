// Every mock value is a pure function of a seed, which is why it survives a restart.

/** A 32-bit seed: FNV-1a, then mixed so that the low bits of similar inputs differ. */
export function seedOf(...parts: readonly (string | number)[]): number {
  const text = parts.join('\0');
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** An integer from `min` to `max`, both included. */
export function between(seed: number, min: number, max: number): number {
  return min + (seed % (max - min + 1));
}

export function pick<T>(seed: number, choices: readonly T[]): T {
  const choice = choices[seed % choices.length];
  if (choice === undefined) throw new Error('The schema has no value that clients may see here.');
  return choice;
}

/** Orders `items` by `seed`. Adding or removing an item leaves the order of the others as it is. */
export function shuffle<T>(seed: number, items: readonly T[], nameOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, rank: seedOf(seed, nameOf(item)) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
