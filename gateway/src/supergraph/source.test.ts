import { buildSchema, graphql } from 'graphql';
import { json } from 'node:stream/consumers';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { encodings, folderWith, graphFiles } from '../../test/files.js';
import { federation2, listen, startSubgraph, supergraphOf } from '../../test/subgraphs.js';
import { FetchError } from '../config/fetch-text.js';
import { GraphError } from '../core/errors.js';
import { compose } from './compose-command.js';
import { loadSource } from './source.js';
import { printSubgraphsYaml } from './subgraphs-yaml.js';

afterEach(() => vi.unstubAllEnvs());

const users = federation2('type Query { me: User }\ntype User @key(fields: "id") { id: ID! }');
const composeFiles = (files) => compose({ supergraph: folderWith(files).path('supergraph.yaml') });
const failureOf = (files) =>
  composeFiles(files).then(
    () => expect.unreachable(),
    (error) => error,
  );

async function serving(handler) {
  const server = await listen(handler);
  onTestFinished(server.close);
  return server;
}

describe('supergraph.yaml', () => {
  test('takes a file, inline sdl and a subgraph_url, of Federation 1 and 2 together', async () => {
    const live = await startSubgraph('live', { sdl: 'type Query { live: Int }' });
    onTestFinished(live.close);
    vi.stubEnv('LIVE_URL', live.url);
    const { path } = folderWith({
      'users/schema.graphql': users,
      'graph/supergraph.yaml': `
x-shared: &shared { routing_url: "http://127.0.0.1/shared" }
subgraphs:
  users: { <<: *shared, schema: { file: ../users/schema.graphql } }
  ages:
    routing_url: \${env.UNSET_VARIABLE:-http://127.0.0.1/ages}
    schema:
      sdl: 'extend type User @key(fields: "id") { id: ID! @external, age: Int }'
  live:
    schema:
      subgraph_url: \${env.LIVE_URL}
      introspection_headers: { X-Key: 42 }
`,
    });
    const { subgraphs, supergraphSdl } = await loadSource(path('graph/supergraph.yaml'));
    expect(subgraphs.map(({ url }) => url)).toEqual([
      'http://127.0.0.1/shared',
      'http://127.0.0.1/ages',
      live.url,
    ]);
    expect(supergraphSdl).toContain('age: Int @join__field(graph: AGES)');
    expect(supergraphSdl).toContain('live: Int @join__field(graph: LIVE)');
    expect(live.requests[0].headers['x-key']).toBe('42');
  });

  test.each(['2', '"2"', 'latest-2', '=2.9.0', 'v2.9.0', '1', 'latest-0', 'latest-1', '=0.36.0'])(
    'takes federation_version: %s',
    async (version) => {
      const yaml = `federation_version: ${version}\nsubgraphs: { a: { schema: { file: a } } }`;
      const { apiSdl } = await composeFiles({ 'supergraph.yaml': yaml, a: users });
      expect(apiSdl).toContain('me: User');
    },
  );

  test.each(Object.entries(encodings))('with %s composes as a clean one', async (_, encode) => {
    const yaml = 'subgraphs:\n  a:\n    schema:\n      file: a.graphql\n';
    const sdl = 'type Query {\n  """\n  Café\n  two\n  """\n  a: Int\n}\n';
    expect(
      await composeFiles({ 'supergraph.yaml': encode(yaml), 'a.graphql': encode(sdl) }),
    ).toEqual(await composeFiles({ 'supergraph.yaml': yaml, 'a.graphql': sdl }));
  });

  test.each([
    ['a:\n    schema:\n      file: gone.graphql', /:4: Cannot read .*gone.graphql: no such file/],
    ['a:\n    routing_url: ${env.UNSET_VARIABLE}', /:3: .*UNSET_VARIABLE is not set/],
    ['a: { schema: { sdl: x } }\n  a: { schema: { sdl: y } }', /:3: "a" is named twice/],
    ['a:\n\tschema: { sdl: x }', /:3: YAML is indented with spaces, not tabs/],
    ['a:\n    routing_url:\u00a0x\n    schema: { sdl: x }', /:3: a no-break space/],
    ['a:\n    routing_url: localhost:4001\n    schema: { sdl: x }', /:3: .*starts with http:/],
    ['a:\n    schema:\n      subgraph_url: users/graphql', /:4: .*starts with http:/],
    ['a:\n    schema:\n      graphref: g@v\n      subgraph: a', /:4: .*needs Apollo's registry/],
    ['a:\n    schema: { file: x, sdl: y }', /:3: .*exactly one of file, sdl and subgraph_url/],
    ['a:\n    routing_uri: x\n    schema: { sdl: x }', /:3: .*Did you mean "routing_url"/],
    ['a:\n  b: { schema: { sdl: x } }', /:2: subgraphs.a: needs a value/],
    ['{}', /:1: subgraphs: expected at least one subgraph/],
    ['{ a: { schema: { sdl: x } } }\nfederation_version: 3', /:3: .*Federation 1 or 2/],
  ])('%j is refused with its line and cause', async (subgraphs, message) => {
    const error = await failureOf({ 'supergraph.yaml': `subgraphs:\n  ${subgraphs}` });
    expect(error.message).toMatch(new RegExp(`supergraph\\.yaml${message.source}`));
    expect(error).not.toBeInstanceOf(GraphError);
  });
});

describe('a composition error names the subgraph, file and line', () => {
  const other = (sdl) => failureOf(graphFiles({ users, other: sdl }));
  const placesOf = ({ problems: [{ places }] }) =>
    places.map(({ subgraph, file, line }) => `${subgraph} ${file.split(/[\\/]/).at(-1)}:${line}`);

  test.each([
    ['a syntax error', 'type Query {\n  a: Int\n  b Int\n}', 3],
    ['an empty file', '', 1],
    ['an unknown type', 'type Query {\n  a: Int\n  b: Missing\n}', 3],
    ['an unknown directive', 'type Query {\n  a: Int @what\n}', 2],
    ['a bad key', 'type Query { t: T }\n\ntype T @key(fields: "no") { id: ID }', 3],
    ['a field out of reach', federation2('type Query { u: User }\ntype User {\n  age: Int\n}'), 4],
  ])('of %s', async (_, sdl, line) => {
    const error = await other(sdl);
    expect(error).toBeInstanceOf(GraphError);
    const places = error.problems.flatMap((problem) => placesOf({ problems: [problem] }));
    expect(places).toContain(`other other.graphql:${line}`);
  });

  test('of each side of a conflict', async () => {
    const error = await other(federation2('type Query {\n  "Me."\n  me: Int\n}'));
    expect(placesOf(error).sort()).toEqual(['other other.graphql:4', 'users users.graphql:2']);
    expect(error.message).toMatch(/in other \(.*other.graphql:4\)/);
  });

  test.each([
    ['|\n        type Query {\n          a: Missing\n        }', 6],
    ['"type Query {\\n\\n a: Missing }"', 4],
  ])('of inline sdl', async (sdl, line) => {
    const yaml = `subgraphs:\n  a:\n    schema:\n      sdl: ${sdl}`;
    const error = await failureOf({ 'supergraph.yaml': yaml });
    expect(placesOf(error)).toEqual([`a supergraph.yaml:${line}`]);
  });
});

describe('a composed file', () => {
  const supergraphSdl = supergraphOf([{ name: 'users', sdl: users }]);
  const load = (text) => compose({ supergraph: folderWith({ graph: text }).path('graph') });

  test('is taken as it is', async () => {
    expect(await load(supergraphSdl)).toEqual({
      supergraphSdl,
      apiSdl: 'type Query {\n  me: User\n}\n\ntype User {\n  id: ID!\n}\n',
    });
  });

  test('is refused where it is cut short, invalid or a subgraph', async () => {
    await expect(load(supergraphSdl.slice(0, -5))).rejects.toThrow(/graph:\d+: Syntax Error/);
    await expect(load(supergraphSdl.replace('me: User', 'me: No'))).rejects.toThrow(GraphError);
    await expect(load(users)).rejects.toThrow('is neither a composed supergraph');
  });
});

describe('a URL', () => {
  const sdl = '"Costs ${env.HOME}." type Query { a: Int }\n';
  const subgraphs = [{ name: 'a', url: 'http://127.0.0.1/a', sdl }];

  test('gives what /admin/subgraphs printed, with nothing expanded', async () => {
    const { origin } = await serving((_, response) => response.end(printSubgraphsYaml(subgraphs)));
    expect((await loadSource(`${origin}/graph`)).subgraphs).toEqual(subgraphs);
  });

  test.each(['file: a.graphql', 'subgraph_url: "http://127.0.0.1/a"'])(
    'may not hold %s',
    async (schema) => {
      const yaml = `subgraphs:\n  a:\n    schema: { ${schema} }`;
      const { url } = await serving((_, response) => response.end(yaml));
      await expect(loadSource(url)).rejects.toThrow(/:3: .*may hold inline sdl only/);
    },
  );

  test('gets the admin token only under /admin/, and is not followed elsewhere', async () => {
    vi.stubEnv('WEFT_ADMIN_TOKEN', 's3cret');
    const seen = [];
    const { origin } = await serving(({ url, headers }, response) => {
      seen.push([url, headers.authorization]);
      response.writeHead(302, { location: '/admin/elsewhere' }).end();
    });
    await expect(loadSource(`${origin}/admin/subgraphs`)).rejects.toThrow('a redirect');
    await expect(loadSource(`${origin}/graph?from=/admin/`)).rejects.toThrow(FetchError);
    const yaml = { subgraphs: { a: { schema: { subgraph_url: `${origin}/admin/graphql` } } } };
    await failureOf({ 'supergraph.yaml': yaml });
    expect(seen).toEqual([
      ['/admin/subgraphs', 'Bearer s3cret'],
      ['/graph?from=/admin/', undefined],
      ['/admin/graphql', undefined],
    ]);
  });

  test('keeps its password and query string out of messages', async () => {
    const { origin } = await serving(({ headers }, response) =>
      response.writeHead(headers.authorization === `Basic ${btoa('me:p@ss')}` ? 418 : 401).end(),
    );
    await expect(loadSource(`${origin.replace('//', '//me:p%40ss@')}/g?sig=1`)).rejects.toThrow(
      new FetchError(`Cannot read ${origin}/g: HTTP 418`),
    );
  });
});

describe('a plain GraphQL service', () => {
  async function plain(sdl, refuses = (_query) => false) {
    const schema = buildSchema(sdl);
    const { url } = await serving(async (request, response) => {
      const { query } = await json(request);
      const refusal = refuses(query) && { errors: [{ message: 'Not allowed' }] };
      const result = refusal || (await graphql({ schema, source: query }));
      response.writeHead(result.data ? 200 : 400).end(JSON.stringify(result));
    });
    const subgraphs = {
      users: { schema: { sdl: `${users}\nscalar Date` } },
      atlas: { schema: { subgraph_url: url } },
    };
    return { 'supergraph.yaml': { subgraphs } };
  }

  test('joins by introspection, whatever its root types are called', async () => {
    const files = await plain(`
      schema { query: Reads, mutation: Writes }
      directive @key(name: String) on FIELD_DEFINITION
      scalar Date
      input Where @oneOf { code: ID, name: String }
      type Reads { country(where: Where, old: ID @deprecated): Country }
      type Writes { found(on: Date): Reads }
      type Country { code: ID! }`);
    const schema = buildSchema((await composeFiles(files)).apiSdl);
    const { country, ...others } = schema.getQueryType().getFields();
    expect(Object.keys(others)).toEqual(['me']);
    expect(country.args.map(({ name }) => name)).toEqual(['where', 'old']);
    expect(String(schema.getMutationType().getFields().found.type)).toBe('Query');
  });

  test('may be too old for the newer introspection fields', async () => {
    const files = await plain('type Query { a: Int }', (query) => query.includes('specifiedBy'));
    expect((await composeFiles(files)).apiSdl).toContain('a: Int');
  });

  test('has a clash of type names, or of root fields, reported with both owners', async () => {
    const types = await failureOf(await plain('type Query { u: User } type User { login: ID }'));
    expect(types).toBeInstanceOf(GraphError);
    expect(types.message).toContain('"User" clashes: it is defined by "users" and "atlas"');
    const fields = await failureOf(await plain('type Query { me: Int }'));
    expect(fields.problems[0].places.map(({ subgraph }) => subgraph)).toEqual(['atlas', 'users']);
  });

  test('is told apart from a subgraph whose _service fails', async () => {
    const sdl = 'type Query { _service: S } type S { sdl: String }';
    const error = await failureOf(await plain(sdl, (query) => query.includes('_service')));
    expect(error.message).toMatch(/"atlas".*_service gave no schema \(Not allowed\)/);
  });

  test('with introspection off is an error that says what to do', async () => {
    const error = await failureOf(await plain('type Query { a: Int }', () => true));
    expect(error).toBeInstanceOf(FetchError);
    expect(error.message).toContain('give its schema as a file');
  });

  test('can have a schema file with @key, no @link and its own root name', async () => {
    const ages = `schema { query: Root } type Root { age(id: ID): User }
      type User @key(fields: "id") { id: ID!, age: Int }`;
    const { apiSdl } = await composeFiles(graphFiles({ users, ages }));
    expect(apiSdl).toMatch(/type Query \{[^}]*age\(id: ID\): User/);
  });
});
