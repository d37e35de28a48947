// Federation's features, and the cases that Apollo's planner gets wrong alone: see src/plan/passes.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startGateway } from './gateway.js';
import { federation2, supergraphOf } from './subgraphs.js';

/** Takes `{ name: [sdl, resolvers] }`. */
async function gatewayOver(definitions, link = federation2) {
  const subgraphs = Object.entries(definitions).map(([name, [sdl, resolvers]]) => [
    name,
    { sdl: link(sdl), resolvers },
  ]);
  const gateway = await startGateway({ subgraphs: Object.fromEntries(subgraphs) });
  onTestFinished(gateway.close);
  return gateway;
}

const dataOf = async (gateway, query) => {
  const { data, errors } = await gateway.query(query);
  expect(errors).toBeUndefined();
  return data;
};

test('Federation 1 subgraphs join, with @requires and @provides', async () => {
  const gateway = await gatewayOver(
    {
      ships: [
        'type Ship @key(fields: "id") { id: ID!  name: String  tons: Int }',
        { Ship: { __resolveReference: ({ id }) => ({ id, name: 'Own', tons: 4 }) } },
      ],
      ports: [
        `type Query { docked: Ship @provides(fields: "name") }
         extend type Ship @key(fields: "id") {
           id: ID! @external  name: String @external  tons: Int @external
           fee: Int @requires(fields: "tons")
         }`,
        {
          Query: { docked: () => ({ id: '1', name: 'Provided' }) },
          Ship: { fee: ({ tons }) => tons * 10 },
        },
      ],
    },
    (sdl) => sdl,
  );
  expect(await dataOf(gateway, '{ docked { name } }')).toEqual({ docked: { name: 'Provided' } });
  expect(gateway.subgraphs.ships.requests).toEqual([]);
  expect(await dataOf(gateway, '{ docked { fee } }')).toEqual({ docked: { fee: 40 } });
});

test('a key marked resolvable: false is never the one that is sent', async () => {
  const gateway = await gatewayOver({
    ports: [
      `type Query { ship: Ship }
       type Ship @key(fields: "id", resolvable: false) @key(fields: "sign") {
         id: ID! @shareable  sign: String!  tons: Int @external  fee: Int @requires(fields: "tons")
       }`,
      {
        Query: { ship: () => ({ id: '1', sign: 'S' }) },
        Ship: { __resolveReference: (sent) => (sent.sign ? sent : null), fee: ({ tons }) => tons },
      },
    ],
    ships: ['type Ship @key(fields: "id") { id: ID!  tons: Int }', { Ship: { tons: () => 4 } }],
  });
  expect(await dataOf(gateway, '{ ship { fee } }')).toEqual({ ship: { fee: 4 } });
});

test('each @requires gets a field with its own arguments, and the client with theirs', async () => {
  const gateway = await gatewayOver({
    ships: [
      'type Query { ship: Ship }  type Ship @key(fields: "id") { id: ID!  length(unit: String!): String }',
      { Query: { ship: () => ({ id: '1' }) }, Ship: { length: (_, { unit }) => `9 ${unit}` } },
    ],
    ports: [
      `type Ship @key(fields: "id") {
         id: ID!
         length(unit: String!): String @external
         berth: String @requires(fields: "length(unit: \\"m\\")")
         lock: String @requires(fields: "length(unit: \\"ft\\")")
       }`,
      { Ship: { berth: ({ length }) => length, lock: ({ length }) => length } },
    ],
  });
  expect(await dataOf(gateway, '{ ship { length(unit: "yd") berth lock } }')).toEqual({
    ship: { length: '9 yd', berth: '9 m', lock: '9 ft' },
  });
});

describe('@interfaceObject', () => {
  const fleet = [
    `type Query { vessels: [Vessel] }
     interface Vessel @key(fields: "id") { id: ID! }
     interface Asset @key(fields: "id") { id: ID! }
     type Tug implements Vessel & Asset @key(fields: "id") { id: ID!  pull: Int }`,
    {
      Query: { vessels: () => [{ __typename: 'Tug', id: '1', pull: 3 }] },
      Vessel: { __resolveReference: ({ id }) => ({ __typename: 'Tug', id, pull: 3 }) },
    },
  ];

  test('adds fields to every implementation, which keeps its own type', async () => {
    const gateway = await gatewayOver({
      fleet,
      register: [
        `type Query { newest: Vessel }
         type Vessel @key(fields: "id") @interfaceObject { id: ID!  flag: String }
         type Asset @key(fields: "id") @interfaceObject { id: ID!  worth: Int }`,
        {
          Query: { newest: () => ({ id: '2' }) },
          Vessel: { flag: ({ id }) => `flag ${id}` },
          Asset: { worth: () => 5 },
        },
      ],
    });
    const selection = '{ __typename flag ... on Tug { pull worth } }';
    const tug = (id) => ({ __typename: 'Tug', flag: `flag ${id}`, pull: 3, worth: 5 });
    expect(await dataOf(gateway, `{ vessels ${selection} newest ${selection} }`)).toEqual({
      vessels: [tug(1)],
      newest: tug(2),
    });
  });

  test('a field that no fetch can reach is an error, not a silent null', async () => {
    const gateway = await gatewayOver({
      fleet: ['type Query { vessels: [Vessel] }  interface Vessel @key(fields: "id") { id: ID! }'],
      register: [
        `type Query { newest: Vessel }
         type Vessel @key(fields: "id", resolvable: false) @interfaceObject { id: ID!  flag: String }`,
      ],
    });
    const { errors } = await gateway.query('{ vessels { flag } }');
    expect(errors).toMatchObject([{ message: expect.stringContaining('No subgraph can resolve') }]);
  });
});

describe('@override', () => {
  const moved = (label) =>
    gatewayOver({
      old: ['type Query { who: String }', { Query: { who: () => 'old' } }],
      new: [
        `type Query { who: String @override(from: "old"${label}) }`,
        { Query: { who: () => 'new' } },
      ],
    });

  test.each([
    ['', 'new'],
    [', label: "percent(100)"', 'new'],
    [', label: "percent(0)"', 'old'],
    [', label: "some-flag"', 'old'],
  ])('(from: "old"%s) is answered by %s', async (label, who) => {
    expect(await dataOf(await moved(label), '{ who }')).toEqual({ who });
  });

  test('percent(25) is drawn for each request, whatever plan is cached', async () => {
    const gateway = await moved(', label: "percent(25)"');
    const random = vi.spyOn(Math, 'random');
    onTestFinished(() => random.mockRestore());
    const answers = [];
    for (const roll of [0.249, 0.25, 0, 0.99]) {
      random.mockReturnValue(roll);
      answers.push((await dataOf(gateway, '{ who }')).who);
    }
    expect(answers).toEqual(['new', 'old', 'new', 'old']);
  });
});

test('@fromContext gives each object the value of its own ancestor', async () => {
  const port = (currency) => ({ id: currency, currency, berths: [{ id: '1' }, { id: '2' }] });
  const gateway = await gatewayOver({
    ports: [
      `type Query { ports: [Port] }
       type Port @key(fields: "id") @context(name: "port") { id: ID!  currency: String!  berths: [Berth] }
       type Berth @key(fields: "id") {
         id: ID!
         fee(currency: String @fromContext(field: "$port { currency }")): String
       }`,
      {
        Query: { ports: () => [port('EUR'), port('NOK')] },
        Berth: { fee: ({ id }, { currency }) => `${id} ${currency}` },
      },
    ],
  });
  const { ports } = await dataOf(gateway, '{ ports { berths { fee } } }');
  expect(ports.map(({ berths }) => berths.map(({ fee }) => fee))).toEqual([
    ['1 EUR', '2 EUR'],
    ['1 NOK', '2 NOK'],
  ]);
});

describe('a supergraph is refused at load', () => {
  const composed = (sdl) =>
    supergraphOf([{ name: 'a', url: 'http://127.0.0.1/', sdl: federation2(sdl) }]);
  const plain = composed('type Query { a: Int }');

  test.each([
    ['@policy', composed('type Query { a: Int @policy(policies: [["x"]]) }')],
    [
      'https://example.com/seal/v1.0',
      plain.replace('schema', 'schema @link(url: "https://example.com/seal/v1.0", for: SECURITY)'),
    ],
    ['Missing', plain.replace('a: Int', 'a: Missing')],
    ['a already exists on Query', plain.replace('a: Int', 'a: Int a: Int')],
  ])('naming %s', async (name, supergraphSdl) => {
    await expect(startGateway({ supergraphSdl })).rejects.toThrow(name);
  });
});
