// graphql-js's coercion prints the whole of a value for each of its faults, takes an `ExactNumber`
// for an object, and is too slow to run on every request. Leaves are still parsed by their types.
import { GraphQLID, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { isSpecifiedScalarType } from 'graphql';
import type { GraphQLInputObjectType, GraphQLInputType, GraphQLLeafType } from 'graphql';
import { didYouMean } from 'graphql/jsutils/didYouMean.js';
import { suggestionList } from 'graphql/jsutils/suggestionList.js';
import { messageOf } from '../core/errors.js';
import { ExactNumber, isObject, type JsonObject } from '../core/json.js';

/** Throws `InvalidValue` at the first fault. `suggest` lets its message name what was meant. */
export type Coercer = (value: unknown, suggest: boolean) => unknown;

export class InvalidValue extends Error {
  /** From the variable down to `value`, such as `.tags[0]`. */
  path = '';

  constructor(
    readonly value: unknown,
    reason: string,
  ) {
    super(reason);
  }
}

const coercers = new WeakMap<GraphQLInputType, Coercer>();

export function coercerFor(type: GraphQLInputType): Coercer {
  const coercer = coercers.get(type) ?? compile(type);
  coercers.set(type, coercer);
  return coercer;
}

function compile(type: GraphQLInputType): Coercer {
  const nullable = isNonNullType(type) ? type.ofType : type;
  let coerce: Coercer;
  if (isListType(nullable)) coerce = listCoercer(coercerFor(nullable.ofType));
  else coerce = isInputObjectType(nullable) ? objectCoercer(nullable) : leafCoercer(nullable);
  return (value, suggest) => {
    if (value != null) return coerce(value, suggest);
    if (nullable === type) return null;
    throw new InvalidValue(null, `Expected non-nullable type "${type}" not to be null.`);
  };
}

function listCoercer(coerceItem: Coercer): Coercer {
  return (value, suggest) => {
    if (!Array.isArray(value)) return [coerceItem(value, suggest)];
    return value.map((item, index) => {
      try {
        return coerceItem(item, suggest);
      } catch (error) {
        throw beneath(`[${index}]`, error);
      }
    });
  };
}

function objectCoercer(type: GraphQLInputObjectType): Coercer {
  const fields = type.getFields();
  const needed = Object.values(fields).filter(
    (field) => field.defaultValue !== undefined || isNonNullType(field.type),
  );
  return (value, suggest) => {
    if (!isObject(value)) throw new InvalidValue(value, `Expected type "${type}" to be an object.`);
    const coerced: JsonObject = {};
    for (const name in value) {
      const field = fields[name];
      if (!field) throw new InvalidValue(value, unknownField(type, name, suggest));
      try {
        if (value[name] !== undefined) coerced[name] = coercerFor(field.type)(value[name], suggest);
      } catch (error) {
        throw beneath(`.${name}`, error);
      }
    }
    for (const { name, type: fieldType, defaultValue } of needed) {
      if (Object.hasOwn(coerced, name)) continue;
      if (defaultValue === undefined) {
        const reason = `Field "${name}" of required type "${fieldType}" was not provided.`;
        throw new InvalidValue(value, reason);
      }
      coerced[name] = defaultValue;
    }
    if (type.isOneOf && !hasOneValue(coerced)) {
      throw new InvalidValue(value, `OneOf type "${type}" takes exactly one field, not null.`);
    }
    return coerced;
  };
}

function leafCoercer(type: GraphQLLeafType): Coercer {
  if (!isEnumType(type) && !isSpecifiedScalarType(type)) return (value) => value;
  return (value, suggest) => {
    if (type === GraphQLID && value instanceof ExactNumber && /^-?\d+$/.test(value.text)) {
      return value.text;
    }
    const plain = value instanceof ExactNumber ? Number(value.text) : value;
    if (typeof plain === 'object') throw new InvalidValue(value, `Expected type "${type}".`);
    try {
      return isEnumType(type) ? type.parseValue(plain, !suggest) : type.parseValue(plain);
    } catch (error) {
      throw new InvalidValue(plain, messageOf(error));
    }
  };
}

function hasOneValue(object: JsonObject): boolean {
  const values = Object.values(object);
  return values.length === 1 && values[0] !== null;
}

function unknownField(type: GraphQLInputObjectType, name: string, suggest: boolean): string {
  const similar = suggest ? suggestionList(name, Object.keys(type.getFields())) : [];
  return `Field "${name}" is not defined by type "${type}".${didYouMean(similar)}`;
}

function beneath(step: string, error: unknown): unknown {
  if (error instanceof InvalidValue) error.path = step + error.path;
  return error;
}
