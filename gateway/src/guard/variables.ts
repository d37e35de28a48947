import {
  getNamedType,
  getVariableValues,
  GraphQLID,
  isInputObjectType,
  isScalarType,
  isSpecifiedScalarType,
  typeFromAST,
  type GraphQLNamedType,
} from 'graphql';
import type { Config, Limits } from '../config/schema.js';
import { ExactNumber, isObject, setOwn, type JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import { tooDeep } from './document-shape.js';
import { invalidRequest, maxErrors } from './invalid-request.js';

const open = { maxErrors, hideSuggestions: false };
const closed = { maxErrors, hideSuggestions: true };

/** Checks the variables' depth, then their types. Returns them coerced, with their defaults. */
export function checkVariables(
  operation: Operation,
  variables: JsonObject,
  config: Config,
): JsonObject {
  const hasExactNumbers = scan(variables, 0, config.limits);
  const definitions = operation.definition.variableDefinitions;
  if (!definitions?.length) return {};
  const schema = operation.supergraph.apiSchema;
  const options = config.introspection ? open : closed;
  if (!hasExactNumbers) {
    const { coerced } = getVariableValues(schema, definitions, variables, options);
    if (coerced) return coerced;
  }
  const result = getVariableValues(schema, definitions, plainCopy(operation, variables), options);
  if (result.errors) throw invalidRequest('BAD_USER_INPUT', result.errors);
  return result.coerced;
}

/** Throws where `value` is nested too deeply. Returns whether it holds an `ExactNumber`. */
function scan(value: unknown, depth: number, limits: Limits): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (value instanceof ExactNumber) return true;
  if (depth > limits.depth) throw tooDeep('A variable', limits);
  let found = false;
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    if (scan(member, depth + 1, limits)) found = true;
  }
  return found;
}

/**
 * graphql-js would take an `ExactNumber` for an object, and an absent input field named
 * `constructor` for the inherited one. This copy has neither trap.
 */
function plainCopy({ supergraph, definition }: Operation, variables: JsonObject): JsonObject {
  const copy: JsonObject = {};
  for (const { variable, type } of definition.variableDefinitions ?? []) {
    const name = variable.name.value;
    if (!Object.hasOwn(variables, name)) continue;
    const namedType = getNamedType(typeFromAST(supergraph.apiSchema, type));
    setOwn(copy, name, plainValue(variables[name], namedType));
  }
  return copy;
}

function plainValue(value: unknown, type: GraphQLNamedType | undefined): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isScalarType(type) && !isSpecifiedScalarType(type)) return value;
  if (value instanceof ExactNumber) {
    return type === GraphQLID && /^-?\d+$/.test(value.text) ? value.text : Number(value.text);
  }
  if (Array.isArray(value)) return value.map((item) => plainValue(item, type));
  if (!isObject(value) || !isInputObjectType(type)) return value;
  const fields = type.getFields();
  const copy: JsonObject = Object.create(null);
  for (const key in value) copy[key] = plainValue(value[key], getNamedType(fields[key]?.type));
  return copy;
}
