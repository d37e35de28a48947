import {
  Kind,
  visit,
  type OperationDefinitionNode,
  type FloatValueNode,
  type IntValueNode,
} from 'graphql';
import type { Draft, Plan } from '../convert/drafts.js';

type NumberNode = IntValueNode | FloatValueNode;

/** Any integer will do that a double holds and that the operation does not use. */
const firstPlaceholder = 7_000_000_000_000;

/**
 * The planner reads each number literal into a double and prints that, so an `ID` or a custom scalar
 * of `9007199254740993` would change. Such literals are planned as placeholders, and put back.
 */
export function keepExactNumbers(operation: OperationDefinitionNode, plan: Plan): Draft[] {
  const literals = new Map<string, NumberNode>();
  const note = (node: NumberNode) => void literals.set(node.value, node);
  visit(operation, { IntValue: note, FloatValue: note });
  const inexact = [...literals.values()].filter(
    ({ value }) => value !== '-0' && String(Number(value)) !== value,
  );
  if (inexact.length === 0) return plan(operation);

  const placeholders = new Map<string, NumberNode>();
  const originals = new Map<string, NumberNode>();
  let next = firstPlaceholder;
  for (const literal of inexact) {
    while (literals.has(String(next))) next++;
    const value = String(next++);
    placeholders.set(literal.value, { kind: Kind.INT, value });
    originals.set(value, literal);
  }
  return plan(visit(operation, replacing(placeholders))).map((draft) => ({
    ...draft,
    operation: visit(draft.operation, replacing(originals)),
  }));
}

function replacing(replacements: ReadonlyMap<string, NumberNode>) {
  const leave = ({ value }: NumberNode) => replacements.get(value);
  return { IntValue: { leave }, FloatValue: { leave } };
}
