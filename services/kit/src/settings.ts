import { resolve } from 'node:path';
import { z } from 'zod';
import { StartError } from './errors.js';
import { eventTypes, matchesEvent } from './events/catalog.js';

export const serviceNames = ['users', 'posts', 'comments', 'admin'] as const;
export type ServiceName = (typeof serviceNames)[number];
export type Environment = Record<string, string | undefined>;

const notAPort = 'must be a port number, up to 65535';
const port = z
  .string()
  .regex(/^\d+$/, notAPort)
  .transform(Number)
  .pipe(z.int().max(65535, notAPort));
const httpUrl = z
  .url({ protocol: /^https?$/, error: 'must be an http or https URL' })
  // fetch refuses such a URL, in an error that quotes the password.
  .refine((url) => !/^https?:\/\/[^/?#]*@/i.test(url), 'must not hold a username or a password');
const secret = z
  .string()
  .refine(
    (value) => /^whsec_.{32,}$/.test(value) && z.base64().safeParse(value.slice(6)).success,
    'must be whsec_ and then 24 or more bytes in base64: whsec_$(openssl rand -base64 32)',
  );

const json = z.string().transform((value, context): unknown => {
  try {
    return JSON.parse(value);
  } catch {
    context.addIssue('must be JSON, such as [{"events": ["post.*"], "url": "…", "secret": "…"}]');
    return z.NEVER;
  }
});

const eventPattern = z
  .string()
  .refine(
    (pattern) => eventTypes.some((type) => matchesEvent(pattern, type)),
    `matches none of ${eventTypes.join(', ')}`,
  );

const webhooks = z
  .array(z.strictObject({ events: z.array(eventPattern).min(1), url: httpUrl, secret }))
  .refine((list) => new Set(list.map(({ url }) => url)).size === list.length, 'repeats a url');

const variables = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: port.optional(),
  DATA_DIR: z.string().default('.data'),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL')
    .optional(),
  DATABASE_POOL_SIZE: z
    .string()
    .regex(/^[1-9]\d{0,3}$/, 'must be a number from 1 to 9999')
    .transform(Number)
    .default(10),
  USERS_URL: httpUrl.default('http://127.0.0.1:4001/graphql'),
  POSTS_URL: httpUrl.default('http://127.0.0.1:4002/graphql'),
  COMMENTS_URL: httpUrl.default('http://127.0.0.1:4003/graphql'),
  ADMIN_URL: httpUrl.default('http://127.0.0.1:4004/graphql'),
  ADMIN_USERNAME: z.string().optional(),
  ADMIN_PASSWORD: z.string().optional(),
  EVENT_SECRET: secret.optional(),
  EVENT_WEBHOOKS: json.pipe(webhooks).default([]),
});

export type Settings = z.output<typeof variables>;

/** Validates environment variables. One that is empty counts as unset. */
export function parseVariables<Output>(schema: z.ZodType<Output>, env: Environment): Output {
  const result = schema.safeParse(Object.fromEntries(Object.entries(env).filter(([, set]) => set)));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new StartError(`${z.core.toDotPath(issue?.path ?? [])}: ${issue?.message}.`);
}

export function readSettings(env: Environment): Settings {
  const settings = parseVariables(variables, env);
  // `npm start -w` runs in the service's folder; the user means the one that they typed it in.
  return { ...settings, DATA_DIR: resolve(env.INIT_CWD ?? '.', settings.DATA_DIR) };
}

const urlVariables = {
  users: 'USERS_URL',
  posts: 'POSTS_URL',
  comments: 'COMMENTS_URL',
  admin: 'ADMIN_URL',
} as const;

/** The URL of a route that lies beside a service's `/graphql`. */
export function routeOf(settings: Settings, service: ServiceName, route: string): URL {
  return new URL(route, settings[urlVariables[service]]);
}
