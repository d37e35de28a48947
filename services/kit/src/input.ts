import { z } from 'zod';
import { badInput } from './errors.js';

/** Whether a row could have this id. Anything else would be a type error in SQL. */
export function isId(value: unknown): value is string {
  return typeof value === 'string' && /^[1-9]\d{0,17}$/.test(value);
}

/** A parameter for `id = …`. A malformed id becomes null, which matches no row. */
export function idOrNull(value: unknown): string | null {
  return isId(value) ? value : null;
}

/** `__resolveReference` for another service's type, of which only the id is known here. */
export function ifWellFormed<Reference extends { id: unknown }>(
  reference: Reference,
): Reference | null {
  return isId(reference.id) ? reference : null;
}

/** Postgres can store neither a NUL nor half of a surrogate pair. */
export function isStorable(value: string): boolean {
  return !/[\0\p{Surrogate}]/u.test(value);
}

/** Text of up to `max` characters, which may be empty. */
export function optionalText(max: number): z.ZodString {
  return z
    .string('must not be null')
    .refine((value) => [...value].length <= max, `must have at most ${max} characters`)
    .refine(isStorable, 'must be valid Unicode with no NUL character');
}

export function text(max: number): z.ZodString {
  return optionalText(max).regex(/\S/, 'must not be blank');
}

/** Clients put these in `src` and `href`, so no other scheme is let in. */
export const webAddress = text(2000).refine(
  (value) => /^https?:\/\/\S+$/i.test(value) && URL.canParse(value),
  'must be an http or https URL',
);

/** Validates a field's arguments. The error names the first one at fault, as `inputs[1].title`. */
export function parseArguments<Output>(schema: z.ZodType<Output>, args: unknown): Output {
  const result = schema.safeParse(args);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw badInput(z.core.toDotPath(issue?.path ?? []), issue?.message ?? 'is not valid');
}
