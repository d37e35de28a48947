import { Kind, visit, type DocumentNode, type FloatValueNode, type IntValueNode } from 'graphql';
import type { Draft } from '../convert/drafts.js';

type NumberNode = IntValueNode | FloatValueNode;

/** Any integer will do that a double holds and that the document does not use. */
const firstPlaceholder = 7_000_000_000_000;

/**
 * The planner reads each number literal into a double and prints that, so an `ID` or a custom scalar
 * of `9007199254740993` would change. Such literals are planned as placeholders, and put back.
 */
export function keepExactNumbers(
  document: DocumentNode,
  plan: (document: DocumentNode) => Draft[],
): Draft[] {
  const literals = new Map<string, NumberNode>();
  const note = (node: NumberNode) => void literals.set(node.value, node);
  visit(document, { IntValue: note, FloatValue: note });
  const inexact = [...literals.values()].filter(
    ({ value }) => value !== '-0' && String(Number(value)) !== value,
  );
  if (inexact.length === 0) return plan(document);

  const placeholders = new Map<string, NumberNode>();
  const originals = new Map<string, NumberNode>();
  let next = firstPlaceholder;
  for (const literal of inexact) {
    while (literals.has(String(next))) next++;
    const value = String(next++);
    placeholders.set(literal.value, { kind: Kind.INT, value });
    originals.set(value, literal);
  }
  return plan(visit(document, replacing(placeholders))).map((draft) => ({
    ...draft,
    operation: visit(draft.operation, replacing(originals)),
  }));
}

function replacing(replacements: ReadonlyMap<string, NumberNode>) {
  const leave = ({ value }: NumberNode) => replacements.get(value);
  return { IntValue: { leave }, FloatValue: { leave } };
}
