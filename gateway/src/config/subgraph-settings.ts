// `subgraphDefaults` and the entries under `subgraphs`. Their defaults are applied by merging,
// since a default filled into an entry would hide the value in `subgraphDefaults`.
import { z } from 'zod';
import { count, countOrZero, delay, headerValue, httpUrl, passableHeader, text } from './values.js';

const subscriptions = z.strictObject({
  protocol: z.enum(['ws', 'sse']).describe('How Weft subscribes to the subgraph'),
});

const breaker = z.strictObject({
  failures: count.describe('Transport failures in a row that open the circuit breaker'),
  coolDown: delay.describe('How long an open breaker fails fetches before it tries one'),
});

const headers = z.strictObject({
  forward: z.array(passableHeader('accept')).describe("The client's headers that are passed on"),
  set: z
    .record(passableHeader('x-request-id'), headerValue)
    .describe('Headers sent with every fetch'),
  return: z
    .array(passableHeader('cache-control'))
    .describe("The subgraph's response headers that reach the client"),
});

const settings = z.strictObject({
  timeout: delay.describe('The time for one fetch in all: queueing, retries and the whole reply'),
  retries: countOrZero.describe('Retries of a query after a lost connection, 502, 503 or 504'),
  concurrency: count.describe('Fetches under way at once'),
  queue: countOrZero.describe('Fetches that may wait; any more fail at once'),
  subscriptions,
  breaker,
  headers,
});

export const builtInSettings: z.input<typeof settings> = {
  timeout: '30s',
  retries: 1,
  concurrency: 256,
  queue: 4096,
  subscriptions: { protocol: 'ws' },
  breaker: { failures: 10, coolDown: '5s' },
  headers: { forward: [], set: {}, return: [] },
};

export const settingOverrides = settings
  .extend({
    subscriptions: subscriptions.partial().describe('Subscriptions to the subgraph'),
    breaker: breaker.partial().describe('The circuit breaker'),
    headers: headers.partial().describe('Header rules'),
  })
  .partial();

const lookup = z.strictObject({
  field: text.describe('The root field that finds objects of this type'),
  arguments: z.record(text, text).describe('For each argument, the key field that fills it'),
});

const action = z.strictObject({
  method: z.enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']).describe('The HTTP method'),
  path: text.describe("Follows the service's URL; `{args.x}` and `{this.x}` fill it"),
  select: text.optional().describe('A dotted path to the value in the reply'),
});

export const subgraphEntry = settingOverrides.extend({
  url: httpUrl.optional().describe('Used in place of the routing URL in the supergraph'),
  lookups: z
    .record(text, lookup)
    .optional()
    .describe('For a plain GraphQL service: how each entity type is found'),
  actions: z
    .record(text, action)
    .optional()
    .describe('For a REST service: the HTTP call for each `Type.field`'),
});

type Entry = z.output<typeof subgraphEntry>;
export type SubgraphSettings = z.output<typeof settings> &
  Pick<Entry, 'url' | 'lookups' | 'actions'>;

/** Key by key, at every depth. A list replaces the list beneath it. */
export function overridden(
  { subscriptions, breaker, headers, ...flat }: Entry,
  base: SubgraphSettings = settings.parse(builtInSettings),
): SubgraphSettings {
  return {
    ...merged<SubgraphSettings>(base, flat),
    subscriptions: merged(base.subscriptions, subscriptions),
    breaker: merged(base.breaker, breaker),
    headers: { ...merged(base.headers, headers), set: merged(base.headers.set, headers?.set) },
  };
}

function merged<T extends object>(base: T, overrides: Partial<T> = {}): T {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given) };
}
