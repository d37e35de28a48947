import { createHash } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { refusalOf } from '../../test/refusal.js';
import { memoryLog } from '../../test/values.js';
import { parseConfig } from '../config/load.js';
import { UserError } from '../core/errors.js';
import { openSharedState } from '../state/shared.js';
import { createPersistedQueries } from './persisted.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

async function resolverFor(settings) {
  const config = parseConfig(settings);
  const queries = await createPersistedQueries(config, await openSharedState(config, memoryLog()));
  return (query, sha256Hash?, version = 1) =>
    queries.resolve({
      query,
      extensions: sha256Hash && { persistedQuery: { version, sha256Hash } },
    });
}

describe('automatic persisted queries', () => {
  test('a hash is unknown until it has come with its text', async () => {
    const resolve = await resolverFor({});
    expect(await refusalOf(() => resolve(undefined, sha256('{ a }')))).toMatchObject({
      code: 'PERSISTED_QUERY_NOT_FOUND',
      message: 'PersistedQueryNotFound',
      status: 200,
    });
    expect(await resolve('{ a }', sha256('{ a }'))).toBe('{ a }');
    expect(resolve(undefined, sha256('{ a }'))).toBe('{ a }');
  });

  test.each([
    ['a hash of other text', ['{ b }', sha256('{ a }')]],
    ['another version', ['{ a }', sha256('{ a }'), 2]],
    ['a hash that is no string', [undefined, 5]],
    ['neither hash nor text', [undefined]],
  ])('%s is a bad request', async (_name, args) => {
    const resolve = await resolverFor({});
    expect(await refusalOf(() => resolve(...args))).toMatchObject({ code: 'BAD_REQUEST' });
  });

  test('old queries make way for new ones', async () => {
    const resolve = await resolverFor({});
    const queries = Array.from({ length: 20 }, (_, n) => `{ a${n} }`.padEnd(1_000_000));
    for (const query of queries) await resolve(query, sha256(query));
    expect(resolve(undefined, sha256(queries[19]))).toHaveLength(1_000_000);
    expect(await refusalOf(() => resolve(undefined, sha256(queries[0])))).toMatchObject({
      code: 'PERSISTED_QUERY_NOT_FOUND',
    });
  });
});

describe('trusted documents', () => {
  const body = 'query A { ...F }\n\nfragment F on Query { a(b: "c d") }';
  const manifestOf = (...operations) =>
    JSON.stringify({ format: 'apollo-persisted-query-manifest', version: 1, operations });
  const listed = manifestOf({ id: 'one', name: 'A', type: 'query', body });

  async function withManifest(text, only) {
    const folder = await mkdtemp(join(tmpdir(), 'weft-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    const manifest = join(folder, 'operations.json');
    await writeFile(manifest, text);
    return resolverFor({ trustedDocuments: { manifest, only } });
  }

  test('are found by id, and their ids cannot be taken over', async () => {
    const resolve = await withManifest(`\uFEFF${listed}`, false);
    expect(await resolve('{ other }', 'one')).toBe('{ other }');
    expect(resolve(undefined, 'one')).toBe(body);
  });

  test('with `only`, listed text passes however it is laid out, and nothing else', async () => {
    const resolve = await withManifest(listed, true);
    expect(resolve(undefined, 'one')).toBe(body);
    expect(resolve('fragment F on Query{a(b:"c d")} # note\nquery A{...F}')).toBe(body);
    const strangers = [
      ['{ other }'],
      ['{ other }', 'one'],
      ['{ other }', sha256('{ other }')],
      [undefined, sha256('{ other }')],
      [body.replace('c d', 'c  d')],
      [`${body} query B { other }`],
    ];
    for (const args of strangers) {
      expect(await refusalOf(() => resolve(...args))).toMatchObject({
        code: 'PERSISTED_QUERY_NOT_IN_LIST',
      });
    }
  });

  test.each([
    ['{', 'operations.json is not a persisted query manifest'],
    ['{"one": "{ a }"}', 'format: '],
    [manifestOf({ id: 'one' }), 'operations.0.body: '],
    [manifestOf({ id: 'one', body: '{' }), 'operation "one": Syntax Error'],
    [
      manifestOf({ id: 'one', body }, { id: 'one', body: '{ b }' }),
      'another operation has this id',
    ],
  ])('the manifest %s is refused at start', async (text, cause) => {
    const error = await withManifest(text, true).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toContain(cause);
  });
});
