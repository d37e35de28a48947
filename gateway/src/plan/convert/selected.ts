import {
  baseType,
  type FieldDefinition,
  type CompositeType,
  type NamedType,
} from '@apollo/federation-internals';
import { Kind, type SelectionNode } from 'graphql';
import { compositeType, fieldOf, type GraphTypes } from '../types.js';
import type { Draft } from './drafts.js';

/** A field of a fetch's operation, with the fragments around it resolved into lists of types. */
export interface Selected {
  /** Its key in the working tree. */
  readonly key: string;
  /** Its key in the subgraph's reply. */
  readonly replyKey: string;
  /** As the subgraph defines it. */
  readonly definition: FieldDefinition<CompositeType>;
  readonly type: NamedType;
  /** The `__typename` values of the objects that get it. */
  readonly holders: readonly string[];
  /** Whether some objects in the same place do not get it. */
  readonly conditional: boolean;
  readonly selections: readonly Selected[] | undefined;
}

interface Place {
  readonly parent: NamedType;
  readonly holders: readonly string[];
  readonly conditional: boolean;
}

/** The selections that a fetch makes on each object at its path. */
export function topSelections({ operation, entities }: Draft): readonly SelectionNode[] {
  const { selections } = operation.selectionSet;
  const [first] = selections;
  return entities && first?.kind === Kind.FIELD
    ? (first.selectionSet?.selections ?? [])
    : selections;
}

export function selectedBy(draft: Draft, types: GraphTypes): Selected[] {
  const { schema } = types.subgraph(draft.subgraph);

  function select(selections: readonly SelectionNode[], place: Place): Selected[] {
    return selections.flatMap((node): Selected | Selected[] => {
      if (node.kind === Kind.FRAGMENT_SPREAD) throw new Error('A fetch has a named fragment.');
      if (node.kind === Kind.INLINE_FRAGMENT) {
        const condition = node.typeCondition?.name.value;
        return select(node.selectionSet.selections, condition ? narrow(place, condition) : place);
      }
      const definition = fieldOf(place.parent, node.name.value);
      const type = baseType(definition.type ?? place.parent);
      const replyKey = (node.alias ?? node.name).value;
      const inside = { parent: type, holders: types.typenames(type), conditional: false };
      return {
        key: draft.aliases.get(replyKey) ?? replyKey,
        replyKey,
        definition,
        type,
        holders: place.holders,
        conditional: place.conditional,
        selections: node.selectionSet && select(node.selectionSet.selections, inside),
      };
    });
  }

  function narrow(place: Place, condition: string): Place {
    const parent = compositeType(schema, condition);
    const holders = place.holders.filter((name) => types.typenames(parent).includes(name));
    const conditional = place.conditional || holders.length < place.holders.length;
    return { parent, holders, conditional };
  }

  const root = schema.schemaDefinition.rootType(draft.operation.operation);
  if (!root) throw new Error(`${draft.subgraph} has no ${draft.operation.operation} type.`);
  const parent = draft.entities ? compositeType(schema, '_Entity') : root;
  const holders = draft.entities?.flatMap((input) => input.types) ?? [root.name];
  return select(topSelections(draft), { parent, holders, conditional: false });
}
