// The default limits, in a process with a small heap.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveProject, startProject } from './process.js';
import { answered, exceeded, outcomeOf, repeat, tree } from './tree.js';

let project, gateway;
beforeAll(async () => {
  // Planning is given all the time it needs on a busy machine.
  const limits = { planningTime: '50s', cost: { max: 1_000_000 } };
  project = await startProject({ tree }, { introspection: true, limits });
  gateway = await serveProject(project, [], ['--max-old-space-size=256']);
});
afterAll(() => Promise.all([gateway?.close(), project.close()]));

const post = (body, headers?) =>
  fetch(gateway.url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body,
  });
const ofQuery = (query) => JSON.stringify({ query });
const ofVariable = (type, json) =>
  `{"query": "query ($v: ${type}) { node { name(${type === 'JSON' ? 'any' : 'filter'}: $v) } }", "variables": {"v": ${json}}}`;
const expectAlive = async () =>
  expect(await outcomeOf(post(ofQuery('{ node { id } }')))).toEqual(answered);

test('admits the full introspection query', async () => {
  const everything = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    inputValueDeprecation: true,
  };
  const { data } = await gateway.query(getIntrospectionQuery(everything));
  expect(buildClientSchema(data).getType('Node')).toBeDefined();
});

test('admits a page query with 500 aliases and 100 fragments', async () => {
  const aliases = repeat(500, (n) => `a${n}: node { ...F${n % 100} }`);
  const fragments = repeat(
    100,
    (n) => `fragment F${n} on Node { id n${n}: name next { id name } }`,
  );
  const { data, errors } = await gateway.query(`{ ${aliases} } ${fragments}`);
  expect(errors).toBeUndefined();
  expect(data.a499).toEqual({ id: '1', n99: 'leaf', next: { id: '1', name: 'leaf' } });
});

const doubling = repeat(30, (n) => `fragment F${n} on Node { ...F${n + 1} ...F${n + 1} }`);
const around = (depth, inner) => '['.repeat(depth) + inner + ']'.repeat(depth);

test.each([
  ['a large body', () => ofQuery(' '.repeat(20_000_000)), exceeded('bodyBytes')],
  [
    'doubling fragments',
    () => ofQuery(`{ node { ...F0 } } ${doubling} fragment F30 on Node { id }`),
    exceeded('fields'),
  ],
  [
    '10,000 nested braces',
    () => ofQuery('{a'.repeat(10_000) + '}'.repeat(10_000)),
    exceeded('depth'),
  ],
  ['a million tokens', () => ofQuery(`{${'a '.repeat(1_000_000)}}`), exceeded('tokens')],
  ['600,000 comments', () => ofQuery('#\n'.repeat(600_000)), exceeded('tokens')],
  [
    'a field repeated past the validator',
    () => ofQuery(`{ node { ${'id '.repeat(19_000)} } }`),
    exceeded('fields'),
  ],
  ['deep variables', () => ofVariable('JSON', around(1_000_000, '')), exceeded('depth')],
  [
    'deep variables around a long number',
    () => ofVariable('JSON', around(1_000_000, '9007199254740993')),
    exceeded('depth'),
  ],
  [
    'many objects beside a long number',
    () => ofVariable('Filter', `{"and": [${'{},'.repeat(690_000)}9007199254740993]}`),
    { code: 'BAD_USER_INPUT' },
  ],
  [
    '150,000 unknown input fields',
    () => ofVariable('Filter', `{${repeat(150_000, (n) => `"k${n}":1,`)}"z":1}`),
    { code: 'BAD_USER_INPUT' },
  ],
  [
    'a long name in many errors',
    () =>
      ofQuery(
        `query ${'Q'.repeat(2_000_000)} { node { ${repeat(200, (n) => `a${n}: name(any: $v${n})`)} } }`,
      ),
    { code: 'GRAPHQL_VALIDATION_FAILED' },
  ],
])('refuses %s, and answers the next request', async (name, body, refusal) => {
  const text = body();
  const start = performance.now();
  expect(await outcomeOf(post(text))).toMatchObject(refusal);
  if (process.env.TIME_REFUSALS)
    console.log(`${name}: ${Math.round(performance.now() - start)} ms`);
  await expectAlive();
});

test('refuses a small body that inflates to 500 MB', async () => {
  const member = gzipSync(Buffer.alloc(5_000_000, ' '));
  const bomb = Buffer.concat(Array(100).fill(member));
  expect(await outcomeOf(post(bomb, { 'content-encoding': 'gzip' }))).toEqual(
    exceeded('bodyBytes'),
  );
  await expectAlive();
});

test('does not fill up with documents that are mostly comments', async () => {
  const comments = '#\n'.repeat(49_000);
  for (let n = 0; n < 80; n++) {
    expect(await outcomeOf(post(ofQuery(`${comments}{ a${n}: __typename }`)))).toEqual(answered);
  }
});

test('does not fill up with small queries whose fragments multiply their cost', async () => {
  const step = (n) =>
    `a: children(limit: $n) { ...F${n + 1} } b: children(limit: $n) { ...F${n + 1} }`;
  const fragments = `${repeat(12, (n) => `fragment F${n} on Node { ${step(n)} }`)} fragment F12 on Node { id }`;
  for (let n = 0; n < 100; n++) {
    const query = `query Q${n}($n: Int = 100) { node { ...F0 } } ${fragments}`;
    const { code } = await outcomeOf(post(ofQuery(query)));
    expect(code).toBe('COST_ESTIMATED_TOO_EXPENSIVE');
  }
});

const samples = [
  'query A ( $v : JSON , $f : Filter = { and : [ { colour : CRIMSON } ] } ) { node { name ( any : $v , filter : $f ) } }',
  'query A ( $v : Boolean = true , $n : Int ) { node { ... F @include ( if : $v ) children ( limit : $n ) { id } } } fragment F on Node { next { id } }',
  'query A ( $v : Boolean ! ) { ... @defer ( if : $v , label : "a" ) { node { __typename } } text ( length : 3 ) }',
  'mutation A { a : write b : write @skip ( if : false ) }',
  'query A ( $v : String ! ) { __type ( name : $v ) { name fields { name } } }',
].map((sample) => sample.split(' '));
const strays = [
  '__proto__',
  'constructor',
  'subscription',
  'null',
  '-1',
  '1e999',
  '"\\u{',
  '\0',
  '',
];

const edit = fc.tuple(fc.nat(), fc.constantFrom(...new Set([...samples.flat(), ...strays])));
const query = fc
  .tuple(fc.constantFrom(...samples), fc.array(edit, { maxLength: 2 }))
  .map(([tokens, edits]) =>
    edits.reduce((all, [at, token]) => all.with(at % all.length, token), tokens).join(' '),
  );
const value = fc.oneof(
  fc.constantFrom(true, false, null, 3, -1, 'Node'),
  fc.jsonValue({ maxDepth: 2 }),
);
const mostly = (usual) =>
  fc.oneof({ arbitrary: usual, weight: 12 }, { arbitrary: value, weight: 1 });
const request = fc.record({
  query: mostly(query),
  operationName: mostly(fc.constantFrom(undefined, 'A')),
  variables: mostly(fc.dictionary(fc.constantFrom('v', 'v', 'f', 'n', '__proto__'), value)),
  extensions: mostly(
    mostly(fc.constant(undefined)).map(
      (sha256Hash) => sha256Hash && { persistedQuery: { version: 1, sha256Hash } },
    ),
  ),
});
const json = request.map((body) => JSON.stringify(body));
const bodies = fc.oneof(
  { arbitrary: json, weight: 8 },
  { arbitrary: fc.tuple(json, fc.nat(200)).map(([text, end]) => text.slice(0, end)), weight: 1 },
  { arbitrary: fc.uint8Array(), weight: 1 },
);

test('gives a GraphQL response, and no 500, to any body', async () => {
  const outcomes = new Set();
  const property = fc.asyncProperty(bodies, async (body) => {
    const outcome = await outcomeOf(post(body));
    expect(outcome.status).toBeLessThan(500);
    expect(outcome.code).not.toBe('INTERNAL_SERVER_ERROR');
    outcomes.add(outcome.data ? 'data' : outcome.code);
  });
  await fc.assert(property, { seed: 2026, numRuns: 600 });
  const stages = [
    'BAD_REQUEST',
    'GRAPHQL_PARSE_FAILED',
    'GRAPHQL_VALIDATION_FAILED',
    'BAD_USER_INPUT',
  ];
  expect([...outcomes]).toEqual(expect.arrayContaining([...stages, 'data']));
  await expectAlive();
});
