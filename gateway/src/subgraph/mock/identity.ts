import { getNullableType, isEnumType, isInterfaceType, isListType, isScalarType } from 'graphql';
import type { GraphQLType } from 'graphql';
import { LRUCache } from 'lru-cache';
import { stringifyJson, type JsonObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import { canIdentify, federationKeys, hasFields, lookupKeys, valuesAt } from './keys.js';
import type { Key, TypeWithFields } from './keys.js';
import { mockKeyScalar } from './scalars.js';
import { pick, seedOf } from './seed.js';

/** Serials above this stand for keys that no mock made. They still fit an `Int`. */
const foreignSerials = 1_000_000_000;

/**
 * Says which object is which, for one type. Each object has a serial number that all its values
 * come from. Every key spells that serial out, so any mock finds it again from any one key.
 */
export class Identity {
  readonly #supergraph: Supergraph;
  readonly #type: TypeWithFields;
  readonly #keys: readonly Key[];
  /** An interface whose objects are found by key alone. Its members share one range of serials. */
  readonly #family: TypeWithFields;
  readonly #members: readonly string[];
  readonly #keyFields = new LRUCache<number, JsonObject>({
    max: 2000,
    memoMethod: (serial) => this.#fieldsAt(this.#type, this.#keys.flat(), serial),
  });

  constructor(supergraph: Supergraph, type: TypeWithFields) {
    this.#supergraph = supergraph;
    this.#type = type;
    const lineage = [type, ...type.getInterfaces()];
    this.#keys = [
      ...lineage.flatMap((each) => federationKeys(supergraph, each)),
      ...(canIdentify(type, 'id') ? [[['id']]] : []),
      ...lineage.flatMap((each) => lookupKeys(supergraph, each)),
    ];
    this.#family = familyOf(supergraph, type);
    const members = isInterfaceType(this.#family)
      ? supergraph.apiSchema.getType(this.#family.name)
      : undefined;
    this.#members = isInterfaceType(members)
      ? supergraph.apiSchema
          .getPossibleTypes(members)
          .map(({ name }) => name)
          .sort()
      : [type.name];
  }

  get hasKeys(): boolean {
    return this.#keys.length > 0;
  }

  isKeyField(name: string): boolean {
    return this.#keys.some((key) => key.some(([first]) => first === name));
  }

  seedOf(serial: number): number {
    return seedOf(this.#family.name, serial);
  }

  /** The serial of this type's object number `ordinal`. */
  serialAt(ordinal: number): number {
    const { length } = this.#members;
    const index = this.#members.indexOf(this.#type.name);
    return length < 2 ? ordinal : ordinal * length + (index < 0 ? ordinal % length : index);
  }

  owns(serial: number): boolean {
    return this.#members[serial % this.#members.length] === this.#type.name;
  }

  /** The serial of the object that has these fields; undefined where they hold no whole key. */
  serialOf(fields: JsonObject): number | undefined {
    const given = this.#keys.filter((key) =>
      key.every((path) => valuesAt(fields, path).length > 0),
    );
    for (const key of given) {
      const spelling = spell(fields, key);
      const serial = (spelling.match(/\d{1,12}(?=\D*?")/g) ?? [])
        .map(Number)
        .find((candidate) => spell(this.keyFields(candidate), key) === spelling);
      if (serial !== undefined) return serial;
    }
    return given[0] && foreignSerials + (seedOf(spell(fields, given[0])) % foreignSerials);
  }

  keyFields(serial: number): JsonObject {
    return this.#keyFields.memo(serial);
  }

  #fieldsAt(type: TypeWithFields, paths: Key, serial: number): JsonObject {
    const family = type === this.#type ? this.#family : familyOf(this.#supergraph, type);
    const objectSeed = seedOf(family.name, serial);
    const valueOf = (fieldName: string, fieldType: GraphQLType | undefined): unknown => {
      const bare = getNullableType(fieldType);
      const place = {
        typeName: type.name,
        fieldName,
        objectSeed,
        seed: seedOf(objectSeed, fieldName),
      };
      if (isListType(bare)) return [valueOf(fieldName, bare.ofType)];
      if (isScalarType(bare)) return mockKeyScalar(bare, place, serial);
      if (isEnumType(bare)) return pick(serial, bare.getValues()).name;
      const beneath = paths.filter(([first]) => first === fieldName).map((path) => path.slice(1));
      return hasFields(bare) ? this.#fieldsAt(bare, beneath, serial) : null;
    };
    const names = new Set(paths.flatMap((path) => path.slice(0, 1)));
    return Object.fromEntries(
      [...names].map((name) => [name, valueOf(name, type.getFields()[name]?.type)]),
    );
  }
}

function familyOf(supergraph: Supergraph, type: TypeWithFields): TypeWithFields {
  const interfaces = [...type.getInterfaces(), ...(isInterfaceType(type) ? [type] : [])];
  return (
    interfaces.find((each) => federationKeys(supergraph, each).length > 0) ??
    interfaces.find((each) => lookupKeys(supergraph, each).length > 0) ??
    type
  );
}

/** A key's values as text, in which the ID `5` and the ID `"5"` are the same. */
function spell(fields: JsonObject, key: Key): string {
  const values = key.flatMap((path) => valuesAt(fields, path));
  return JSON.stringify(
    values.map((value) => (typeof value === 'string' ? value : stringifyJson(value))),
  );
}
