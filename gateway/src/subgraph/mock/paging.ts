import { GraphQLError } from 'graphql';
import type { JsonObject } from '../../core/json.js';

/** How long a list is, for a client that pages through it. */
export const listLength = 1000;

export const sizeArguments = [
  'limit',
  'first',
  'last',
  'take',
  'top',
  'count',
  'size',
  'pageSize',
  'perPage',
];
const placeArguments = ['offset', 'skip', 'page', 'after', 'before'];

/** The part of a list that a field's arguments ask for. */
export interface Page {
  /** Undefined where the arguments leave it open. */
  readonly size: number | undefined;
  readonly offset: number;
  readonly fromEnd: boolean;
  readonly after: unknown;
  readonly before: unknown;
}

export function pageOf(args: JsonObject): Page | undefined {
  if (!Object.keys(args).some(isPaging)) return undefined;
  const size = countIn(args, sizeArguments);
  const pagesBefore = Math.max((countIn(args, ['page']) ?? 1) - 1, 0);
  return {
    size,
    offset: countIn(args, ['offset', 'skip']) ?? pagesBefore * (size ?? 0),
    fromEnd: typeof args.last === 'number' && args.first == null,
    after: args.after,
    before: args.before,
  };
}

function countIn(args: JsonObject, names: readonly string[]): number | undefined {
  for (const name of names) {
    const value = args[name];
    if (typeof value !== 'number') continue;
    if (value < 0) {
      const extensions = { code: 'BAD_USER_INPUT' };
      throw new GraphQLError(`"${name}" must not be negative.`, { extensions });
    }
    return Math.floor(value);
  }
  return undefined;
}

function isPaging(name: string): boolean {
  return sizeArguments.includes(name) || placeArguments.includes(name);
}

/** The arguments that say which list is meant, and not which part of it. */
export function withoutPaging(args: JsonObject): JsonObject {
  return Object.fromEntries(
    Object.entries(args).filter(([name, value]) => value != null && !isPaging(name)),
  );
}

export function cursorAt(position: number): string {
  return Buffer.from(`position:${position}`).toString('base64');
}

export function positionOfCursor(cursor: unknown): number | undefined {
  const digits = /^position:(\d+)$/.exec(Buffer.from(String(cursor), 'base64').toString())?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The positions on a page. `locate` gives the position that an `after` or a `before` names. */
export function positionsOf(
  page: Page | undefined,
  usualSize: number,
  locate: (cursor: unknown) => number | undefined,
): number[] {
  const size = page?.size ?? usualSize;
  const after = page?.after == null ? undefined : locate(page.after);
  const before = page?.before == null ? undefined : locate(page.before);
  const start = (after ?? -1) + 1 + (page?.offset ?? 0);
  const end = Math.min(before ?? listLength, listLength);
  const length = Math.max(Math.min(size, end - start), 0);
  return Array.from({ length }, (_, index) => (page?.fromEnd ? end - length : start) + index);
}

/** What the fields of a Relay connection and of its `pageInfo` say about a page. */
export function pageFacts(positions: readonly number[]): JsonObject {
  const [first, last] = [positions[0], positions.at(-1)];
  return {
    totalCount: listLength,
    hasPreviousPage: first !== undefined && first > 0,
    hasNextPage: last !== undefined && last < listLength - 1,
    startCursor: first === undefined ? null : cursorAt(first),
    endCursor: last === undefined ? null : cursorAt(last),
  };
}
