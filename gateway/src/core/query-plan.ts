import type { OperationKind } from './operation.js';

/**
 * What the planner hands to the executor. It is plain data, because it crosses between threads.
 *
 * All keys and paths here address the working tree: the subgraphs' replies, merged. Its keys are the
 * response keys of the document that was planned, plus those that the plan adds for its own use.
 */
export interface QueryPlan {
  /** Each comes after all that it waits for. In a subscription, the first is the event stream. */
  readonly fetches: readonly Fetch[];
  /** Selected fields that no fetch can supply. Each is an error wherever its parent exists. */
  readonly unreachable: readonly UnreachableField[];
}

export interface Fetch {
  /** Its index in `fetches`. */
  readonly id: number;
  readonly subgraph: string;
  /** The fetches that must have finished first. */
  readonly after: readonly number[];
  readonly operation: SubgraphOperation;
  /** The client's variables that `operation` uses. */
  readonly variables: readonly string[];
  /** The objects that the result is merged into. Empty for the root. */
  readonly path: readonly PathStep[];
  /** Present for an `_entities` fetch: how to build `$representations`. */
  readonly entities?: readonly EntityInput[];
  /** The keys that the reply has on each object at `path`, and the keys beneath them. */
  readonly provides: readonly KeySelection[];
  /** Variables that take their value from an ancestor in the working tree (`@fromContext`). */
  readonly contextVariables?: readonly ContextVariable[];
  /** Keys of the reply to rename before it is merged. */
  readonly renames?: readonly Rename[];
  /** Parts of this fetch, sent for those objects that lack an input of the whole. */
  readonly fallbacks?: readonly Fetch[];
  /** All of this fetch that takes nothing from a context, sent where a context value has failed. */
  readonly withoutContext?: Fetch;
  /** The `Type.field` coordinates that this fetch resolves, for per-field latency. */
  readonly coordinates: readonly string[];
}

export interface SubgraphOperation {
  readonly kind: OperationKind;
  readonly text: string;
  readonly name: string | undefined;
  /** It selects a custom scalar, so the reply's numbers must keep all their digits. */
  readonly exactNumbers: boolean;
}

/** Goes from an object to the objects under `key`, through any depth of lists. */
export interface PathStep {
  readonly key: string;
  /** Keeps only the objects under `key` whose `__typename` is one of these. */
  readonly types?: readonly string[];
}

export interface KeySelection {
  readonly key: string;
  /** Applies only where the object that holds `key` has one of these as its `__typename`. */
  readonly types?: readonly string[];
  /** Present where the value is an object, or lists of objects. */
  readonly selections?: readonly KeySelection[];
}

/** The representation for objects of some types. No type is in two inputs of one fetch. */
export interface EntityInput {
  /** The `__typename` values that it applies to; an `@interfaceObject`'s name may be one. */
  readonly types: readonly string[];
  /** The `__typename` to send, where it is not the object's own. */
  readonly sendAs?: string;
  /** The key and the required fields, without the top-level `__typename`. */
  readonly fields: readonly InputField[];
}

export interface InputField extends KeySelection {
  /** Its name in the representation; `key` is where the working tree has it. */
  readonly name: string;
  /** A null here leaves the object without an identity, or breaks the field's type: do not send. */
  readonly nonNull: boolean;
  readonly selections?: readonly InputField[];
}

export interface ContextVariable {
  readonly variable: string;
  /** Tried in order; the first that applies gives the value, else it is null. */
  readonly sources: readonly {
    /** How many steps of the fetch's `path` to go back up. */
    readonly up: number;
    /** Applies only where that ancestor's `__typename` is one of these. */
    readonly types?: readonly string[];
    /** From the ancestor down to the value. */
    readonly path: readonly PathStep[];
  }[];
}

export interface Rename {
  /** From each object of the reply down to the objects that hold `from`. */
  readonly path: readonly PathStep[];
  readonly from: string;
  readonly to: string;
}

export interface UnreachableField {
  readonly path: readonly PathStep[];
  readonly key: string;
  /** Applies only where the holder's `__typename` is one of these. */
  readonly types?: readonly string[];
  readonly message: string;
}
