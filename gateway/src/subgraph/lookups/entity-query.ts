import { doTypesOverlap, isCompositeType, Kind, parse, print, visit } from 'graphql';
import type {
  FragmentDefinitionNode,
  GraphQLCompositeType,
  GraphQLSchema,
  SelectionNode,
  SelectionSetNode,
  VariableDefinitionNode,
} from 'graphql';

/** What a plan's `_entities` operation selects on one type, ready to go into another operation. */
export interface TypeSelection {
  /** A selection set with its braces, and no fragment spread. */
  readonly text: string;
  /** The definitions of the variables that it uses, printed. */
  readonly variables: readonly string[];
}

/** A plan's `_entities` operation, taken apart. */
export class EntityQuery {
  readonly #byType = new Map<string, TypeSelection>();

  private constructor(
    /** The variable that holds the representations. */
    readonly variable: string,
    /** No name in the operation starts with this. */
    readonly prefix: string,
    private readonly selectionSet: SelectionSetNode,
    private readonly variables: readonly VariableDefinitionNode[],
  ) {}

  /** Undefined for an operation on ordinary root fields. */
  static read(text: string): EntityQuery | undefined {
    const { definitions } = parse(text, { noLocation: true });
    const operation = definitions.find((node) => node.kind === Kind.OPERATION_DEFINITION);
    const [field] = operation?.selectionSet.selections ?? [];
    if (field?.kind !== Kind.FIELD || field.name.value !== '_entities') return undefined;
    const representations = field.arguments?.[0]?.value;
    if (representations?.kind !== Kind.VARIABLE || !field.selectionSet) return undefined;
    const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
    let prefix = '_w';
    while (text.includes(prefix)) prefix += 'w';
    return new EntityQuery(
      representations.name.value,
      prefix,
      inlineFragments(field.selectionSet, fragments),
      operation?.variableDefinitions ?? [],
    );
  }

  /** Services refuse a fragment that cannot apply and a variable that is unused, so both are cut. */
  selectionOn(schema: GraphQLSchema, type: GraphQLCompositeType): TypeSelection {
    let selection = this.#byType.get(type.name);
    if (!selection) {
      const selectionSet = narrow(this.selectionSet, schema, type);
      const used = new Set<string>();
      visit(selectionSet, { Variable: (node) => void used.add(node.name.value) });
      const variables = this.variables.filter((node) => used.has(node.variable.name.value));
      selection = {
        text: print(selectionSet) || '{ __typename }',
        variables: variables.map(print),
      };
      this.#byType.set(type.name, selection);
    }
    return selection;
  }
}

function inlineFragments(
  selectionSet: SelectionSetNode,
  fragments: readonly FragmentDefinitionNode[],
): SelectionSetNode {
  return visit(selectionSet, {
    FragmentSpread: ({ name, directives }) => {
      const fragment = fragments.find((node) => node.name.value === name.value);
      return fragment && { ...fragment, kind: Kind.INLINE_FRAGMENT, directives };
    },
  });
}

function narrow(
  selectionSet: SelectionSetNode,
  schema: GraphQLSchema,
  type: GraphQLCompositeType,
): SelectionSetNode {
  const selections = selectionSet.selections.flatMap((node): SelectionNode[] => {
    if (node.kind !== Kind.INLINE_FRAGMENT) return [node];
    const condition = node.typeCondition && schema.getType(node.typeCondition.name.value);
    if (isCompositeType(condition) && !doTypesOverlap(schema, condition, type)) return [];
    const inner = narrow(node.selectionSet, schema, type);
    return inner.selections.length > 0 ? [{ ...node, selectionSet: inner }] : [];
  });
  return { ...selectionSet, selections };
}
