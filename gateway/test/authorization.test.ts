import { UnsecuredJWT } from 'jose';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { startGateway } from './gateway.js';
import { federation2, supergraphOf } from './subgraphs.js';
import { auth, bearer } from './tokens.js';

const ada = {
  __typename: 'User',
  badge: 'B-7',
  name: 'Ada',
  email: 'ada@example.com',
  pin: 1,
  team: { code: 'T-9' },
};
const pen = { __typename: 'Pen', id: '1' };
const subgraphs = {
  people: {
    sdl: `
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [
        "@key", { name: "@authenticated", as: "@member" }, { name: "@requiresScopes", as: "@needs" }])
      interface Contact { name: String email: String }
      type User implements Contact @key(fields: "badge") {
        badge: ID @needs(scopes: [["staff"]])
        name: String
        email: String @member
        team: Team
        pin: Int! @needs(scopes: [["staff", "pin"], ["root"]])
      }
      type Team @key(fields: "code") { code: ID @member title: String }
      interface Item @key(fields: "id") { id: ID! }
      type Pen implements Item @key(fields: "id") { id: ID! }
      type Shop implements Contact { name: String email: String }
      type Memo @member { text: String }
      union Found = Shop | Memo
      type Query { me: User contact: Contact found: [Found] item: Item pen: Pen }
      type Mutation { ping: Int wipe: Int @needs(scopes: [["root"]]) }`,
    resolvers: {
      Query: {
        me: (_root, _args, { response }) => {
          response.setHeader('cache-control', 'public, max-age=60');
          return ada;
        },
        contact: () => ada,
        item: () => pen,
        pen: () => pen,
        found: () => [
          { __typename: 'Shop', name: 'Corner' },
          { __typename: 'Memo', text: 'Hush' },
        ],
      },
      Mutation: { ping: () => 1, wipe: () => 2 },
    },
  },
  desks: {
    sdl: `
      extend schema @link(url: "https://specs.apollo.dev/federation/v2.9", import: [
        "@key", "@interfaceObject", { name: "@authenticated", as: "@member" }])
      type User @key(fields: "badge") { badge: ID desk: String }
      type Team @key(fields: "code") { code: ID floor: Int }
      type Item @key(fields: "id") @interfaceObject { id: ID! cost: Int @member }`,
    resolvers: {
      User: { desk: ({ badge }) => (badge === 'B-7' ? 'window' : 'wrong') },
      Team: { floor: ({ code }) => (code === 'T-9' ? 3 : 0) },
      Item: { cost: () => 4711 },
    },
  },
};

let gateway;
beforeAll(async () => {
  gateway = await startGateway({ subgraphs, config: { auth } });
});
afterAll(() => gateway.close());
beforeEach(() => void gateway.subgraphs.people.requests.splice(0));

const fetched = () => gateway.subgraphs.people.requests.map(({ query }) => query).join();
const deniedAt = (...path) => ({ path, extensions: { code: 'UNAUTHORIZED_FIELD_OR_TYPE' } });

describe('a protected field', () => {
  test.each([
    ['its name', '{ me { name email } }', 'email'],
    ['an alias', '{ me { name e: email } }', 'e'],
    ['a fragment', '{ me { name ...F } } fragment F on User { email }', 'email'],
    ['an interface', '{ me: contact { name email } }', 'email'],
    ['a fragment on an interface', '{ me { name ... on Contact { email } } }', 'email'],
    ['a type condition', '{ me: contact { name ... on User { email } } }', 'email'],
    ['@defer', '{ me { name ... @defer { email } } }', 'email'],
    ['a condition', 'query ($on: Boolean = true) { me { name email @include(if: $on) } }', 'email'],
  ])('reached by %s is null, and never fetched', async (_way, query, key) => {
    const allowed = { data: { me: { name: 'Ada', [key]: ada.email } } };
    expect(await gateway.query(query, {}, await bearer())).toEqual(allowed);
    gateway.subgraphs.people.requests.length = 0;
    expect(await gateway.query(query)).toMatchObject({
      data: { me: { name: 'Ada', [key]: null } },
      errors: [deniedAt('me', key)],
    });
    expect(fetched()).not.toContain('email');
    expect(await gateway.query(query, {}, await bearer())).toEqual(allowed);
  });

  test('is withheld from a deferred part', async () => {
    const query = '{ me { name ... @defer { email desk } } }';
    const response = await gateway.post(
      { query },
      { accept: 'multipart/mixed;deferSpec=20220824' },
    );
    const parts = await response.text();
    expect(parts).toContain('"desk":"window"');
    expect(parts).toContain('UNAUTHORIZED_FIELD_OR_TYPE');
    expect(parts + fetched()).not.toMatch(/ada@|\bemail\b[^"]/);
  });

  test('that is a key still joins, and stays hidden', async () => {
    expect(await gateway.query('{ me { desk } }')).toEqual({ data: { me: { desk: 'window' } } });
    const result = await gateway.query('{ me { badge desk } }');
    expect(result).toMatchObject({
      data: { me: { badge: null, desk: 'window' } },
      errors: [deniedAt('me', 'badge')],
    });
    expect(JSON.stringify(result)).not.toContain(ada.badge);
  });

  test.each([
    '{ me { desk a: badge b: badge } }',
    '{ me { badge: name desk other: badge } }',
    '{ me { ...A ...B } } fragment A on User { badge } fragment B on User { desk }',
    '{ contact { ... on Shop { badge: name } ... on User { desk id: badge } } }',
    '{ me { team { floor } } me { team { code } } }',
    '{ me { team { floor ... @defer { code } } } }',
    '{ me { team { code ... @defer { floor } } } }',
    '{ item { cost } }',
    '{ item { ... on Pen { cost } } }',
    '{ pen { cost } }',
  ])('that is a key, or comes from an @interfaceObject, stays hidden in %s', async (query) => {
    const secrets = /B-7|T-9|4711/;
    for (const accept of [
      'application/json',
      'multipart/mixed;deferSpec=20220824, application/json',
    ]) {
      const ask = async (headers) => (await gateway.post({ query }, { accept, ...headers })).text();
      expect(await ask(await bearer({ scope: 'staff' }))).toMatch(secrets);
      const answer = await ask({});
      expect(answer).toContain('UNAUTHORIZED_FIELD_OR_TYPE');
      expect(answer).not.toMatch(secrets);
    }
  });

  test.each([
    ['staff', false],
    ['pin', false],
    ['pin staff', true],
    ['other root', true],
  ])('that is non-null, for the scopes "%s", is answered: %s', async (scope, allowed) => {
    const result = await gateway.query(
      '{ me { pin } contact { name } }',
      {},
      await bearer({ scope }),
    );
    expect(result.data).toEqual({ me: allowed ? { pin: 1 } : null, contact: { name: 'Ada' } });
    expect(result.errors ?? []).toMatchObject(allowed ? [] : [deniedAt('me', 'pin')]);
  });

  test('that is skipped causes no error', async () => {
    const result = await gateway.query('{ me { name email @skip(if: true) } }');
    expect(result).toEqual({ data: { me: { name: 'Ada' } } });
  });

  test("of one member of a union leaves the others' alone", async () => {
    const query = '{ found { ... on Shop { name } ... on Memo { text } } }';
    expect(await gateway.query(query)).toMatchObject({
      data: { found: [{ name: 'Corner' }, { text: null }] },
      errors: [deniedAt('found', 1, 'text')],
    });
  });

  test('that is a mutation is not run, and its siblings are', async () => {
    expect(await gateway.query('mutation { wipe ping }', {}, await bearer())).toMatchObject({
      data: { wipe: null, ping: 1 },
      errors: [deniedAt('wipe')],
    });
    expect(fetched()).not.toContain('wipe');
  });

  test('or a token keeps an answer out of shared caches', async () => {
    const cacheControl = async (query, headers?) =>
      (await gateway.post({ query }, headers)).headers.get('cache-control');
    expect(await cacheControl('{ me { name } }')).toContain('public');
    expect(await cacheControl('{ me { name } }', await bearer())).not.toContain('public');
    expect(await cacheControl('{ me { name email } }')).not.toContain('public');
  });

  test("is not served by a browser's cache to its next user", async () => {
    const { headers } = await gateway.post({ query: '{ me { email } }' }, await bearer());
    expect(headers.get('cache-control')).toBe('max-age=60, private');
    expect(headers.get('vary')).toContain('authorization');
  });
});

test.each([
  ['expired', () => bearer({ exp: 1 })],
  ['for another issuer', () => bearer({ iss: 'other' })],
  ['for another audience', () => bearer({ aud: 'other' })],
  [
    'unsigned',
    () => ({ authorization: `Bearer ${new UnsecuredJWT({ iss: 'tests', aud: 'weft' }).encode()}` }),
  ],
])('a token that is %s gets 401, even for open fields', async (_name, headers) => {
  const response = await gateway.post({ query: '{ me { name } }' }, await headers());
  expect(response.status).toBe(401);
  expect(response.headers.get('www-authenticate')).toMatch(/^Bearer/);
  expect(await response.json()).toMatchObject({
    errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
  });
  expect(fetched()).toBe('');
});

test('the token is not forwarded unless a rule says so', async () => {
  await gateway.query('{ me { email } }', {}, await bearer());
  expect(gateway.subgraphs.people.requests[0].headers).not.toHaveProperty('authorization');
});

test('auth.required refuses a client with no token, but not its preflight', async () => {
  const origin = 'https://app.example.com';
  const config = { auth: { ...auth, required: true }, cors: { origins: [origin] } };
  const closed = await startGateway({ subgraphs, config });
  onTestFinished(closed.close);
  const refused = await closed.post({ query: '{ __typename }' }, { origin });
  expect(refused.status).toBe(401);
  expect(refused.headers.get('access-control-allow-origin')).toBe(origin);
  expect((await closed.post({ query: '{ __typename }' }, await bearer())).status).toBe(200);
  const headers = { origin, 'access-control-request-method': 'POST' };
  expect((await fetch(closed.url, { method: 'OPTIONS', headers })).status).toBe(204);
});

test('without `auth`, every caller is anonymous', async () => {
  const open = await startGateway({ subgraphs });
  onTestFinished(open.close);
  const result = await open.query('{ me { email } }', {}, await bearer());
  expect(result.errors).toMatchObject([deniedAt('me', 'email')]);
});

test('a supergraph with @policy is refused', async () => {
  const sdl = federation2('type Query { a: Int @policy(policies: [["p"]]) }');
  const supergraphSdl = supergraphOf([{ name: 'a', sdl, url: gateway.subgraphs.people.url }]);
  await expect(startGateway({ supergraphSdl })).rejects.toThrow('@policy');
});
