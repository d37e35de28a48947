// A graph built to be awkward to federate: four subgraphs, and the same graph as one plain schema.
import { getNullableType, isAbstractType, isCompositeType } from 'graphql';
import { isListType, isNonNullType, Kind, parse } from 'graphql';
import { loadSupergraph } from '../values.js';
import { federation2, supergraphOf } from '../subgraphs.js';
import { hash } from './random.js';

const sdls = {
  people: `
    type Query {
      user(n: Int = 1): User
      users: [User]
      things: [[Thing]]
      stats: Stats @shareable
    }
    type Mutation { rename(to: String): User  touch: Int  enrol: Payload }
    type Payload { user: User  query: Query }
    union Thing = User | Product | Note
    type Stats @shareable { total: Int  best: User }
    type Note { id: Int!  text(style: String): String  owner: User }
    type User @key(fields: "id") @key(fields: "email") {
      id: ID!
      email: String!
      name: String @shareable
      nick(style: String, sizes: [Int]): String
      level: Int!
      friend: User
      wishes: [Product!]
    }
    type Product @key(fields: "id") { id: ID!  fans: [User!]! }`,

  catalog: `
    type Query { items: [Item]  item(n: Int): Item!  shops: [Shop!]  books: [Media] }
    type Mutation { stock(n: Int): Product  publish: Media! }
    interface Item { id: ID!  title(style: String): String  owner: User }
    type Product implements Item @key(fields: "id") @key(fields: "sku maker { code }") {
      id: ID!
      sku: String!
      maker: Maker!
      title(style: String): String
      owner: User
      price(currency: String = "EUR"): Int
      weight: Int
      size: Size
      state: State!
    }
    enum State { NEW USED }
    type Size @shareable { width: Int  height(unit: String): Int }
    type Maker @key(fields: "code") { code: String! }
    type Service implements Item { id: ID!  title(style: String): String  owner: User!  hours: [Int!] }
    interface Media @key(fields: "id") { id: ID!  title(style: String): String }
    type Book implements Media & Item @key(fields: "id") {
      id: ID!  title(style: String): String  owner: User  pages: Int!
    }
    type Film implements Media @key(fields: "id") {
      id: ID!  title(style: String): String  owner: User  sequel: Media
    }
    type User @key(fields: "id") { id: ID!  items: [Item!]  clock: Int }
    type Shop @key(fields: "id") { id: ID!  currency: String  shelves: [Shelf] }
    type Shelf @key(fields: "id") { id: ID!  top: Item }`,

  shipping: `
    type Query { stats: Stats @shareable  parcel: Product }
    type Stats { sent: Int!  total: Int @shareable }
    type Product @key(fields: "sku maker { code }") {
      sku: String!
      maker: Maker!
      price(currency: String = "EUR"): Int @external
      weight: Int @external
      size: Size @external
      inStock: Boolean
      depot: String!
      postage: String @requires(fields: "weight")
      duty: String @requires(fields: "price(currency: \\"USD\\") weight")
      tax: String @requires(fields: "price")
      box: String @requires(fields: "size { width height(unit: \\"cm\\") }")
    }
    type Size @shareable { width: Int  height(unit: String): Int }
    type Maker @key(fields: "code") { code: String!  country: String }
    type User @key(fields: "email") { email: String!  address(style: String): String  parcels: [Product] }
    type Shop @key(fields: "id") @context(name: "shop") {
      id: ID!
      currency: String @external
      till: String @requires(fields: "currency")
      bays: [Bay]
    }
    type Bay @key(fields: "id") {
      id: ID!
      code: Int
      sign(currency: String @fromContext(field: "$shop { currency }")): String
    }`,

  reviews: `
    type Query { reviews: [Review!]  top: [Media] }
    type Mutation { review(text: String): Review }
    type Review @key(fields: "id") {
      id: ID!
      text(style: String): String
      stars: Int!
      author: User @provides(fields: "name")
      product: Product
      about: Media
    }
    type Media @key(fields: "id") @interfaceObject { id: ID!  score(style: String): Int  critic: User }
    type User @key(fields: "id") {
      id: ID!
      name: String @external
      reviews: [Review]
      greeting: String @requires(fields: "name")
    }
    type Product @key(fields: "id") {
      id: ID!
      reviews: [Review!]
      postage: String @external
      verdict: String @requires(fields: "postage")
    }`,
};

/** Decides every value. `faults` is 'none', 'nullable' (no null climbs) or 'all'. */
export const world = { seed: 0, faults: 'none', clock: 0 };

/** Identities never fail, nor change with the seed. A key's text has quotes to be escaped. */
const identities = {
  id: ({ type, n }) => (type === 'Note' ? n : `${type}:${n}`),
  email: ({ n }) => `"u"\\${n}`,
  sku: ({ n }) => `sku${n % 2}`,
  maker: ({ n }) => objectOf('Maker', n >> 1),
  'Maker.code': ({ n }) => `maker${n}`,
};

/** `type` stays concrete where an `@interfaceObject` subgraph changes `__typename`. */
function objectOf(type, n, more = {}) {
  return { __typename: type, type, n, ...more };
}

function lookUp(representation) {
  const { __typename, id, email, sku, maker, code } = representation;
  const number = (text) => Number(text.match(/\d+$/)[0]);
  const n = sku ? number(maker.code) * 2 + number(sku) : number(id ?? email ?? code);
  return objectOf(id?.split(':')[0] ?? __typename, n, { representation });
}

/** What each `@requires` field is made of. `get` reads an input: sent, or resolved in place. */
const derived = {
  postage: (get) => [get('weight')],
  duty: (get) => [get('price', { currency: 'USD' }), get('weight')],
  tax: (get) => [get('price', { currency: 'EUR' })],
  box: (get) => {
    const size = get('size');
    return size && [get('width', {}, size), get('height', { unit: 'cm' }, size)];
  },
  greeting: (get) => [get('name')],
  verdict: (get) => [get('postage')],
  till: (get) => [get('currency')],
};

function resolve(object, name, args = {}) {
  const { type: owner, n } = object;
  const identity = identities[`${owner}.${name}`] ?? identities[name];
  if (identity) return identity(object);
  if (name === 'clock') return world.clock;
  if (name === 'sign') return `sign ${resolve(object.shop, 'currency')}`;
  if (derived[name]) {
    return JSON.stringify(
      derived[name]((input, args, from = object) => resolve(from, input, args)),
    );
  }
  if (owner === 'Mutation') world.clock++;
  const given = JSON.stringify(Object.entries(args).sort());
  const { type } = plainSchema.getType(owner).getFields()[name];
  const value = valueOf(type, `${world.seed} ${owner}:${n}.${name}${given}`, object);
  if (value instanceof Error) throw value;
  return value;
}

function valueOf(type, label, parent) {
  const roll = hash(label);
  const mayFail = world.faults === 'all' || (world.faults === 'nullable' && !isNonNullType(type));
  if (mayFail && roll % 16 === 0) return new Error('Injected');
  if (mayFail && roll % 16 === 1) return null;
  const pick = roll >>> 4;
  const inner = getNullableType(type);
  if (isListType(inner)) {
    const length = [0, 1, 2, 2, 3][pick % 5];
    return Array.from({ length }, (_, index) =>
      valueOf(inner.ofType, `${label}[${index}]`, parent),
    );
  }
  if (isCompositeType(inner)) {
    const types = isAbstractType(inner) ? plainSchema.getPossibleTypes(inner) : [inner];
    const { name } = types[pick % types.length];
    return objectOf(name, name === 'Query' ? 0 : (pick >>> 4) % 4, { shop: parent });
  }
  const leaves = { Int: pick % 1000, Boolean: pick % 2 === 0, State: pick % 2 ? 'NEW' : 'USED' };
  return leaves[inner.name] ?? pick.toString(36);
}

const rootOf = (object, info) => object ?? objectOf(info.parentType.name, 0);

/** A subgraph makes a `@requires` field of what it was sent, and so shows a wrong input. */
function subgraphResolver(source, args, _context, info) {
  const name = info.fieldName;
  const object = rootOf(source, info);
  if (name === 'sign') return `sign ${args.currency}`;
  if (!derived[name]) return resolve(object, name, args);
  // Where a subgraph provides the input itself, it is sent none.
  if (!object.representation) return resolve(object, name);
  const sent = (input, _args, from = object.representation) => {
    if (from[input] === undefined) throw new Error(`${input} was not sent.`);
    return from[input];
  };
  return JSON.stringify(derived[name](sent));
}

function resolversOf(sdl) {
  const types = parse(sdl).definitions.filter(({ fields }) => fields);
  return Object.fromEntries(
    types.map(({ kind, name, fields }) => [
      name.value,
      {
        __resolveReference: lookUp,
        ...(kind === Kind.OBJECT_TYPE_DEFINITION &&
          Object.fromEntries(fields.map((field) => [field.name.value, subgraphResolver]))),
      },
    ]),
  );
}

export const subgraphs = Object.fromEntries(
  Object.entries(sdls).map(([name, sdl]) => [
    name,
    { sdl: federation2(sdl), resolvers: resolversOf(sdl) },
  ]),
);

export const supergraphSdl = supergraphOf(
  Object.entries(subgraphs).map(([name, { sdl }]) => ({ name, sdl })),
);

export const plainSchema = loadSupergraph(supergraphSdl).apiSchema;

/** The `fieldResolver` of the one plain schema. */
export function plainResolver(source, args, _context, info) {
  return resolve(rootOf(source, info), info.fieldName, args);
}
