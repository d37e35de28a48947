import { z } from 'zod';

const millisecondsPer: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};

/** Written as `500ms`, `30s`, `5m`, `2h` or `7d`; read as milliseconds. */
export const duration = z
  .string()
  .regex(/^\d+(\.\d+)?(ms|s|m|h|d)$/, 'expected a duration such as 500ms, 30s, 5m, 2h or 7d')
  .transform((text) => parseFloat(text) * (millisecondsPer[text.replace(/[\d.]/g, '')] ?? 1));

const count = z.int().positive();
const httpUrl = z.url({ protocol: /^https?$/ });

const headerRules = z.strictObject({
  forward: z.array(z.string()).default([]),
  set: z.record(z.string(), z.string()).default({}),
  return: z.array(z.string()).default([]),
});

const subgraphDefaults = z.strictObject({
  timeout: duration.prefault('30s'),
  retries: z.int().nonnegative().default(1),
  concurrency: count.default(256),
  queue: z.int().nonnegative().default(4096),
  subscriptions: z.strictObject({ protocol: z.enum(['ws', 'sse']).default('ws') }).prefault({}),
  breaker: z
    .strictObject({ failures: count.default(10), coolDown: duration.prefault('5s') })
    .prefault({}),
  headers: headerRules.prefault({}),
});

const lookup = z.strictObject({ field: z.string(), arguments: z.record(z.string(), z.string()) });

const action = z.strictObject({
  method: z.enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']),
  path: z.string(),
  select: z.string().optional(),
});

const subgraph = subgraphDefaults.extend({
  url: httpUrl.optional(),
  lookups: z.record(z.string(), lookup).optional(),
  actions: z.record(z.string(), action).optional(),
});

export const configSchema = z.strictObject({
  introspection: z.boolean().default(false),
  console: z.boolean().default(false),
  log: z
    .strictObject({ level: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info') })
    .prefault({}),
  cors: z.strictObject({ origins: z.array(z.string()).default([]) }).prefault({}),
  admin: z.strictObject({ token: z.string().min(1) }).optional(),
  redis: z.strictObject({ url: z.url({ protocol: /^rediss?$/ }) }).optional(),
  supergraph: z
    .strictObject({
      pollInterval: duration.prefault('10s'),
      lastGood: z.string().default('.weft/supergraph.graphql'),
    })
    .prefault({}),
  auth: z
    .strictObject({
      required: z.boolean().default(false),
      jwt: z.strictObject({
        jwksUrl: httpUrl.optional(),
        secret: z.string().min(1).optional(),
        issuer: z.string().optional(),
        audience: z.string().optional(),
      }),
    })
    .optional(),
  limits: z
    .strictObject({
      bodyBytes: count.default(2_097_152),
      tokens: count.default(50_000),
      depth: count.default(64),
      fields: count.default(20_000),
      planningTime: duration.prefault('5s'),
      subgraphResponseBytes: count.default(67_108_864),
      streamsPerConnection: count.default(200),
      clientTimeout: duration.prefault('30s'),
      cost: z.strictObject({ max: count, defaultListSize: count.default(20) }).optional(),
      rate: z.strictObject({ requests: count, per: duration }).optional(),
    })
    .prefault({}),
  trustedProxies: z.array(z.string()).default([]),
  trustedDocuments: z
    .strictObject({ manifest: z.string(), only: z.boolean().default(false) })
    .optional(),
  live: z.strictObject({ pollInterval: duration.prefault('1s') }).prefault({}),
  usage: z
    .strictObject({
      enabled: z.boolean().default(true),
      file: z.string().optional(),
      window: duration.prefault('7d'),
    })
    .prefault({}),
  tracing: z.strictObject({ endpoint: httpUrl }).optional(),
  subgraphDefaults: subgraphDefaults.prefault({}),
  subgraphs: z.record(z.string(), subgraph).default({}),
});

/** weft.yaml as it is written. */
export type ConfigInput = z.input<typeof configSchema>;
/** weft.yaml with defaults filled in, durations in milliseconds and paths absolute. */
export type Config = z.output<typeof configSchema>;
export type Limits = Config['limits'];
export type SubgraphSettings = z.output<typeof subgraph>;

/** The settings in force for one subgraph: its own entry over `subgraphDefaults`. */
export function subgraphSettings(config: Config, name: string): SubgraphSettings {
  return config.subgraphs[name] ?? config.subgraphDefaults;
}
