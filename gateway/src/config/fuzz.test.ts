import fc from 'fast-check';
import { expect, test } from 'vitest';
import { folderWith } from '../../test/files.js';
import { UserError } from '../core/errors.js';
import { loadConfig } from './load.js';
import { parseSupergraphFile } from './supergraph-file.js';
import { readTextFile } from './text-file.js';

const weftYaml = `introspection: true
cors: { origins: ["https://example.com"] }
admin: { token: "\${env.WEFT_FUZZ:-token}" }
auth:
  jwt: { jwksUrl: "http://127.0.0.1/keys", issuer: me }
limits:
  depth: 8
  rate: { requests: 600, per: 1m }
trustedProxies: [10.0.0.0/8]
subgraphDefaults: &defaults
  headers: { forward: [cookie], set: { x-key: "\${file.a.graphql}" } }
subgraphs:
  books:
    <<: *defaults
    actions:
      Query.book: { method: GET, path: "/books/{args.id}" }
`;

const supergraphYaml = `federation_version: =2.9.0
subgraphs:
  a:
    routing_url: http://127.0.0.1/a
    schema: { file: a.graphql }
  b:
    schema:
      sdl: |
        type Query { b: Int }
  c:
    schema:
      subgraph_url: http://127.0.0.1/c
      introspection_headers: { authorization: "\${env.WEFT_FUZZ:-token}" }
`;

const fragments = [
  ...'\t\n\r\0:-[]{}"\'#|>&*!%@`,?\\\ufeff\u2028',
  ...['${', '${env.}', '${file.}', '${env.constructor}', '$${', '---\n', '<<: 1', '? [a]\n'],
  ...[
    '*defaults',
    '&x [*x]',
    '!!binary aGk=',
    '!!set { a }',
    '!!omap []',
    '!!timestamp 2020-01-01',
  ],
  ...['null', '~', '.inf', '.nan', '-1', '1e999', '0x10', 'true', '[]', '{}', '[[null]]', '""'],
  ...['__proto__', 'constructor', '{ __proto__: { polluted: 1 } }', '['.repeat(3000)],
];

/** Replaces a few words, or cuts or inserts anywhere. */
function mutated(text) {
  const edit = fc.record({
    at: fc.nat(),
    cut: fc.oneof(fc.constant('word'), fc.nat(12)),
    insert: fc.oneof(fc.constantFrom(...fragments), fc.string({ unit: 'binary', maxLength: 3 })),
  });
  const apply = (current, { at, cut, insert }) => {
    const words = [...current.matchAll(/"[^"]*"|[\w./=-]+/g)];
    const word = cut === 'word' && words[at % words.length];
    const [start, length] = word ? [word.index, word[0].length] : [at % current.length, cut];
    return current.slice(0, start) + insert + current.slice(start + length);
  };
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(apply, text));
}

const readSupergraphFile = async (path) =>
  parseSupergraphFile(path, await readTextFile(path), { read: readTextFile });

test.each([
  ['weft.yaml', weftYaml, loadConfig],
  ['supergraph.yaml', supergraphYaml, readSupergraphFile],
])('a damaged %s is read, or refused with its line', async (name, original, read) => {
  const { path, write } = folderWith({ [name]: original, 'a.graphql': 'type Query { a: Int }' });
  await read(path(name));
  const outcomes = new Set();
  const bytes = fc.uint8Array({ maxLength: 40 }).map(Buffer.from);
  const contents = fc.oneof({ arbitrary: mutated(original), weight: 9 }, bytes);
  const property = fc.asyncProperty(contents, async (content) => {
    write({ [name]: content });
    const outcome = await read(path(name)).catch((error) => error);
    outcomes.add(outcome instanceof Error ? 'refused' : 'read');
    if (!(outcome instanceof Error)) return;
    expect(outcome).toBeInstanceOf(UserError);
    expect(outcome.message).toMatch(/\.yaml:\d+: \S/);
    expect(outcome.message).not.toMatch(/undefined|\[object /);
  });
  await fc.assert(property, { seed: 7, numRuns: 400 });
  expect(outcomes).toEqual(new Set(['read', 'refused']));
  expect({}.polluted).toBeUndefined();
});
