import { Kind, valueFromAST } from 'graphql';
import type { DirectiveNode, FieldNode, GraphQLArgument, ValueNode } from 'graphql';
import type { JsonObject } from '../../core/json.js';

/** A number from 0 up: known now, or from a request's variables. Known parts are folded. */
export type Term = number | ((variables: JsonObject) => number);

/** Results stop here, so that none becomes infinite, and then NaN when multiplied by zero. */
function capped(value: number): number {
  return Math.min(value, Number.MAX_SAFE_INTEGER);
}

export function evaluate(term: Term, variables: JsonObject): number {
  return typeof term === 'number' ? term : term(variables);
}

export function sum(terms: readonly Term[]): Term {
  const known = capped(terms.filter((term) => typeof term === 'number').reduce((a, b) => a + b, 0));
  const unknown = terms.filter((term) => typeof term === 'function');
  if (unknown.length === 0) return known;
  return (variables) => {
    let total = known;
    for (const term of unknown) total += term(variables);
    return capped(total);
  };
}

export function product(a: Term, b: Term): Term {
  if (typeof a === 'number' && typeof b === 'number') return capped(a * b);
  if (a === 1) return b;
  return (variables) => capped(evaluate(a, variables) * evaluate(b, variables));
}

export interface ArgumentValue {
  readonly isConstant: boolean;
  readonly read: (variables: JsonObject) => unknown;
}

/** The coerced value that `node` gives an argument, or else the argument's default. */
export function argumentValue(
  node: FieldNode | DirectiveNode,
  { name, type, defaultValue }: GraphQLArgument,
): ArgumentValue {
  const value = node.arguments?.find((argument) => argument.name.value === name)?.value;
  if (!value || !hasVariable(value)) {
    const constant = value ? valueFromAST(value, type) : defaultValue;
    return { isConstant: true, read: () => constant };
  }
  if (value.kind !== Kind.VARIABLE) {
    return { isConstant: false, read: (variables) => valueFromAST(value, type, variables) };
  }
  const variable = value.name.value;
  return {
    isConstant: false,
    read: (variables) => (Object.hasOwn(variables, variable) ? variables[variable] : defaultValue),
  };
}

function hasVariable(node: ValueNode): boolean {
  if (node.kind === Kind.LIST) return node.values.some(hasVariable);
  if (node.kind === Kind.OBJECT) return node.fields.some((field) => hasVariable(field.value));
  return node.kind === Kind.VARIABLE;
}
