import type { DirectiveNode, FieldNode } from 'graphql';

/** A client's selection, with `@skip` and `@include` decided and each field given its key. */
export type Selection = FieldSelection | FragmentSelection;

export interface FieldSelection {
  readonly kind: 'field';
  readonly node: FieldNode;
  /** Its key in the working tree. No two different fields or aliases share one. */
  readonly key: string;
  /** The caller may not see it. */
  readonly denied: boolean;
  readonly selections: readonly Selection[] | undefined;
}

export interface FragmentSelection {
  readonly kind: 'fragment';
  /** Set for a named fragment. All its spreads share one `selections` array. */
  readonly name: string | undefined;
  readonly on: string | undefined;
  readonly deferred: { readonly label: string | undefined } | undefined;
  /** Those meant for subgraphs. */
  readonly directives: readonly DirectiveNode[];
  readonly selections: readonly Selection[];
}

/** Whether what is selected depends on which type of object stands behind `abstractType`. */
export function dependsOnType(selections: readonly Selection[], abstractType: string): boolean {
  return selections.some((selection) =>
    selection.kind === 'field'
      ? selection.node.name.value === '__typename'
      : (selection.on ?? abstractType) !== abstractType ||
        dependsOnType(selection.selections, abstractType),
  );
}

/** The fields of a selection, through all its fragments whatever their type. */
export function fieldsOf(selections: readonly Selection[], deferredToo = true): FieldSelection[] {
  return selections.flatMap((selection) => {
    if (selection.kind === 'field') return selection;
    return selection.deferred && !deferredToo ? [] : fieldsOf(selection.selections, deferredToo);
  });
}

export function hasDeferred(selections: readonly Selection[]): boolean {
  return selections.some(
    (selection) =>
      (selection.kind === 'fragment' && selection.deferred !== undefined) ||
      hasDeferred(selection.selections ?? []),
  );
}
