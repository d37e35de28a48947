import type { Limits } from '../config/schema.js';
import { RequestError } from '../core/errors.js';
import type { JsonObject } from '../core/json.js';
import type { Operation } from '../core/operation.js';
import { operationCost } from './cost/operation-cost.js';
import { evaluate } from './cost/term.js';

/** Call it once for an operation. What it returns takes each request's coerced variables. */
export function costGuard(
  operation: Operation,
  { max, defaultListSize }: NonNullable<Limits['cost']>,
): (variables: JsonObject) => void {
  const cost = operationCost(operation, defaultListSize);
  return (variables) => {
    const estimated = evaluate(cost, variables);
    if (estimated <= max) return;
    const message = `The operation's estimated cost is ${estimated}, and the most allowed is ${max}.`;
    const extensions = { code: 'COST_ESTIMATED_TOO_EXPENSIVE', cost: { estimated, max } };
    throw new RequestError([{ message, extensions }], 400);
  };
}
