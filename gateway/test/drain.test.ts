import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { startGateway } from './gateway.js';
import { tree } from './tree.js';

const get = (path) => `GET ${path} HTTP/1.1\r\nhost: weft\r\n\r\n`;
const query = get('/graphql?query={node{id}}');

/** Its subgraph answers nothing until told to. */
async function heldGateway() {
  const gateway = await startGateway({ subgraphs: { tree } });
  const held = [];
  gateway.subgraphs.tree.intercept = (_request, response) => held.push(response);
  const open = () => {
    const socket = connect(new URL(gateway.url).port, '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    return socket;
  };
  return { gateway, held, open };
}

async function exchange(socket, request) {
  socket.write(request);
  return String(await once(socket, 'data'));
}

test('turns unready, then stops listening, and still answers on the connections that it has', async () => {
  const { gateway, held, open } = await heldGateway();
  const answer = (response) => response.end('{"data":{"node":{"id":"1"}}}');
  const [first, second, kept] = [open(), open(), open()];
  const earlier = exchange(first, query);
  await expect.poll(() => held).toHaveLength(1);
  const closed = gateway.close();
  const readiness = async () => (await fetch(`${gateway.origin}/health/ready`)).status;
  await expect.poll(readiness).toBe(503);
  const later = exchange(second, query);
  await expect.poll(() => held).toHaveLength(2);

  answer(held[0]);
  expect(await earlier).toContain('"id":"1"');
  await expect.poll(() => exchange(first, get('/health/live'))).toMatch(/connection: close/i);
  kept.write(get('/graphql?query={__typename}'));
  expect(await text(kept)).toMatch(/connection: close.*"Query"/is);
  answer(held[1]);
  expect(await later).toContain('"id":"1"');
  await closed;
});

test('a client that pipelines requests and hangs up leaves nothing to wait for', async () => {
  const { gateway, held, open } = await heldGateway();
  const socket = open();
  socket.write(query.repeat(3));
  await expect.poll(() => held).toHaveLength(3);
  socket.destroy();
  await expect.poll(() => held.map(({ destroyed }) => destroyed)).toEqual([true, true, true]);
  await gateway.close();
});
