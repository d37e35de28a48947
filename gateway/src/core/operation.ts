import type { DocumentNode, FragmentDefinitionNode, OperationDefinitionNode } from 'graphql';
import type { Supergraph } from './supergraph.js';

export type OperationKind = 'query' | 'mutation' | 'subscription';

/**
 * One operation of a client's document, valid against `supergraph.apiSchema`. The value is cached,
 * so requests with the same text share it and it can key a `WeakMap`.
 */
export interface Operation {
  readonly supergraph: Supergraph;
  readonly kind: OperationKind;
  readonly name: string | undefined;
  readonly document: DocumentNode;
  readonly definition: OperationDefinitionNode;
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
}

/** What one class of callers may not see of one operation. */
export interface Denial {
  /** Equal for two callers just when the same fields of the operation are denied to both. */
  readonly key: string;
  /** `parentType` is the type that the field is selected on in the document; it may be abstract. */
  denies(parentType: string, field: string): boolean;
}
