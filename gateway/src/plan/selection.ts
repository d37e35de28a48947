import { getNamedType, isInterfaceType, isObjectType, Kind, visit } from 'graphql';
import type {
  DirectiveNode,
  FieldNode,
  FragmentSpreadNode,
  InlineFragmentNode,
  SelectionNode,
  SelectionSetNode,
  ValueNode,
} from 'graphql';
import type { JsonObject } from '../core/json.js';
import type { Denial, Operation } from '../core/operation.js';
import type { FieldSelection, FragmentSelection, Selection } from '../core/selection.js';
import { WorkingKeys } from './selection-keys.js';

/** All that makes one request's selection differ from another's of the same operation. */
export interface SelectionChoices {
  /** Coerced. Only those that `findConditions` names are read. */
  readonly variables: JsonObject;
  readonly denial: Denial | undefined;
  /** False where the client takes one whole answer, so that `@defer` means nothing. */
  readonly incremental: boolean;
}

const conditionDirectives = new Set(['skip', 'include', 'defer']);

export function isCondition(directive: DirectiveNode): boolean {
  return conditionDirectives.has(directive.name.value);
}

export function conditionVariable(directive: DirectiveNode): string | undefined {
  const condition = isCondition(directive) ? argument(directive, 'if') : undefined;
  return condition?.kind === Kind.VARIABLE ? condition.name.value : undefined;
}

/** The variables that decide what an operation selects, and whether it may defer anything. */
export function findConditions(operation: Operation): { variables: string[]; defers: boolean } {
  const variables = new Set<string>();
  let defers = false;
  visit(operation.document, {
    Argument: () => false,
    Directive(directive) {
      defers ||= directive.name.value === 'defer';
      const name = conditionVariable(directive);
      if (name !== undefined) variables.add(name);
      return false;
    },
  });
  return { variables: [...variables], defers };
}

/**
 * Decides conditions before planning. Apollo's planner drops a field whose own selection is all
 * skipped, and a plan without conditions sends no fetch for a skipped branch.
 */
export function select(operation: Operation, choices: SelectionChoices): Selection[] {
  const root = operation.supergraph.apiSchema.getRootType(operation.definition.operation);
  return new Selector(operation, choices).set(operation.definition.selectionSet, root?.name ?? '');
}

class Selector {
  readonly #keys: WorkingKeys;
  readonly #fragments = new Map<string, Selection[]>();

  constructor(
    private readonly operation: Operation,
    private readonly choices: SelectionChoices,
  ) {
    this.#keys = new WorkingKeys(operation.supergraph.fullSchema);
  }

  set(set: SelectionSetNode, parentType: string): Selection[] {
    return set.selections
      .filter((node) => this.#isIncluded(node))
      .map((node) =>
        node.kind === Kind.FIELD ? this.#field(node, parentType) : this.#fragment(node, parentType),
      );
  }

  #field(node: FieldNode, parentType: string): FieldSelection {
    const name = node.name.value;
    const denied = this.choices.denial?.denies(parentType, name) ?? false;
    const parent = this.operation.supergraph.apiSchema.getType(parentType);
    const field =
      isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    const selections =
      field && node.selectionSet && !denied
        ? this.set(node.selectionSet, getNamedType(field.type).name)
        : undefined;
    return { kind: 'field', node, key: this.#keys.keyOf(node), denied, selections };
  }

  #fragment(node: FragmentSpreadNode | InlineFragmentNode, parentType: string): FragmentSelection {
    const common = {
      kind: 'fragment',
      deferred: this.#deferral(node),
      directives: node.directives?.filter((directive) => !isCondition(directive)) ?? [],
    } as const;
    if (node.kind === Kind.INLINE_FRAGMENT) {
      const on = node.typeCondition?.name.value;
      const selections = this.set(node.selectionSet, on ?? parentType);
      return { ...common, name: undefined, on, selections };
    }
    const name = node.name.value;
    const definition = this.operation.fragments.get(name);
    if (!definition) throw new Error(`Fragment "${name}" passed validation undefined.`);
    const on = definition.typeCondition.name.value;
    const selections = this.#fragments.get(name) ?? this.set(definition.selectionSet, on);
    this.#fragments.set(name, selections);
    return { ...common, name, on, selections };
  }

  #isIncluded(node: SelectionNode): boolean {
    return (node.directives ?? []).every((directive) => {
      if (directive.name.value === 'skip') return !this.#holds(directive);
      return directive.name.value !== 'include' || this.#holds(directive);
    });
  }

  #deferral(node: SelectionNode): FragmentSelection['deferred'] {
    const directive = node.directives?.find(({ name }) => name.value === 'defer');
    if (!directive || !this.choices.incremental || !this.#holds(directive)) return undefined;
    const label = argument(directive, 'label');
    return { label: label?.kind === Kind.STRING ? label.value : undefined };
  }

  /** Only `@defer` can be without a value for `if`, and its default is true. */
  #holds(directive: DirectiveNode): boolean {
    const condition = argument(directive, 'if');
    if (condition?.kind === Kind.BOOLEAN) return condition.value;
    return (
      condition?.kind !== Kind.VARIABLE || this.choices.variables[condition.name.value] !== false
    );
  }
}

function argument(directive: DirectiveNode, name: string): ValueNode | undefined {
  return directive.arguments?.find((node) => node.name.value === name)?.value;
}
