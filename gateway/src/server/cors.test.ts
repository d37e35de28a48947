import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../../test/subgraphs.js';
import { parseConfig } from '../config/load.js';
import { createCors } from './cors.js';

const app = 'https://app.example.com';
const stranger = 'https://app.example.com.evil.example';
const preflight = {
  'access-control-request-method': 'POST',
  'access-control-request-headers': 'authorization,content-type',
};

async function headersFor(origins, headers) {
  const cors = createCors(parseConfig({ cors: { origins } }));
  const server = await listen((request, response) => {
    if (!cors.answer(request, response)) response.end();
  });
  onTestFinished(server.close);
  const method = 'access-control-request-method' in headers ? 'OPTIONS' : 'GET';
  const response = await fetch(server.url, { method, headers });
  return { status: response.status, ...Object.fromEntries(response.headers) };
}

test('a listed origin may send credentials and its own headers', async () => {
  expect(await headersFor([app], { origin: app, ...preflight })).toMatchObject({
    status: 204,
    vary: 'origin',
    'access-control-allow-origin': app,
    'access-control-allow-credentials': 'true',
    'access-control-allow-headers': 'authorization,content-type',
  });
  expect(await headersFor([app], { origin: app })).toMatchObject({
    status: 200,
    'access-control-expose-headers': expect.stringContaining('retry-after'),
  });
});

test.each([[[]], [[app]]])('with origins %j, another gets no permission', async (origins) => {
  for (const headers of [{ origin: stranger }, { origin: stranger, ...preflight }]) {
    expect(Object.keys(await headersFor(origins, headers)).join()).not.toMatch('access-control');
  }
});

test('"*" admits any origin, without credentials', async () => {
  const headers = await headersFor(['*', app], { origin: stranger });
  expect(headers['access-control-allow-origin']).toBe('*');
  expect(headers).not.toHaveProperty('access-control-allow-credentials');
});

test.each([
  [[], {}, true],
  [[], { origin: 'https://api.example.com' }, true],
  [[], { origin: 'https://api.example.com:8443' }, false],
  [[], { origin: 'null' }, false],
  [[app], { origin: app, cookie: 'a=b' }, true],
  [[app], { origin: stranger }, false],
  [['*'], { origin: stranger }, true],
  [['*'], { origin: stranger, cookie: 'a=b' }, false],
])('with origins %j, a WebSocket with %j is allowed: %s', (origins, headers, allowed) => {
  const subgraphDefaults = { headers: { forward: ['cookie'] } };
  const cors = createCors(parseConfig({ cors: { origins }, subgraphDefaults }));
  expect(cors.allowsWebSocket({ headers: { host: 'api.example.com', ...headers } })).toBe(allowed);
});
