import { afterAll, beforeAll, expect, test } from 'vitest';
import { startGateway } from './gateway.js';

/** Its field answers with the headers that its argument lists, as `name: value`. */
function subgraph(name) {
  const resolve = (_, { headers = [], fail }, { response }) => {
    for (const header of headers) response.appendHeader(...header.split(': '));
    if (fail) throw new Error('No.');
    return name;
  };
  const field = `${name}(headers: [String!], fail: Boolean): String`;
  return {
    sdl: `type Query { ${field} } type Mutation { ${field} }`,
    resolvers: { Query: { [name]: resolve }, Mutation: { [name]: resolve } },
  };
}

let gateway;
beforeAll(async () => {
  gateway = await startGateway({
    subgraphs: { a: subgraph('a'), b: subgraph('b') },
    config: {
      subgraphDefaults: { headers: { return: ['Set-Cookie', 'x-region'] } },
      subgraphs: { a: { headers: { forward: ['X-Team', 'x-key'], set: { 'X-Key': 'ours' } } } },
    },
  });
});
afterAll(() => gateway.close());

async function headersFor(a, b, headers = {}) {
  const query = 'query ($a: [String!], $b: [String!]) { a(headers: $a) b(headers: $b) }';
  return (await gateway.post({ query, variables: { a, b } }, headers)).headers;
}

test('a subgraph gets the request id, and only the headers configured for it', async () => {
  const sent = { 'x-team': 'red', 'x-key': 'theirs', authorization: 'Bearer t', cookie: 'c=1' };
  const id = (await headersFor([], [], sent)).get('x-request-id');
  const [a, b] = ['a', 'b'].map((name) => gateway.subgraphs[name].requests.at(-1).headers);
  const always = ['accept', 'connection', 'content-length', 'content-type', 'host', 'x-request-id'];
  expect(Object.keys(b).sort()).toEqual(always);
  expect(Object.keys(a).sort()).toEqual([...always, 'x-key', 'x-team'].sort());
  expect(a).toMatchObject({ 'x-team': 'red', 'x-key': 'ours', 'x-request-id': id });
});

test('cookies from two subgraphs arrive as separate headers, and unlisted headers do not', async () => {
  const dated = 'a=1; Expires=Wed, 21 Oct 2099 07:28:00 GMT';
  const headers = await headersFor(
    [`Set-Cookie: ${dated}`, 'Set-Cookie: a2=2', 'X-Region: eu', 'x-secret: s'],
    ['set-cookie: b=3', 'x-region: eu'],
  );
  expect(headers.getSetCookie().sort()).toEqual(['a2=2', dated, 'b=3']);
  expect([headers.get('x-region'), headers.get('x-secret')]).toEqual(['eu', null]);
});

const minute = 'cache-control: public, max-age=60';

test.each([
  ['the shorter age', ['cache-control: max-age=5'], {}, 'max-age=5, public'],
  ['a private reply', ['cache-control: private, max-age=99'], {}, 'max-age=60, private'],
  ['a reply with none', [], {}, 'no-store'],
  ['a reply that forbids it', ['cache-control: no-store'], {}, 'no-store'],
  ['a cookie that is set', [minute, 'set-cookie: c=1'], {}, 'max-age=60, private'],
  ['a cookie that is sent', [minute], { cookie: 'c=1' }, 'max-age=60, private'],
  ['a token', [minute], { authorization: 'Bearer t' }, 'max-age=60, private'],
  ['a forwarded header', [minute], { 'x-team': 'red' }, 'max-age=60, private'],
])('Cache-Control follows %s', async (_, b, sent, expected) => {
  expect((await headersFor([minute], b, sent)).get('cache-control')).toBe(expected);
});

test('a public answer varies by the headers that would have been forwarded', async () => {
  expect((await headersFor([minute], [minute])).get('vary')).toContain('x-team');
});

test.each([`{ a(headers: ["${minute}"], fail: true) }`, `mutation { a(headers: ["${minute}"]) }`])(
  '%s is not cacheable',
  async (query) => {
    expect((await gateway.post({ query })).headers.get('cache-control')).toBe('no-store');
  },
);
