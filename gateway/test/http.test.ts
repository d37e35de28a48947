import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { auditServer } from 'graphql-http';
import request from 'supertest';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startGateway } from './gateway.js';
import { people, shop } from './shop.js';

let gateway;
beforeAll(async () => {
  // The audit's variable tests use `__type`.
  gateway = await startGateway({ subgraphs: shop, config: { introspection: true } });
});
afterAll(() => gateway.close());

const http = () => request(gateway.origin);
const typename = { query: '{ __typename }' };
const answered = { data: { __typename: 'Query' } };

test('joins three subgraphs with one fetch each, asking once for each entity', async () => {
  const result = await gateway.query('{ products { title postage seller { name } } }');
  expect(result).toEqual({
    data: {
      products: [
        { title: 'Anvil', postage: 30, seller: { name: 'Ada' } },
        { title: 'Bell', postage: 6, seller: { name: people[1].name } },
        { title: 'Cog', postage: 3, seller: { name: 'Ada' } },
      ],
    },
  });
  expect(Object.values(gateway.subgraphs).map(({ requests }) => requests.length)).toEqual([
    1, 1, 1,
  ]);
  expect(gateway.subgraphs.people.requests[0].variables.representations).toEqual([
    { __typename: 'Person', id: '1' },
    { __typename: 'Person', id: '2' },
  ]);
});

test('passes every audit of graphql-http', async () => {
  const results = await auditServer({ url: gateway.url });
  expect(results.length).toBeGreaterThan(50);
  const failed = results.filter(({ status }) => status !== 'ok');
  expect(failed.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

test('has health routes, and no other page', async () => {
  await http().get('/health/live').expect(200);
  await http().get('/health/ready').expect(200);
  await http().get('/').expect(404);
  await http().get('/graphqlx').expect(404);
});

describe.each([
  ['application/json', 200],
  ['application/graphql-response+json', 400],
])('under %s', (accept, status) => {
  test.each([
    ['GRAPHQL_PARSE_FAILED', { query: '{' }],
    ['GRAPHQL_VALIDATION_FAILED', { query: '{ nothing }' }],
    ['BAD_USER_INPUT', { query: 'query ($id: ID!) { person(id: $id) { name } }' }],
    [
      'BAD_USER_INPUT',
      { query: 'query ($v: Boolean = true) { __typename @skip(if: $v) }', variables: { v: null } },
    ],
    ['OPERATION_RESOLUTION_FAILURE', { query: 'query A { __typename }', operationName: 'B' }],
    ['OPERATION_RESOLUTION_FAILURE', { query: 'query A { __typename } query B { __typename }' }],
  ])(`%s has status ${status}: %j`, async (code, body) => {
    const response = await http().post('/graphql').accept(accept).send(body).expect(status);
    expect(response.headers['content-type']).toBe(`${accept}; charset=utf-8`);
    expect(JSON.parse(response.text)).toEqual({
      errors: [expect.objectContaining({ extensions: { code } })],
    });
  });
});

test.each([
  ['{"query": ', /not valid JSON/],
  ['', /not valid JSON/],
  ['null', /must be a JSON object/],
  ['[{"query":"{__typename}"}]', /Batched requests/],
  ['{"query":1}', /"query" must be a string/],
  ['{"query":"{__typename}","variables":[]}', /"variables" must be an object/],
])('the body %j is refused with its cause', async (body, message) => {
  const response = await gateway.post(body);
  expect(response.status).toBe(400);
  expect((await response.json()).errors).toEqual([
    { message: expect.stringMatching(message), extensions: { code: 'BAD_REQUEST' } },
  ]);
});

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
])('reads a %s body, and refuses a damaged one', async (encoding, compress) => {
  const headers = { 'content-type': 'application/json', 'content-encoding': encoding };
  const send = (body) => fetch(gateway.url, { method: 'POST', headers, body });
  const body = compress(JSON.stringify(typename));
  expect(await (await send(body)).json()).toEqual(answered);
  expect((await send(body.subarray(0, 8))).status).toBe(400);
});

test('reads a body with a byte-order mark', async () => {
  const response = await gateway.post(`\ufeff${JSON.stringify(typename)}`);
  expect(await response.json()).toEqual(answered);
});

test('refuses other methods, character sets and media types', async () => {
  await http().put('/graphql').send(typename).expect(405).expect('allow', 'GET, POST');
  await http().post('/graphql').accept('text/html').send(typename).expect(406);
  const latin = { 'content-type': 'application/json; charset=latin1' };
  expect((await gateway.post(typename, latin)).status).toBe(415);
});

test('a GET with cookies must show that no other site sent it', async () => {
  const get = () => http().get('/graphql').query(typename).set('cookie', 'a=b');
  await get().expect(400);
  await get().set('sec-fetch-site', 'cross-site').expect(400);
  await get().set('sec-fetch-site', 'same-origin').expect(200, answered);
  await get().set('apollo-require-preflight', 'true').expect(200, answered);
});

test('answers a client that offers an upgrade to HTTP/2', async () => {
  const headers = { 'content-type': 'application/json', connection: 'Upgrade', upgrade: 'h2c' };
  const sent = httpRequest(gateway.url, { method: 'POST', headers }).end(JSON.stringify(typename));
  const [response] = await once(sent, 'response');
  expect(JSON.parse(await text(response))).toEqual(answered);
});

test("a request's id reaches the subgraph and the response", async () => {
  const query = '{ person(id: 1) { header(name: "x-request-id") } }';
  const ids = async (given) => {
    const response = await gateway.post({ query }, given && { 'x-request-id': given });
    const id = response.headers.get('x-request-id');
    expect((await response.json()).data.person.header).toBe(id);
    return id;
  };
  expect(await ids('from-the-proxy')).toBe('from-the-proxy');
  expect(await ids('not "an" id')).toMatch(/^[\da-f]+-\d+$/);
  expect(await ids(undefined)).not.toBe(await ids(undefined));
});

test('a client that leaves in the middle of its body harms no one', async () => {
  const socket = connect(Number(new URL(gateway.url).port), '127.0.0.1');
  const head = 'POST /graphql HTTP/1.1\r\nhost: x\r\ncontent-type: application/json\r\n';
  socket.end(`${head}content-length: 99\r\n\r\n{"query":`).resume();
  await once(socket, 'close');
  expect(await gateway.query(typename.query)).toEqual(answered);
});
