import { afterAll, describe, expect, test, vi } from 'vitest';
import { federation2, startSubgraph, supergraphOf } from '../../../test/subgraphs.js';
import { clientOf } from '../../../test/gateway.js';
import { contextOf, loadSupergraph } from '../../../test/values.js';
import { ExactNumber, stringifyJson } from '../../core/json.js';
import { mockSubgraph } from './mock-subgraph.js';

const schemas = {
  people: `
    scalar DateTime
    scalar Date
    scalar UUID
    scalar BigInt
    scalar JSON
    scalar Mystery
    enum Role { READER EDITOR SECRET @inaccessible }
    type Query {
      user(id: ID, username: String): User
      users(limit: Int! = 20, offset: Int, after: ID): [User!]!
      usersByIds(ids: [ID!]!): [User]!
      crowd(first: Int, after: String, last: Int, before: String): UserConnection!
      secretUsers: [User!]! @authenticated
    }
    type Mutation {
      signUp(input: SignUp!): SignUpPayload!
      rename(id: ID!, name: String!): User
      deleteUser(id: ID!): ID
    }
    input SignUp { name: String!, age: Int }
    type SignUpPayload { user: User!, errors: [String!]! }
    type UserConnection { edges: [UserEdge!]!, nodes: [User!]!, pageInfo: PageInfo! }
    type UserEdge { cursor: String!, node: User! }
    type PageInfo { hasNextPage: Boolean!, endCursor: String }
    type User @key(fields: "id") @key(fields: "uuid") {
      id: ID!
      uuid: UUID!
      username: String!
      name: String! @shareable
      email: String!
      avatarUrl: String
      age: Int
      rating: Float
      role: Role!
      createdAt: DateTime!
      updatedAt: DateTime!
      birthday: Date
      views: BigInt
      settings: JSON
      aura: Mystery
      aliases(limit: Int): [Boolean]
      grid: [[Int!]!]!
      friends(limit: Int): [User!]!
    }`,
  notes: `
    scalar UUID
    scalar BigInt
    type Query { notes(limit: Int): [Note!]!, media(id: ID!): Media, shelf(limit: Int): [Media!]!, found(limit: Int): [Found!]! }
    type Subscription { noteAdded(authorId: ID): Note! }
    type Note @key(fields: "id") { id: ID!, body: String!, author: User! @provides(fields: "name") }
    type User @key(fields: "id") @key(fields: "uuid") { id: ID!, uuid: UUID!, name: String! @external, notes(limit: Int): [Note!]! }
    type Ledger @key(fields: "number owner { id }") { number: BigInt!, owner: User!, title: String! }
    interface Media @key(fields: "id") { id: ID!, title: String! }
    type Book implements Media @key(fields: "id") { id: ID!, title: String! }
    type Film implements Media @key(fields: "id") { id: ID!, title: String! }
    type Hidden @inaccessible { text: String }
    union Found = Book | Note | Hidden`,
  ratings: `
    type Query { topRated(limit: Int): [Media!]! }
    type Media @key(fields: "id") @interfaceObject { id: ID!, stars: Int! }`,
};
const supergraph = loadSupergraph(
  supergraphOf(Object.entries(schemas).map(([name, sdl]) => ({ name, sdl: federation2(sdl) }))),
);

const callOf = (text, variables = {}) => ({
  operation: { kind: 'query', text, name: undefined, exactNumbers: true },
  variablesJson: stringifyJson(variables),
  headers: undefined,
});

/** Each mock is new, as after a restart. */
async function reply(name, text, variables?, real = new Map()) {
  const mock = await mockSubgraph(supergraph, name, real);
  return mock.fetch(callOf(text, variables), contextOf({ headers: { authorization: 'Bearer x' } }));
}

async function ask(...args: Parameters<typeof reply>) {
  const { data, errors } = await reply(...args);
  expect(errors).toBeUndefined();
  return data;
}

async function entities(name, selection, representations) {
  const text = `query($r: [_Any!]!) { _entities(representations: $r) { ${selection} } }`;
  return (await ask(name, text, { r: representations }))._entities;
}

describe('values', () => {
  test('fit their type and name', async () => {
    const { users } = await ask(
      'people',
      '{ users(limit: 50) { uuid name email avatarUrl age rating role createdAt updatedAt birthday views settings aura grid } }',
    );
    for (const user of users) {
      expect(user).toEqual({
        uuid: expect.stringMatching(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/),
        name: expect.stringMatching(/^[A-Z][a-z]+ [A-Z][a-z]+$/),
        email: `${user.name.toLowerCase().replace(' ', '.')}@example.com`,
        avatarUrl: expect.stringMatching(/^https:\/\/example\.com\/.+\.png$/),
        age: expect.toSatisfy((age) => age >= 18 && age <= 80),
        rating: expect.toSatisfy((rating) => rating >= 1 && rating <= 5),
        role: expect.stringMatching(/^(READER|EDITOR)$/),
        createdAt: new Date(user.createdAt).toISOString(),
        updatedAt: expect.toSatisfy((updatedAt) => updatedAt > user.createdAt),
        birthday: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
        views: expect.any(Number),
        settings: expect.any(Object),
        aura: expect.any(String),
        grid: expect.arrayContaining([expect.arrayContaining([expect.any(Number)])]),
      });
    }
    expect(new Set(users.map((user) => user.name)).size).toBeGreaterThan(30);
  });

  test('an entity is the same in a list, by each key and by a lookup', async () => {
    const fields = 'id uuid username name email createdAt friends(limit: 2) { id }';
    const { users } = await ask('people', `{ users(limit: 3) { ${fields} } }`);
    for (const user of users) {
      const { id, uuid, username } = user;
      const found = await ask(
        'people',
        `{ a: user(id: "${id}") { ${fields} } b: user(username: "${username}") { ${fields} } c: usersByIds(ids: [${id}]) { ${fields} } }`,
      );
      expect(found).toEqual({ a: user, b: user, c: [user] });
      const keys = [{ id }, { uuid }].map((key) => ({ __typename: 'User', ...key }));
      expect(await entities('people', `... on User { ${fields} }`, keys)).toEqual([user, user]);
    }
  });

  test('a key that no mock made is kept, and leads to one entity by its other key too', async () => {
    const { user } = await ask('people', '{ user(id: "7f-e\\"1") { id uuid name } }');
    expect(user.id).toBe('7f-e"1');
    const byUuid = [{ __typename: 'User', uuid: user.uuid }];
    expect(await entities('people', '... on User { name }', byUuid)).toEqual([{ name: user.name }]);
  });

  test('a provided field agrees with the subgraph that owns it', async () => {
    const { notes } = await ask('notes', '{ notes { author { __typename id name } } }');
    const authors = notes.map(({ author }) => author);
    const keys = authors.map(({ __typename, id }) => ({ __typename, id }));
    expect(await entities('people', '... on User { __typename id name }', keys)).toEqual(authors);
  });

  test('compound keys tell entities apart, and keep their digits', async () => {
    const number = new ExactNumber('9007199254740993');
    const keys = ['1', '2', '1'].map((id) => ({ __typename: 'Ledger', number, owner: { id } }));
    const ledgers = await entities('notes', '... on Ledger { number title owner { id } }', keys);
    expect(ledgers[0]).toEqual({ number, title: expect.any(String), owner: { id: '1' } });
    expect(ledgers[1].title).not.toBe(ledgers[0].title);
    expect(ledgers[2]).toEqual(ledgers[0]);
  });
});

describe('lists', () => {
  const ids = async (args) =>
    (await ask('people', `{ users${args} { id } }`)).users.map(({ id }) => id);

  test('follow limit, its default, offset and after', async () => {
    const all = await ids('(limit: 300)');
    expect(new Set(all).size).toBe(300);
    expect(await ids('')).toEqual(all.slice(0, 20));
    expect(await ids('(limit: 0)')).toEqual([]);
    expect(await ids('(limit: 2, offset: 5)')).toEqual(all.slice(5, 7));
    expect(await ids(`(limit: 2, after: "${all[9]}")`)).toEqual(all.slice(10, 12));
    expect(await ids('(limit: 2000000000)')).toHaveLength(1000);
  });

  test('a connection pages by cursor, to an end', async () => {
    const page = async (args) => {
      const fields = 'edges { cursor node { id } } nodes { id } pageInfo { hasNextPage endCursor }';
      return (await ask('people', `{ crowd(${args}) { ${fields} } }`)).crowd;
    };
    const [four, two, last] = await Promise.all(['first: 4', 'first: 2', 'last: 1'].map(page));
    expect(four.edges.map(({ node }) => node)).toEqual(four.nodes);
    expect(two.pageInfo).toEqual({ hasNextPage: true, endCursor: four.edges[1].cursor });
    const next = await page(`first: 2, after: "${two.pageInfo.endCursor}"`);
    expect([...two.edges, ...next.edges]).toEqual(four.edges);
    expect((await page(`last: 1, before: "${four.edges[2].cursor}"`)).nodes).toEqual([
      four.nodes[1],
    ]);
    expect(last.pageInfo.hasNextPage).toBe(false);
  });

  test('a negative limit, and lists that multiply without bound, are errors', async () => {
    const negative = await reply('people', '{ users(limit: -1) { id } }');
    expect(negative.errors[0].message).toBe('"limit" must not be negative.');
    const huge = await reply('people', '{ users(limit: 1000) { aliases(limit: 101) } }');
    expect(huge.errors[0].message).toMatch(/at most 100000 list items/);
  });
});

describe('abstract types', () => {
  test('hold each type that clients may see', async () => {
    const { found } = await ask('notes', '{ found(limit: 30) { __typename } }');
    expect(new Set(found.map(({ __typename }) => __typename))).toEqual(new Set(['Book', 'Note']));
  });

  test('an object keeps its type and values through a lookup and an interface object', async () => {
    const { shelf } = await ask('notes', '{ shelf(limit: 6) { __typename id title } }');
    const keys = shelf.map(({ id }) => ({ __typename: 'Media', id }));
    expect(await entities('notes', '... on Media { __typename id title }', keys)).toEqual(shelf);
    const { media } = await ask('notes', `{ media(id: ${shelf[1].id}) { __typename id title } }`);
    expect(media).toEqual(shelf[1]);
    const { topRated } = await ask('ratings', '{ topRated(limit: 4) { __typename id stars } }');
    const rated = topRated.map(({ __typename, id }) => ({ __typename, id }));
    expect(await entities('ratings', '... on Media { __typename id stars }', rated)).toEqual(
      topRated,
    );
  });
});

test('a mutation repeats its input', async () => {
  const text = `mutation {
    signUp(input: { name: "Zed", age: 7 }) { user { name age } errors }
    rename(id: "12", name: "Yan") { id name email }
    deleteUser(id: "9")
  }`;
  const { user } = await ask('people', '{ user(id: 12) { email } }');
  expect(await ask('people', text)).toEqual({
    signUp: { user: { name: 'Zed', age: 7 }, errors: [] },
    rename: { id: '12', name: 'Yan', email: user.email },
    deleteUser: '9',
  });
});

test('a subscription sends new events until it is closed', async () => {
  const mock = await mockSubgraph(supergraph, 'notes', new Map());
  const events = [];
  vi.useFakeTimers();
  const call = callOf('subscription { noteAdded(authorId: 4) { id author { id } } }');
  const close = mock.subscribe(call, contextOf(), {
    next: ({ data }) => events.push(data.noteAdded),
  });
  await vi.advanceTimersByTimeAsync(3000);
  close();
  await vi.advanceTimersByTimeAsync(3000);
  vi.useRealTimers();
  expect(events.map(({ author }) => author.id)).toEqual(['4', '4', '4']);
  expect(new Set(events.map(({ id }) => id)).size).toBe(3);
});

describe('beside a real subgraph', async () => {
  const users = ['k9', 'x2', 'q7'].map((id) => ({ id, uuid: `u-${id}`, name: `Real ${id}` }));
  const Query = { users: () => users, secretUsers: () => [{ id: 'secret', uuid: 's', name: 'S' }] };
  const people = await startSubgraph('people', {
    sdl: federation2(schemas.people),
    resolvers: { Query },
  });
  const fetch = ({ operation }, { headers }) =>
    clientOf(people.url).query(operation.text, {}, headers);
  const real = new Map([['people', { fetch }]]);
  const text = '{ notes(limit: 20) { author { id uuid name } } }';
  afterAll(() => people.close());

  test('a mock refers to its entities, which it lists once and without credentials', async () => {
    const mock = await mockSubgraph(supergraph, 'notes', real);
    const context = contextOf({ headers: { authorization: 'Bearer x' } });
    const { data } = await mock.fetch(callOf(text), context);
    for (const { author } of data.notes) expect(users).toContainEqual(author);
    expect(new Set(data.notes.map(({ author }) => author.id)).size).toBe(3);
    expect((await mock.fetch(callOf(text), context)).data).toEqual(data);
    expect(people.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
    users.reverse();
    expect(await ask('notes', text, {}, real)).toEqual(data);
  });

  test('while that subgraph is away, a mock guesses low ids, and asks again later', async () => {
    let away = true;
    const flaky = {
      fetch: (...args) => (away ? Promise.reject(new Error('away')) : fetch(...args)),
    };
    const mock = await mockSubgraph(supergraph, 'notes', new Map([['people', flaky]]));
    const authorIds = async () =>
      (await mock.fetch(callOf(text), contextOf())).data.notes.map(({ author }) => author.id);
    for (const id of await authorIds()) expect(id).toMatch(/^([1-9]|10)$/);
    away = false;
    expect(new Set(await authorIds())).toEqual(new Set(['k9', 'x2', 'q7']));
  });
});
