import type { CachePolicy } from '../core/context.js';

export const uncacheable: CachePolicy = { maxAge: 0, isPrivate: true };

export function cacheControlHeader({ maxAge, isPrivate }: CachePolicy): string {
  return maxAge > 0 ? `max-age=${maxAge}, ${isPrivate ? 'private' : 'public'}` : 'no-store';
}

/** RFC 9111 has caches treat any greater number of seconds as this one. */
const longestAge = 2 ** 31;

/** Reads a reply's `Cache-Control`, less the `Age` that it has spent in a cache already. */
export function parseCachePolicy(header: string, age: string | undefined): CachePolicy {
  let maxAge = Infinity;
  let isPrivate = false;
  for (const directive of header.toLowerCase().split(',')) {
    const [name, value] = directive.trim().split('=');
    if (name === 'no-store' || name === 'no-cache') return uncacheable;
    if (name === 'private') isPrivate = true;
    if (name === 'max-age' || name === 's-maxage') maxAge = Math.min(maxAge, seconds(value));
  }
  if (maxAge === Infinity || maxAge <= seconds(age)) return uncacheable;
  return { maxAge: maxAge - seconds(age), isPrivate };
}

function seconds(text = ''): number {
  return Math.min(Number(/^"?(\d+)"?$/.exec(text)?.[1] ?? 0), longestAge);
}

export function strictest(a: CachePolicy | undefined, b: CachePolicy): CachePolicy {
  if (!a) return b;
  return { maxAge: Math.min(a.maxAge, b.maxAge), isPrivate: a.isPrivate || b.isPrivate };
}
