import { json } from 'node:stream/consumers';
import { buildSchema, graphql } from 'graphql';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { folderWith } from './files.js';
import { startGateway } from './gateway.js';
import { federation2, listen, startSubgraph, supergraphOf } from './subgraphs.js';
import { checkMappings } from './upstream.js';

/** graphql-js and nothing else, with root types that are not called Query and Mutation. */
const atlasSdl = `
  schema { query: Root mutation: Writes }
  type Root {
    countriesByCode(codes: [String!]!): [Country]
    city(id: Int!): City
    streets(city: ID!, names: [String!]!): [Street!]!
    node(id: ID!): Node
    motto: String
  }
  type Writes { touch: Touched }
  type Touched { root: Root }
  interface Node { id: ID! }
  type Country @key(fields: "code") { code: ID! name(upper: Boolean): String! anthem: String }
  type City implements Node @key(fields: "id") { id: ID! name: String }
  type Street @key(fields: "city { id } name") { city: City! name: String! length: Int }
  type River implements Node @key(fields: "id") { id: ID! name: String }`;

const fail = (message) => () => {
  throw new Error(message);
};
const country = (code, name, more = {}) => ({
  code,
  name: ({ upper }) => (upper ? name.toUpperCase() : name),
  ...more,
});
const countries = [
  country('AA', 'Avalon', { anthem: 'Apples' }),
  country('B"B', 'Borduria', { anthem: fail('No anthem.') }),
  country('CC', '', { name: fail('No name.') }),
];
const atlasRoot = {
  countriesByCode: ({ codes }) => countries.filter(({ code }) => codes.includes(code)).reverse(),
  city: ({ id }) => (id === 13 ? fail('Unlucky.')() : id < 9 ? { id, name: `City ${id}` } : null),
  streets: ({ city, names }) =>
    names.map((name) => ({ city: { id: city }, name, length: city * 100 + name.length })).reverse(),
  node: ({ id }) => ({ __typename: id.startsWith('r') ? 'River' : 'City', id, name: `Node ${id}` }),
  motto: 'Onward',
  touch: () => ({ root: atlasRoot }),
};

const lookups = {
  Country: { field: 'countriesByCode', arguments: { codes: 'code' } },
  City: { field: 'city', arguments: { id: 'id' } },
  Street: { field: 'streets', arguments: { city: 'city.id', names: 'name' } },
  River: { field: 'node', arguments: { id: 'id' } },
};

/** Turns `Country:AA` into a reference to that country. */
function reference(text) {
  const [__typename, key, name] = text.split(':');
  return { __typename, code: key, id: key, city: { id: key }, name };
}

let atlas, trips, supergraphSdl, gateway;
const requests = [];

beforeAll(async () => {
  const schema = buildSchema(atlasSdl.replace(/@key\(.*?\)/g, ''));
  atlas = await listen(async (request, response) => {
    const { query, variables } = await json(request);
    requests.push({ query, variables, headers: request.headers });
    const result = await graphql({
      schema,
      source: query,
      variableValues: variables,
      rootValue: atlasRoot,
    });
    response.setHeader('content-type', 'application/json').end(JSON.stringify(result));
  });
  trips = await startSubgraph('trips', {
    sdl: federation2(`
      type Query { stops(at: [String!]!): [Stop] version: Int }
      union Stop = Country | City | Street | River
      type Country @key(fields: "code") { code: ID! visits: Int }
      type City @key(fields: "id") { id: ID! }
      type Street @key(fields: "city { id } name") { city: City! name: String! }
      type River @key(fields: "id") { id: ID! }`),
    resolvers: {
      Query: { stops: (_, { at }) => at.map(reference), version: () => 2 },
      Country: { visits: () => 3 },
    },
  });
  supergraphSdl = supergraphOf([
    trips,
    { name: 'atlas', sdl: federation2(atlasSdl), url: atlas.url },
  ]);
  const config = { subgraphs: { atlas: { lookups, headers: { set: { 'x-key': 'k' } } } } };
  gateway = await startGateway({ supergraphSdl, config });
});
afterAll(() => gateway.close().then(() => Promise.all([atlas.close(), trips.close()])));
beforeEach(() => void (requests.length = 0));

async function stops(at, selection) {
  const { data, errors } = await gateway.query(
    `{ stops(at: ${JSON.stringify(at)}) { ${selection} } }`,
  );
  expect(requests).toHaveLength(1);
  return [data.stops, errors?.map(({ message, path }) => `${path.join('.')}: ${message}`)];
}

test('a list lookup is called once, and its results are matched by key', async () => {
  const at = ['Country:AA', 'Country:ZZ', 'Country:B"B', 'Country:AA'];
  const [found] = await stops(at, '... on Country { code: name(upper: true) }');
  expect(found).toEqual([{ code: 'AVALON' }, null, { code: 'BORDURIA' }, { code: 'AVALON' }]);
  expect(Object.values(requests[0].variables)).toEqual([['AA', 'ZZ', 'B"B']]);
  expect(requests[0].headers['x-key']).toBe('k');
});

test('a single lookup is batched with aliases, and an error stays with its object', async () => {
  expect(await stops(['City:2', 'City:13', 'City:99', 'City:1'], '... on City { name }')).toEqual([
    [{ name: 'City 2' }, { name: null }, { name: null }, { name: 'City 1' }],
    ['stops.1.name: Unlucky.'],
  ]);
});

test("errors inside a list's results follow their objects", async () => {
  const at = ['Country:CC', 'Country:B"B', 'Country:AA'];
  const [found, errors] = await stops(at, '... on Country { name anthem }');
  expect(found).toEqual([
    null,
    { name: 'Borduria', anthem: null },
    { name: 'Avalon', anthem: 'Apples' },
  ]);
  expect(errors.sort()).toEqual(['stops.0.name: No name.', 'stops.1.anthem: No anthem.']);
});

test('a compound, nested key is grouped by its single argument', async () => {
  const at = ['Street:1:Elm', 'Street:2:Elm', 'Street:1:Maple'];
  const [found] = await stops(at, '... on Street { length }');
  expect(found).toEqual([{ length: 103 }, { length: 203 }, { length: 105 }]);
  expect(requests[0].query.match(/streets\(/g)).toHaveLength(2);
});

test('an object of another type is not taken for the one looked up', async () => {
  const [found] = await stops(['River:r1', 'River:1'], '... on River { name }');
  expect(found).toEqual([{ name: 'Node r1' }, { name: null }]);
});

test('several types go in one request, with only the variables that they use', async () => {
  const query = `query ($at: [String!]!, $_w0_codes: Boolean, $no: Boolean!) {
    stops(at: $at) { ...C ... on City { _wKey0: name again: name @skip(if: $no) } } }
    fragment C on Country { title: name(upper: $_w0_codes) }`;
  const ask = (at) => gateway.query(query, { at, _w0_codes: true, no: false });
  const city = { _wKey0: 'City 1', again: 'City 1' };
  expect(await ask(['Country:AA', 'City:1'])).toEqual({
    data: { stops: [{ title: 'AVALON' }, city] },
  });
  expect(await ask(['City:1'])).toEqual({ data: { stops: [city] } });
  expect(requests).toHaveLength(2);
});

test("the service's own results join onward", async () => {
  expect(await gateway.query('{ countriesByCode(codes: ["AA"]) { name visits } }')).toEqual({
    data: { countriesByCode: [{ name: 'Avalon', visits: 3 }] },
  });
});

test('root types go by the names that the graph has for them', async () => {
  const fragment = 'fragment F on Query { __typename motto version }';
  const root = { __typename: 'Query', motto: 'Onward', version: 2 };
  const yes = { yes: true };
  expect(
    await gateway.query(`query ($yes: Boolean!) { ...F @include(if: $yes) } ${fragment}`, yes),
  ).toEqual({ data: root });
  const mutation = `mutation ($yes: Boolean!) { ... on Mutation @include(if: $yes) { __typename
    a: touch { root { ...F @include(if: $yes) } } b: touch { root { ...F } } } } ${fragment}`;
  expect(await gateway.query(mutation, yes)).toEqual({
    data: { __typename: 'Mutation', a: { root }, b: { root } },
  });
});

describe('a mistake in a lookup is an error at start', () => {
  const change = (type, mapping) => ({ ...lookups, [type]: { ...lookups[type], ...mapping } });

  test.each([
    [{ ...lookups, Lake: lookups.City }, 'no type "Lake"'],
    [{ ...lookups, Touched: lookups.City }, 'Touched has no resolvable @key'],
    [change('City', { field: 'town' }), 'Query has no field "town". It has: countriesByCode, city'],
    [change('City', { field: 'motto' }), 'returns String, not City'],
    [change('City', { arguments: { number: 'id' } }), 'has no argument "number". It has: id.'],
    [change('City', { arguments: { id: 'number' } }), 'City has no field "number"'],
    [change('City', { arguments: { id: 'name' } }), '"name" must be in each @key of City'],
    [
      change('Street', { arguments: { city: 'city', names: 'name' } }),
      'takes ID!, but "city" is City!',
    ],
    [change('Street', { arguments: { names: 'name' } }), 'also needs "city"'],
    [{ Country: lookups.Country }, 'City needs a lookup'],
  ])('%#: $1', async (mistaken, message) => {
    const config = { subgraphs: { atlas: { lookups: mistaken } } };
    await expect(checkMappings(supergraphSdl, config)).rejects.toThrow(message);
  });

  test('with its line', async () => {
    const lines = [
      'subgraphs:',
      ' atlas:',
      '  lookups:',
      '   City:',
      '    field: city',
      '    arguments:',
    ];
    const config = folderWith({ 'weft.yaml': [...lines, '     number: id'].join('\n') }).path(
      'weft.yaml',
    );
    await expect(startGateway({ supergraphSdl, config })).rejects.toThrow(
      /weft\.yaml:7: .*"number"/,
    );
  });
});
