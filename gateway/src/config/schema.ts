// weft.yaml. Its types, its JSON Schema and its reference page all come from here.
import { z } from 'zod';
import { overridden, settingOverrides, subgraphEntry } from './subgraph-settings.js';
import type { SubgraphSettings } from './subgraph-settings.js';
import { addressRange, count, delay, httpUrl, origin, period, text, urlOf } from './values.js';

export type { SubgraphSettings } from './subgraph-settings.js';
export { duration } from './values.js';

const log = z.strictObject({
  level: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'])
    .default('info')
    .describe('`info` logs failures and changes of state; `debug` adds each request'),
});

const cors = z.strictObject({
  origins: z.array(origin).default([]).describe('Origins whose pages may call Weft, or `"*"`'),
});

const admin = z.strictObject({
  token: text.trim().describe('The bearer token that opens `/admin/`'),
});

const redis = z.strictObject({ url: urlOf('redis', 'rediss').describe('The Redis server') });

const supergraph = z.strictObject({
  pollInterval: delay.prefault('10s').describe('How often URLs are read again. Files are watched'),
  lastGood: text
    .default('.weft/supergraph.graphql')
    .describe('Where a supergraph that needs the network is kept, to start on when that is away'),
});

const jwt = z
  .strictObject({
    jwksUrl: httpUrl.optional().describe("Where the issuer's public keys are"),
    secret: text.optional().describe('A shared HMAC secret, in place of `jwksUrl`'),
    issuer: text.optional().describe('The `iss` that a token must have'),
    audience: text.optional().describe('An `aud` that a token must have'),
  })
  .refine(
    ({ jwksUrl, secret }) => (jwksUrl === undefined) !== (secret === undefined),
    'expected exactly one of jwksUrl and secret',
  );

const auth = z.strictObject({
  required: z.boolean().default(false).describe('Refuse requests that have no token'),
  jwt: jwt.describe('How bearer tokens are verified'),
});

const cost = z.strictObject({
  max: count.describe('The highest estimated cost of an operation'),
  defaultListSize: count.default(20).describe('The size assumed of a list with no `@listSize`'),
});

const rate = z.strictObject({
  requests: count.describe('Requests allowed in each period'),
  per: delay.describe('The length of the period'),
});

const limits = z.strictObject({
  bodyBytes: count.default(2_097_152).describe("A request's body, once inflated"),
  tokens: count.default(50_000).describe('Tokens in a document'),
  depth: count.default(64).describe('Nesting of selections, and of input values'),
  fields: count.default(20_000).describe('Fields in a document, with fragments expanded'),
  planningTime: delay.prefault('5s').describe('The time to plan one operation'),
  subgraphResponseBytes: count.default(67_108_864).describe("A subgraph's reply, once inflated"),
  streamsPerConnection: count.default(200).describe('Operations open on one WebSocket'),
  clientTimeout: delay
    .prefault('30s')
    .describe('The time a client has to send its request, or to read the answer'),
  cost: cost.optional().describe('A limit on estimated cost; off when absent'),
  rate: rate.optional().describe('A rate limit per token subject, else address; off when absent'),
});

const trustedDocuments = z.strictObject({
  manifest: text.describe("A persisted-query manifest, in Apollo's format"),
  only: z.boolean().default(false).describe('Refuse every operation that is not in the manifest'),
});

const live = z.strictObject({
  pollInterval: delay.prefault('1s').describe('How often a `@live` query is run again'),
});

const usage = z.strictObject({
  enabled: z.boolean().default(true).describe('Record which clients use which fields'),
  file: text.optional().describe('Keeps usage across restarts; in memory without it or Redis'),
  window: period.prefault('7d').describe('How long usage is remembered'),
});

const tracing = z.strictObject({
  endpoint: httpUrl.describe('A collector that takes OTLP over HTTP'),
  sampleRatio: z
    .number()
    .min(0, 'expected a number from 0 to 1')
    .max(1, 'expected a number from 0 to 1')
    .default(1)
    .describe("The share of requests traced, where the client's `traceparent` does not decide"),
});

export const writtenConfig = z.strictObject({
  introspection: z.boolean().default(false).describe('Answer introspection queries'),
  console: z.boolean().default(false).describe('Serve the console at `/`'),
  examples: text.optional().describe('A `.graphql` file of operations that the console opens with'),
  log: log.prefault({}).describe('Logging'),
  cors: cors.prefault({}).describe('Calls from web pages on other origins'),
  admin: admin.optional().describe('The admin routes; 404 when absent, except with `--dev`'),
  redis: redis.optional().describe('State shared between replicas; per process when absent'),
  supergraph: supergraph.prefault({}).describe('Reloading the supergraph'),
  auth: auth.optional().describe('Who the caller is; tokens are not read when absent'),
  limits: limits.prefault({}).describe('Limits on what clients and subgraphs may send'),
  trustedProxies: z
    .array(addressRange)
    .default([])
    .describe('Addresses and CIDR ranges whose `X-Forwarded-For` is believed'),
  trustedDocuments: trustedDocuments.optional().describe('Operations that are known in advance'),
  live: live.prefault({}).describe('Live queries'),
  usage: usage.prefault({}).describe('Usage data, for `weft usage` and `weft check`'),
  tracing: tracing.optional().describe('OpenTelemetry traces; off when absent'),
  subgraphDefaults: settingOverrides.default({}).describe('Settings for every subgraph'),
  subgraphs: z
    .record(text, subgraphEntry)
    .default({})
    .describe('Settings by subgraph name. Each may override any key of `subgraphDefaults`'),
});

export const configSchema = writtenConfig.transform((written) => {
  const subgraphDefaults = overridden(written.subgraphDefaults);
  const subgraphs = Object.fromEntries(
    Object.entries(written.subgraphs).map(([name, entry]) => [
      name,
      overridden(entry, subgraphDefaults),
    ]),
  );
  return { ...written, subgraphDefaults, subgraphs };
});

/** weft.yaml as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
/** weft.yaml with defaults filled in, durations in milliseconds and paths absolute. */
export type Config = z.output<typeof configSchema>;
export type Limits = Config['limits'];

/** The settings in force for one subgraph: its own entry over `subgraphDefaults`. */
export function subgraphSettings(config: Config, name: string): SubgraphSettings {
  const own = Object.hasOwn(config.subgraphs, name) ? config.subgraphs[name] : undefined;
  return own ?? config.subgraphDefaults;
}
