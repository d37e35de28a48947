// The quick round. long-run.ts runs as many as one likes.
import { expect, onTestFinished, test } from 'vitest';
import { startGateway } from '../gateway.js';
import { findDifference } from './compare.js';
import { subgraphs, world } from './graph.js';
import { answerInParts, answerWhole } from './in-process.js';
import { randomOf } from './random.js';

async function differences(first, count, answer, options?) {
  const found = [];
  for (let seed = first; seed < first + count; seed++) {
    found.push(await findDifference(seed, answer, options));
  }
  return found.filter(Boolean);
}

test('the planner and the executor answer as graphql-js does', async () => {
  expect(await differences(0, 500, answerWhole)).toEqual([]);
});

test('the parts of a deferred answer add up to the whole', async () => {
  expect(await differences(500, 200, answerInParts, { inParts: true })).toEqual([]);
});

test('a field that the plan fetches twice has its error once', async () => {
  expect(await differences(39_633, 1, answerWhole)).toEqual([]);
});

test('a deferred @fromContext field waits for its value', async () => {
  Object.assign(world, { seed: 4472, faults: 'none' });
  const query = '{ shops { ... @defer { bays { sign } } } }';
  const { data } = await answerInParts({ query, variables: {} }, randomOf(0));
  expect(data).toEqual((await answerWhole({ query, variables: {} }, randomOf(0))).data);
  expect(data.shops[0].bays[0].sign).toMatch(/^sign (?!null)/);
});

test('a running gateway answers as graphql-js does, over sockets', async () => {
  const gateway = await startGateway({ subgraphs });
  onTestFinished(gateway.close);
  const answer = ({ query, variables }) => gateway.query(query, variables);
  expect(await differences(700, 200, answer)).toEqual([]);
});

test('the comparison notices an answer that has lost its errors', async () => {
  const silent = async (...args) => ({ data: (await answerWhole(...args)).data });
  expect(await differences(0, 20, silent)).not.toEqual([]);
});
