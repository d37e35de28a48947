import { assertInputType, GraphQLError, isNonNullType, typeFromAST, valueFromAST } from 'graphql';
import type { GraphQLInputType, VariableDefinitionNode } from 'graphql';
import type { Config, Limits } from '../config/schema.js';
import { ExactNumber, setOwn, type JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import { coercerFor, InvalidValue, type Coercer } from './coerce.js';
import { tooDeep } from './document-shape.js';
import { invalidRequest, maxErrors } from './invalid-request.js';

interface Variable {
  readonly name: string;
  readonly node: VariableDefinitionNode;
  readonly type: GraphQLInputType;
  readonly defaultValue: unknown;
  readonly coerce: Coercer;
}

const declared = new WeakMap<Operation, readonly Variable[]>();

/** Checks the variables' depth, then their types. Returns them coerced, with their defaults. */
export function checkVariables(
  operation: Operation,
  variables: JsonObject,
  config: Config,
): JsonObject {
  for (const name in variables) checkDepth(variables[name], 1, config.limits);
  const coerced: JsonObject = {};
  let errors: GraphQLError[] | undefined;
  for (const variable of declared.get(operation) ?? declare(operation)) {
    const { name, defaultValue } = variable;
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    try {
      if (value !== undefined) setOwn(coerced, name, variable.coerce(value, config.introspection));
      else if (defaultValue !== undefined) setOwn(coerced, name, defaultValue);
      else if (isNonNullType(variable.type)) throw new InvalidValue(undefined, 'missing');
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      if ((errors ??= []).push(explain(variable, error)) === maxErrors) break;
    }
  }
  if (errors) throw invalidRequest('BAD_USER_INPUT', errors);
  return coerced;
}

function declare(operation: Operation): Variable[] {
  const variables = (operation.definition.variableDefinitions ?? []).map((node) => {
    const type = assertInputType(typeFromAST(operation.supergraph.apiSchema, node.type));
    const defaultValue = valueFromAST(node.defaultValue, type);
    return { name: node.variable.name.value, node, type, defaultValue, coerce: coercerFor(type) };
  });
  declared.set(operation, variables);
  return variables;
}

function checkDepth(value: unknown, depth: number, limits: Limits): void {
  if (typeof value !== 'object' || value === null || value instanceof ExactNumber) return;
  if (depth > limits.depth) throw tooDeep('A variable', limits);
  for (const member of Array.isArray(value) ? value : Object.values(value)) {
    checkDepth(member, depth + 1, limits);
  }
}

/** In graphql-js's words, which clients may know, except that no list or object is quoted. */
function explain(
  { name, node, type }: Variable,
  { value, path, message }: InvalidValue,
): GraphQLError {
  const quoted = typeof value === 'object' && value !== null ? '' : ` ${JSON.stringify(value)}`;
  const fault =
    value === undefined
      ? `of required type "${type}" was not provided.`
      : `got invalid value${quoted}${path && ` at "${name}${path}"`}; ${message}`;
  return new GraphQLError(`Variable "$${name}" ${fault}`, { nodes: node });
}
