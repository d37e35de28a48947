import { getNamedType, isAbstractType, isObjectType } from 'graphql';
import type { GraphQLCompositeType, GraphQLObjectType, GraphQLSchema } from 'graphql';
import { stringifyJson, type JsonObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import { Identity } from './identity.js';
import { hasFields } from './keys.js';
import { listLength } from './paging.js';
import type { Sample } from './real-entities.js';
import { pick, seedOf, shuffle } from './seed.js';

/** An object of a mock's answer. Its fields are made when they are selected. */
export interface MockObject {
  readonly type: GraphQLObjectType;
  readonly seed: number;
  /** The fields that are settled already: keys, and what the request gave. */
  readonly known: JsonObject;
}

/** An endless list of objects. A field with one object has the first of one. */
export interface Sequence {
  readonly type: GraphQLCompositeType;
  readonly seed: number;
  /** For each type that the list can hold. */
  readonly samples: ReadonlyMap<GraphQLObjectType, Sample>;
}

/** Shares no factor with `listLength`, so a list holds no object twice. */
const stride = 37;
/** Where real entities cannot be listed, the likeliest keys to exist are the first few. */
const guessedOrdinals = 10;

/** Makes the objects of one subgraph's schema. */
export class MockObjects {
  readonly #identities = new Map<string, Identity>();
  /** The types that this subgraph hands out at the root, and so is free to make up. */
  readonly #ownTypes: ReadonlySet<unknown>;

  constructor(
    private readonly supergraph: Supergraph,
    private readonly schema: GraphQLSchema,
  ) {
    const rootFields = Object.values(schema.getQueryType()?.getFields() ?? {});
    this.#ownTypes = new Set(rootFields.map((field) => getNamedType(field.type)));
  }

  identityOf(type: GraphQLObjectType): Identity {
    let identity = this.#identities.get(type.name);
    if (!identity) {
      const whole = this.supergraph.fullSchema.getType(type.name);
      identity = new Identity(this.supergraph, hasFields(whole) ? whole : type);
      this.#identities.set(type.name, identity);
    }
    return identity;
  }

  /** The object types that a field of `type` may hold, by name. */
  possibleTypes(type: GraphQLCompositeType): GraphQLObjectType[] {
    if (!isAbstractType(type)) return [type];
    return this.schema
      .getPossibleTypes(type)
      .filter(({ name }) => this.supergraph.apiSchema.getType(name))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** The object that has these `fields`. */
  withFields(type: GraphQLCompositeType, fields: JsonObject): MockObject {
    const concrete = this.#typeWith(type, fields);
    const identity = this.identityOf(concrete);
    const serial = identity.serialOf(fields);
    if (serial === undefined) {
      return { type: concrete, seed: seedOf(stringifyJson(fields)), known: fields };
    }
    const known = { ...identity.keyFields(serial), ...fields };
    return { type: concrete, seed: identity.seedOf(serial), known };
  }

  #typeWith(type: GraphQLCompositeType, fields: JsonObject): GraphQLObjectType {
    if (isObjectType(type)) return type;
    const possible = this.possibleTypes(type);
    const owner = (each: GraphQLObjectType): boolean => {
      const identity = this.identityOf(each);
      return identity.owns(identity.serialOf(fields) ?? 0);
    };
    return (
      possible.find(({ name }) => name === fields.__typename) ??
      possible.find(owner) ??
      pick(seedOf(stringifyJson(fields)), possible)
    );
  }

  at({ type, seed, samples }: Sequence, position: number): MockObject {
    const ordinal = 1 + ((seed + position * stride) % listLength);
    const concrete = pick(ordinal, this.possibleTypes(type));
    const identity = this.identityOf(concrete);
    if (!identity.hasKeys) {
      return { type: concrete, seed: seedOf(seed, position), known: {} };
    }
    const sample = samples.get(concrete);
    const madeUp = identity.keyFields(identity.serialAt(ordinal));
    if (!sample || (position >= sample.length && this.#ownTypes.has(concrete))) {
      return this.withFields(concrete, madeUp);
    }
    const real = sample.length > 0 ? sample : guesses(identity);
    return this.withFields(concrete, pick(position, shuffle(seed, real, stringifyJson)));
  }
}

function guesses(identity: Identity): JsonObject[] {
  return Array.from({ length: guessedOrdinals }, (_, index) => identity.keyFields(index + 1));
}
