import { z } from 'zod';

/** What a service's process tells the supervisor. To `opened`, it answers whether to add the sample. */
export const report = z.discriminatedUnion('state', [
  z.object({ state: z.literal('opened'), contents: z.enum(['empty', 'sample', 'used']) }),
  z.object({ state: z.literal('ready') }),
  z.object({ state: z.literal('failed'), reason: z.string() }),
]);

export type Report = z.output<typeof report>;
