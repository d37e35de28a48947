// Takes an entity fetch apart, field by field, and builds smaller fetches from the pieces.
import { Kind, type FieldNode, type SelectionNode } from 'graphql';
import type { InputField } from '../../core/query-plan.js';
import { parseFieldSet, selectionSetOf, withoutUnusedVariables } from '../syntax.js';
import { compositeType, fieldOf, type GraphTypes } from '../types.js';
import type { Draft } from './drafts.js';
import { groupInputs } from './inputs.js';
import { topSelections } from './selected.js';

/** A field that an entity fetch selects on the entities themselves. */
export interface Piece {
  readonly node: FieldNode;
  /** The outermost type condition around it. */
  readonly entityType: string;
  /** The `__typename` values of the objects that get it. */
  readonly holders: readonly string[];
  /** The `fields` of its `@requires`, or ''. */
  readonly requires: string;
}

export function piecesOf(draft: Draft, types: GraphTypes): Piece[] {
  const subgraph = types.subgraph(draft.subgraph);
  const requiresDirective = subgraph.metadata().requiresDirective();
  const inputTypes = draft.entities?.flatMap((input) => input.types) ?? [];
  const collect = (selections: readonly SelectionNode[], conditions: string[]): Piece[] =>
    selections.flatMap((node) => {
      if (node.kind === Kind.INLINE_FRAGMENT) {
        const condition = node.typeCondition ? [node.typeCondition.name.value] : [];
        return collect(node.selectionSet.selections, [...conditions, ...condition]);
      }
      const parents = conditions.map((name) => compositeType(subgraph.schema, name));
      const [outermost] = parents;
      if (node.kind !== Kind.FIELD || !outermost) return [];
      const field = fieldOf(parents.at(-1) ?? outermost, node.name.value);
      return {
        node,
        entityType: outermost.name,
        holders: inputTypes.filter((name) =>
          parents.every((type) => types.typenames(type).includes(name)),
        ),
        requires: String(field.appliedDirectivesOf(requiresDirective)[0]?.arguments().fields ?? ''),
      };
    });
  return draft.entities ? collect(topSelections(draft), []) : [];
}

/** The fetch of `pieces` alone, without the inputs and variables that only its other fields need. */
export function partOf(draft: Draft, pieces: readonly Piece[], types: GraphTypes): Draft {
  const all = piecesOf(draft, types);
  const [entitiesField] = draft.operation.selectionSet.selections;
  if (entitiesField?.kind !== Kind.FIELD) return draft;
  const kept = keepFields(topSelections(draft), new Set(pieces.map(({ node }) => node)));
  const selectionSet = selectionSetOf([{ ...entitiesField, selectionSet: selectionSetOf(kept) }]);
  const operation = withoutUnusedVariables({ ...draft.operation, selectionSet });
  const used = new Set(operation.variableDefinitions?.map(({ variable }) => variable.name.value));

  const inputs = (draft.entities ?? []).flatMap((input) =>
    input.types.flatMap((name) => {
      const own = pieces.filter(({ holders }) => holders.includes(name));
      if (own.length === 0) return [];
      const keys = own.flatMap(({ entityType }) => keysOf(entityType, draft, types));
      const needed = pathsIn([...keys, ...own.map(({ requires }) => requires)]);
      const required = pathsIn(all.map(({ requires }) => requires));
      const isKept = (path: string) => needed.has(path) || !required.has(path);
      return { ...input, types: [name], fields: keepInputs(input.fields, '', isKept) };
    }),
  );
  return {
    ...draft,
    operation,
    entities: groupInputs(inputs),
    contextVariables: draft.contextVariables.filter(({ variable }) => used.has(variable)),
  };
}

function keysOf(typeName: string, draft: Draft, types: GraphTypes): string[] {
  const subgraph = types.subgraph(draft.subgraph);
  return compositeType(subgraph.schema, typeName)
    .appliedDirectivesOf(subgraph.metadata().keyDirective())
    .map((use) => use.arguments())
    .filter(({ resolvable }) => resolvable !== false)
    .map(({ fields }) => String(fields));
}

/** Each field of the field sets, as `.outer.inner`. */
export function pathsIn(fieldSets: readonly string[]): Set<string> {
  const paths = (selections: readonly SelectionNode[], prefix: string): string[] =>
    selections.flatMap((node) => {
      if (node.kind === Kind.FRAGMENT_SPREAD) return [];
      if (node.kind === Kind.INLINE_FRAGMENT) return paths(node.selectionSet.selections, prefix);
      const path = `${prefix}.${node.name.value}`;
      return [path, ...paths(node.selectionSet?.selections ?? [], path)];
    });
  const distinct = [...new Set(fieldSets)].filter((text) => text !== '');
  return new Set(distinct.flatMap((text) => paths(parseFieldSet(text).selections, '')));
}

function keepInputs(
  fields: readonly InputField[],
  prefix: string,
  isKept: (path: string) => boolean,
): InputField[] {
  return fields.flatMap((field) => {
    const path = `${prefix}.${field.key}`;
    if (!isKept(path)) return [];
    return field.selections
      ? { ...field, selections: keepInputs(field.selections, path, isKept) }
      : field;
  });
}

function keepFields(selections: readonly SelectionNode[], kept: Set<FieldNode>): SelectionNode[] {
  return selections.flatMap((node): SelectionNode[] => {
    if (node.kind !== Kind.INLINE_FRAGMENT)
      return node.kind === Kind.FIELD && kept.has(node) ? [node] : [];
    const inner = keepFields(node.selectionSet.selections, kept);
    return inner.length > 0 ? [{ ...node, selectionSet: selectionSetOf(inner) }] : [];
  });
}

/** Puts each piece in the first group where it clashes with none. */
export function groupPieces(
  pieces: readonly Piece[],
  clash: (a: Piece, b: Piece) => boolean,
): Piece[][] {
  const groups: Piece[][] = [];
  for (const piece of pieces) {
    const shared = (other: Piece) => other.holders.some((name) => piece.holders.includes(name));
    const group = groups.find(
      (others) => !others.some((other) => shared(other) && clash(piece, other)),
    );
    if (group) group.push(piece);
    else groups.push([piece]);
  }
  return groups;
}
