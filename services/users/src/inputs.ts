import { optionalText, text, webAddress } from '@weft-blog/kit';
import { z } from 'zod';

export const username = z
  .string()
  .regex(/^[\w.-]{2,40}$/, 'must be 2 to 40 letters, digits, dots, dashes or underscores');
export const password = optionalText(200).min(8, 'must have at least 8 characters');

const name = text(100).trim();
const email = text(254)
  .trim()
  .regex(/^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/, 'must be an email address');

export const signUpArguments = z.object({ input: z.object({ username, name, email, password }) });
export const passwordArguments = z.object({ current: z.string(), next: password });
export const profileArguments = z.object({
  input: z
    .object({ name, email, avatar: webAddress.nullable(), bio: optionalText(1000).nullable() })
    .partial(),
});
