import type { Limits } from '../config/schema.js';
import { RequestError } from '../core/errors.js';
import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import { operationCost } from './cost/operation-cost.js';
import { evaluate, type Term } from './cost/term.js';

/** Call it once for an operation. What it returns takes each request's coerced variables. */
export function costGuard(
  operation: Operation,
  { max, defaultListSize }: NonNullable<Limits['cost']>,
): (variables: JsonObject) => void {
  const cost = termToKeep(operation, defaultListSize);
  return (variables) => {
    const estimated = evaluate(cost, variables);
    if (estimated <= max) return;
    const message = `The operation's estimated cost is ${estimated}, and the most allowed is ${max}.`;
    const extensions = { code: 'COST_ESTIMATED_TOO_EXPENSIVE', cost: { estimated, max } };
    throw new RequestError([{ message, extensions }], 400);
  };
}

/**
 * The cache of documents counts their tokens. Fragments can still multiply a term far beyond that, and such
 * a one is worked out for each request instead, or a few hundred small queries would fill the heap.
 */
function termToKeep(operation: Operation, defaultListSize: number): Term {
  const { cost, variableFields } = operationCost(operation, defaultListSize);
  const { definitions, tokenCount = 0 } = operation.document;
  const operationCount = definitions.length - operation.fragments.size;
  if (variableFields * operationCount <= tokenCount) return cost;
  return (variables) => evaluate(operationCost(operation, defaultListSize).cost, variables);
}
