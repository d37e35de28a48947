import { buildSchema, parse } from 'graphql';
import { expect, test, vi } from 'vitest';
import { limitExceeded } from '../core/errors.js';
import { operationIn } from '../request/operations.js';
import { documentBytes, PlanCache } from './cache.js';

const schema = buildSchema('type Query { a: Int, b: Int }');

function countingCache() {
  const plan = vi.fn(async () => ({ fetches: [], unreachable: [] }));
  const cache = new PlanCache({ plan, overrideLabels: [] }, new Map(), { planCacheLookup() {} });
  const sourceFor = (query) =>
    cache.sourceFor(
      operationIn({ apiSchema: schema, fullSchema: schema }, parse(query), undefined),
    );
  return { plan, sourceFor };
}

test('plans once for each way that the conditions fall, whatever other variables hold', async () => {
  const { plan, sourceFor } = countingCache();
  const planFor = sourceFor('query ($no: Boolean!) { a b @skip(if: $no) }');
  const plans = await Promise.all([1, 2, 3, 4].map((n) => planFor({ no: n > 2, n })));
  expect(new Set(plans).size).toBe(2);
  expect(planFor({ no: true })).toBe(plans[3]);
  expect(plan).toHaveBeenCalledTimes(2);
});

test('keeps the plans of callers with different access apart', async () => {
  const planFor = countingCache().sourceFor('{ a b }');
  const denial = { key: 'b', denies: (_, field) => field === 'b' };
  const sources = async (given) =>
    (await planFor({}, given)).shape.forType(undefined).fields.map(({ source }) => source);
  expect(await sources(undefined)).toEqual(['subgraph', 'subgraph']);
  expect(await sources(denial)).toEqual(['subgraph', 'denied']);
  expect(await sources(undefined)).toEqual(['subgraph', 'subgraph']);
});

test('remembers that a query ran out of time, but no other failure', async () => {
  const { plan, sourceFor } = countingCache();
  const planFor = sourceFor('{ a }');
  plan.mockRejectedValueOnce(new Error('busy'));
  plan.mockRejectedValueOnce(limitExceeded('planningTime', 'slow'));
  await expect(planFor({})).rejects.toThrow('busy');
  await expect(planFor({})).rejects.toThrow('slow');
  await expect(planFor({})).rejects.toThrow('slow');
  expect(plan).toHaveBeenCalledTimes(2);
});

test('drops the oldest plans when it is full', async () => {
  const { plan, sourceFor } = countingCache();
  const sources = Array.from({ length: 10 }, () => sourceFor(`{ a } #${'x'.repeat(1_000_000)}`));
  for (const planFor of sources) await planFor({});
  await sources.at(-1)({});
  expect(plan).toHaveBeenCalledTimes(10);
  await sources[0]({});
  expect(plan).toHaveBeenCalledTimes(11);
});

test("counts a document's comments as the tokens that they are", () => {
  const padded = (padding) => documentBytes(parse(`${padding.repeat(1000)}{ a }`));
  expect(padded('#\n')).toBeGreaterThan(10 * padded(' \n'));
});
