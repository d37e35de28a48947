import { isAbstractType } from 'graphql';
import type { PathStep } from '../core/query-plan.js';
import type { FieldShape, Shape } from './shape.js';

/** A path of the working tree in the client's aliases, with `@` for each level of list. */
export function apolloPath(shape: Shape | undefined, path: readonly PathStep[]): string[] {
  const [step, ...rest] = path;
  if (!step) return [];
  const field = shape && findField(shape, step.key);
  const lists = [...String(field?.type).matchAll(/\[/g)].map(() => '@');
  return [field?.responseKey ?? step.key, ...lists, ...apolloPath(field?.shape, rest)];
}

function findField(shape: Shape, key: string): FieldShape | undefined {
  const { schema, type } = shape;
  for (const { name } of isAbstractType(type) ? schema.getPossibleTypes(type) : [type]) {
    const field = shape.forType(name)?.fields.find((candidate) => candidate.key === key);
    if (field) return field;
  }
  return undefined;
}
