import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { folderWith } from '../../../test/files.js';
import { startGateway } from '../../../test/gateway.js';
import { federation2 } from '../../../test/subgraphs.js';
import { auth, bearer } from '../../../test/tokens.js';
import { readExamples } from './examples.js';

const token = 'an-admin-token-for-tests';
const admin = { authorization: `Bearer ${token}` };
const subgraphs = {
  vault: {
    sdl: federation2('type Query { open: Int, secret: Int @authenticated }'),
    resolvers: { Query: { open: () => 1, secret: () => 2 } },
  },
};

function call({ origin }, route, headers = {}, body = { query: '{ open }' }) {
  const post = /plan|run/.test(route) && { method: 'POST', body: JSON.stringify(body) };
  return fetch(`${origin}/admin/console/${route}`, {
    headers: { 'content-type': 'application/json', ...headers },
    ...post,
  });
}

async function statuses(gateway, headers?) {
  const replies = ['status', 'graph', 'plan', 'run'].map((route) => call(gateway, route, headers));
  return (await Promise.all(replies)).map(({ status }) => status);
}

async function started(config) {
  const gateway = await startGateway({ subgraphs, config: { auth, ...config } });
  onTestFinished(gateway.close);
  return gateway;
}

test('the console is off by default, also for the admin', async () => {
  const gateway = await started({ admin: { token } });
  expect((await fetch(gateway.origin)).status).toBe(404);
  expect(await statuses(gateway, admin)).toEqual([404, 404, 404, 404]);
});

test('with no admin token set, its data routes do not exist', async () => {
  expect(await statuses(await started({ console: true }))).toEqual([404, 404, 404, 404]);
});

test("a subgraph's URL is shown without its query string", async () => {
  const vault = { url: 'http://127.0.0.1:1/graphql?key=hidden' };
  const gateway = await started({ console: true, admin: { token }, subgraphs: { vault } });
  const graph = await (await call(gateway, 'graph', admin)).json();
  expect(graph.subgraphs).toEqual([{ name: 'vault', url: 'http://127.0.0.1:1/graphql' }]);
});

describe('with an admin token', () => {
  let gateway;
  beforeAll(async () => {
    gateway = await startGateway({ subgraphs, config: { auth, console: true, admin: { token } } });
  });
  afterAll(() => gateway?.close());

  test('each data route needs it', async () => {
    expect(await statuses(gateway)).toEqual([401, 401, 401, 401]);
    expect(await statuses(gateway, await bearer())).toEqual([401, 401, 401, 401]);
    expect(await statuses(gateway, admin)).toEqual([200, 200, 200, 200]);
  });

  test("a timed run has the client's rights, and none of the admin's", async () => {
    const run = async (headers) => {
      const body = { query: '{ secret }', extensions: { headers } };
      return (await call(gateway, 'run', admin, body)).json();
    };
    expect((await run({})).result.errors[0].extensions.code).toBe('UNAUTHORIZED_FIELD_OR_TYPE');
    expect((await run({ authorization: 'Bearer forged' })).status).toBe(401);
    expect((await run(await bearer())).result).toEqual({ data: { secret: 2 } });
  });

  test('a header that HTTP cannot carry is refused by name', async () => {
    const body = { query: '{ open }', extensions: { headers: { 'x-note': 'a\nb' } } };
    const reply = await call(gateway, 'run', admin, body);
    expect(reply.status).toBe(400);
    expect(await reply.text()).toContain('x-note');
  });
});

describe('examples', () => {
  const read = (text) => readExamples(folderWith({ 'a.graphql': text }).path('a.graphql'));

  test('have the comment above them, and the fragments that they use', async () => {
    const text =
      '# Far\n\n# One\n# two\nquery A { ...F }\nquery B { b }\nfragment F on Query { f }';
    expect(await read(text)).toEqual([
      {
        name: 'A',
        description: 'One two',
        query: 'query A { ...F }\n\nfragment F on Query { f }\n',
      },
      { name: 'B', description: '', query: 'query B { b }\n' },
    ]);
  });

  test.each([
    ['\n{ a }', /a\.graphql:2: each example must be an operation with a name/],
    ['query A { a }\nquery A { b }', /a\.graphql:2: .* a name of its own/],
    ['\n\nquery A {', /a\.graphql:3: Syntax Error/],
  ])('%j is refused with its line', (text, message) => expect(read(text)).rejects.toThrow(message));
});
