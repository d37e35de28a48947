import { afterEach, describe, expect, test, vi } from 'vitest';
import { encodings, folderWith } from '../../test/files.js';
import { loadConfig, parseConfig, parseEmbeddedConfig, placeOf } from './load.js';
import { subgraphSettings } from './schema.js';

afterEach(() => vi.unstubAllEnvs());

const load = (yaml, files = {}) =>
  loadConfig(folderWith({ 'weft.yaml': yaml, ...files }).path('weft.yaml'));

test('an empty file, and a section with nothing in it, give the defaults', async () => {
  const { limits, subgraphDefaults } = parseConfig({});
  expect(limits).toMatchObject({ bodyBytes: 2_097_152, depth: 64, planningTime: 5000 });
  expect(subgraphDefaults).toMatchObject({ timeout: 30_000, breaker: { coolDown: 5000 } });
  expect(await load('')).toMatchObject({ limits, subgraphDefaults });
  expect(await load('limits:\n  # depth: 3\n')).toMatchObject({ limits });
});

test("a subgraph's entry overrides subgraphDefaults key by key, at every depth", async () => {
  const config = await load(`
subgraphDefaults:
  timeout: 3s
  retries: 4
  breaker: { failures: 2 }
  headers: { forward: [Authorization], return: [set-cookie], set: { X-A: one, x-b: two } }
subgraphs:
  posts:
    retries: 0
    breaker: { coolDown: 1m }
    headers: { forward: [cookie], set: { X-B: 1.10 } }
`);
  expect(subgraphSettings(config, 'posts')).toEqual({
    timeout: 3000,
    retries: 0,
    concurrency: 256,
    queue: 4096,
    subscriptions: { protocol: 'ws' },
    breaker: { failures: 2, coolDown: 60_000 },
    headers: { forward: ['cookie'], return: ['set-cookie'], set: { 'x-a': 'one', 'x-b': '1.10' } },
  });
  expect(subgraphSettings(config, 'constructor').headers.forward).toEqual(['authorization']);
});

test('a key set to undefined in code keeps the value beneath it', () => {
  const config = parseConfig({ subgraphs: { posts: { timeout: undefined } } });
  expect(config.subgraphs.posts.timeout).toBe(30_000);
});

test('anchors and merge keys work', async () => {
  const config = await load('subgraphs:\n  a: &fast { timeout: 1s }\n  b: { <<: *fast, queue: 1 }');
  expect(config.subgraphs.b).toMatchObject({ timeout: 1000, queue: 1 });
});

test('paths start at the file', async () => {
  const yaml = 'usage: { file: u.json }\ntrustedDocuments: { manifest: ../m.json }\nexamples: e';
  const { path } = folderWith({ 'etc/weft.yaml': yaml });
  expect(await loadConfig(path('etc/weft.yaml'))).toMatchObject({
    usage: { file: path('etc/u.json') },
    trustedDocuments: { manifest: path('m.json') },
    supergraph: { lastGood: path('etc/.weft/supergraph.graphql') },
    examples: path('etc/e'),
  });
});

test('origins are read as a browser sends them', () => {
  const origins = ['HTTPS://App.Example.com:443/', 'capacitor://localhost', '*'];
  expect(parseConfig({ cors: { origins } }).cors.origins).toEqual([
    'https://app.example.com',
    'capacitor://localhost',
    '*',
  ]);
});

test('only a duration that sets a timer is bounded', () => {
  expect(parseConfig({ usage: { window: '90d' } }).usage.window).toBe(90 * 86_400_000);
  expect(parseConfig({ live: { pollInterval: '24d' } }).live.pollInterval).toBeLessThan(2 ** 31);
});

describe('expansion', () => {
  test('gives numbers, booleans and text, each where it is wanted', async () => {
    vi.stubEnv('DEPTH', '12');
    vi.stubEnv('ON', 'true');
    vi.stubEnv('EMPTY', '');
    const config = await load(`
introspection: \${env.ON}
console: \${env.UNSET_VARIABLE:-false}
limits: { depth: "\${env.DEPTH}", planningTime: "\${env.DEPTH}s", tokens: "\${env.EMPTY:-7}" }
admin: { token: "\${env.DEPTH}" }
`);
    expect(config).toMatchObject({
      introspection: true,
      console: false,
      limits: { depth: 12, planningTime: 12_000, tokens: 7 },
      admin: { token: '12' },
    });
  });

  test('reads a file beside the config, less its last line break', async () => {
    const yaml = 'auth:\n  jwt:\n    secret: ${file.secrets/key}';
    expect((await load(yaml, { 'secrets/key': 'k3y\r\n' })).auth.jwt.secret).toBe('k3y');
  });

  test('a value is neither parsed nor expanded again, and $${ is an escape', async () => {
    vi.stubEnv('TOKEN', 'a: b # $& ${env.HOME}');
    const config = await load('admin:\n  token: ${env.TOKEN} $${env.TOKEN}');
    expect(config.admin.token).toBe('a: b # $& ${env.HOME} ${env.TOKEN}');
  });
});

test.each(Object.entries(encodings))('a file with %s reads as a clean one', async (_, encode) => {
  const config = await load(encode('# é\nauth:\n  jwt:\n    secret: |\n      clé\n      two\n'));
  expect(config.auth.jwt.secret).toBe('clé\ntwo\n');
});

test.each([
  ['limits:\n  dpeth: 3', /:2: unknown key "limits.dpeth". Did you mean "depth"\?/],
  ['log: {}\nintrospecton: true', /:2: unknown key "introspecton". Did you mean "introspection"/],
  ['log: {}\nintrospecton:', /:2: unknown key "introspecton"/],
  ['subgraphs:\n  a:\n    breaker:\n      cooldown: 1s', /:4: .*Did you mean "coolDown"/],
  ['limits:\n\tdepth: 3', /:2: YAML is indented with spaces, not tabs/],
  ['subgraphs:\n  a: {}\n  a: {}', /:3: "a" is named twice/],
  ['log: {}\n---\nlog: {}', /:2: expected one YAML document/],
  ['admin: { token: ${env.X} }', /:1: inside \{ \} or \[ \], put quotes/],
  ['cors:\n  origins: &a [*a]', /:2: \*a contains itself/],
  ['admin:\n  token: ${env.UNSET_VARIABLE}', /:2: admin.token: .*UNSET_VARIABLE is not set/],
  ['admin:\n  token: ${TOKEN}', /:2: admin.token: expected \$\{env.NAME\}/],
  ['admin:\n  token: ${file.none}', /:2: admin.token: Cannot read .*none: no such file/],
  ['admin:\n  token: ""', /:2: admin.token: must not be empty/],
  ['admin:\n  token:', /:2: admin.token: needs a value/],
  ['- a', /:1: the top level: expected keys with values/],
  ['console: yes', /:1: console: expected true or false/],
  ['limits:\n  depth: 0', /:2: limits.depth: expected 1 or more/],
  ['limits:\n  depth: 1.5', /:2: limits.depth: expected a whole number/],
  ['limits:\n  depth: ${env.UNSET_VARIABLE:-}', /:2: limits.depth: expected a number/],
  ['log:\n  level: loud', /:2: log.level: expected one of debug, info/],
  ['live:\n  pollInterval: 30', /:2: live.pollInterval: expected a duration such as/],
  ['live:\n  pollInterval: 0s', /:2: live.pollInterval: expected at least 1ms/],
  ['live:\n  pollInterval: 25d', /:2: live.pollInterval: expected at most 24d/],
  ['subgraphs:\n  a:\n    url: posts:4000/graphql', /:3: subgraphs.a.url: .*starts with http:/],
  ['redis:\n  url: localhost:6379', /:2: redis.url: expected a URL that starts with redis:/],
  ['auth:\n  jwt: { issuer: me }', /:2: auth.jwt: expected exactly one of jwksUrl and secret/],
  ['auth:\n  jwt: { secret: s, jwksUrl: "http://a" }', /:2: auth.jwt: expected exactly one/],
  ['trustedProxies:\n  - ::1/128\n  - 10.0.0.0/33', /:3: trustedProxies\[1\]: expected an IP/],
  ['cors:\n  origins: [example.com]', /:2: cors.origins\[0\]: expected "\*", or an origin/],
  ['cors:\n  origins: ["https://*.example.com"]', /:2: cors.origins\[0\]: .*wildcard/],
  ['subgraphDefaults:\n  headers:\n    set: { a: "b\\nc: d" }', /:3: .*set.a: .*one line/],
  ['subgraphDefaults:\n  headers:\n    forward: ["x-*"]', /:3: .*the name of one header/],
  [Buffer.from('log: {}\n# caf\xe9', 'latin1'), /:2: this is not valid text/],
])('%j is refused with its line and cause', async (yaml, message) => {
  await expect(load(yaml)).rejects.toThrow(new RegExp(`weft\\.yaml${message.source}`));
});

test.each(['Host', 'content-length', 'connection', 'transfer-encoding', 'te', 'upgrade'])(
  'no header rule may name %s',
  (name) => {
    for (const headers of [{ forward: [name] }, { return: [name] }, { set: { [name]: 'x' } }]) {
      expect(() => parseConfig({ subgraphs: { a: { headers } } })).toThrow(
        `Weft writes the "${name.toLowerCase()}" header itself`,
      );
    }
  },
);

test('every mistake is reported, in order, and no value is repeated', async () => {
  const error = await load('redis:\n  url: s3cret@host\nconsole: 7').catch((error) => error);
  expect(error.message).toMatch(/:2: redis.url.*\n.*:3: console/);
  expect(error.message).not.toContain('s3cret');
});

test('a file that was asked for must exist', async () => {
  const missing = folderWith().path('weft.yaml');
  await expect(loadConfig(missing)).rejects.toThrow(`Cannot read ${missing}: no such file`);
});

test('placeOf gives the line of a key, or its path in a config from code', async () => {
  const config = await load('subgraphs:\n  a:\n    lookups:\n      T: { field: f, arguments: {} }');
  const path = ['subgraphs', 'a', 'lookups', 'T'];
  expect(placeOf({ ...config }, path)).toMatch(/weft\.yaml:4$/);
  expect(placeOf(parseConfig({}), path)).toBe('config.subgraphs.a.lookups.T');
});

test("an embedded gateway refuses the keys of Weft's own server", () => {
  expect(() => parseEmbeddedConfig({ cors: {}, limits: { bodyBytes: 1, depth: 3 } })).toThrow(
    /only Weft's own server honours cors, limits.bodyBytes\./,
  );
  expect(parseEmbeddedConfig({ limits: { depth: 3 } }).limits.depth).toBe(3);
  expect(parseEmbeddedConfig(undefined).limits.depth).toBe(64);
});
