// Walks the plain values that a YAML file holds.
import { isObject } from '../core/json.js';
import type { KeyPath } from './yaml-file.js';

type Change = (leaf: unknown, path: KeyPath) => unknown;

/** A copy with each leaf changed. */
export function mapLeaves(value: unknown, change: Change, path: KeyPath = []): unknown {
  if (Array.isArray(value)) {
    return value.map((item, index) => mapLeaves(item, change, [...path, index]));
  }
  if (!isObject(value)) return change(value, path);
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [key, mapLeaves(member, change, [...path, key])]),
  );
}

export function valueAt(value: unknown, path: KeyPath): unknown {
  return path.reduce<unknown>(
    (parent, key) => (typeof parent === 'object' && parent ? Reflect.get(parent, key) : undefined),
    value,
  );
}

/** `subgraphs.posts.headers.forward[0]` */
export function pathText(path: KeyPath): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return steps.join('').replace(/^\./, '');
}
