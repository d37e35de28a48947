import { getNamedType, isAbstractType, isInterfaceType, isObjectType, Kind, print } from 'graphql';
import type { ArgumentNode, DirectiveNode, ValueNode } from 'graphql';
import type { Operation } from '../core/operation.js';
import { dependsOnType } from '../core/selection.js';
import type { FieldSelection, FragmentSelection, Selection } from '../core/selection.js';
import { isCondition } from './selection.js';

export interface PlannerDocument {
  /** Undefined where nothing needs a subgraph. */
  readonly text: string | undefined;
  /** From each variable's name in `text` to the client's name for it. */
  readonly variables: ReadonlyMap<string, string>;
}

/** The planner declares variables with these names in the operations that it writes. */
const plannerVariable = /^(representations|contextualArgument_\w*?)_*$/;

/** Prints what subgraphs must supply of a selection, as an operation for the planner. */
export function plannerDocument(
  operation: Operation,
  selections: readonly Selection[],
): PlannerDocument {
  return new Printer(operation).document(selections);
}

class Printer {
  readonly #fragments = new Map<string, string>();
  /** From the client's name to the planner's. */
  readonly #variables = new Map<string, string>();

  constructor(private readonly operation: Operation) {}

  document(selections: readonly Selection[]): PlannerDocument {
    const { definition, kind, name, supergraph } = this.operation;
    const root = supergraph.apiSchema.getRootType(definition.operation)?.name ?? '';
    const body = this.#set(selections, root);
    if (!body) return { text: undefined, variables: new Map() };
    const directives = this.#directives(
      definition.directives?.filter((directive) => directive.name.value !== 'live'),
    );
    const head = `${kind} ${name ?? ''}${this.#variableDefinitions()}${directives}`;
    return {
      text: [`${head}{${body}}`, ...this.#fragments.values()].join(''),
      variables: new Map([...this.#variables].map(([client, planner]) => [planner, client])),
    };
  }

  #variableDefinitions(): string {
    const used = (this.operation.definition.variableDefinitions ?? [])
      .filter(({ variable }) => this.#variables.has(variable.name.value))
      .map(({ variable, type, defaultValue }) => {
        const fallback = defaultValue ? `=${this.#value(defaultValue)}` : '';
        return `${this.#value(variable)}:${print(type)}${fallback}`;
      });
    return used.length > 0 ? `(${used.join(' ')})` : '';
  }

  #set(selections: readonly Selection[], parentType: string): string {
    return selections
      .map((selection) =>
        selection.kind === 'field'
          ? this.#field(selection, parentType)
          : this.#fragment(selection, parentType),
      )
      .filter(Boolean)
      .join(' ');
  }

  #field({ node, key, denied, selections }: FieldSelection, parentType: string): string {
    const name = node.name.value;
    const parent = this.operation.supergraph.apiSchema.getType(parentType);
    const field =
      isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    if (denied || !field) return '';
    const directives = this.#directives(node.directives?.filter((use) => !isCondition(use)));
    const head = `${key === name ? '' : `${key}:`}${name}${this.#arguments(node.arguments)}`;
    if (!selections) return head + directives;
    const type = getNamedType(field.type);
    const body = this.#set(selections, type.name);
    const needsType = !body || (isAbstractType(type) && dependsOnType(selections, type.name));
    return `${head}${directives}{${needsType ? '__typename ' : ''}${body}}`;
  }

  #fragment(fragment: FragmentSelection, parentType: string): string {
    const { name, on, deferred } = fragment;
    if (name === undefined) {
      const body = this.#set(fragment.selections, on ?? parentType);
      const condition = on ? `on ${on}` : '';
      const defer = deferred ? '@defer' : '';
      return body && `...${condition}${defer}${this.#directives(fragment.directives)}{${body}}`;
    }
    if (!this.#fragments.has(name)) {
      const body = this.#set(fragment.selections, on ?? parentType);
      this.#fragments.set(name, body && `fragment ${name} on ${on}{${body}}`);
    }
    if (!this.#fragments.get(name)) return '';
    const spread = `...${name}${this.#directives(fragment.directives)}`;
    return deferred ? `...@defer{${spread}}` : spread;
  }

  #directives(directives: readonly DirectiveNode[] = []): string {
    return directives.map((use) => `@${use.name.value}${this.#arguments(use.arguments)}`).join('');
  }

  #arguments(nodes: readonly ArgumentNode[] = []): string {
    const printed = nodes.map(({ name, value }) => `${name.value}:${this.#value(value)}`);
    return printed.length > 0 ? `(${printed.join(' ')})` : '';
  }

  #value(node: ValueNode): string {
    switch (node.kind) {
      case Kind.VARIABLE: {
        const name = node.name.value;
        this.#variables.set(name, plannerVariable.test(name) ? `${name}_` : name);
        return `$${this.#variables.get(name)}`;
      }
      case Kind.LIST:
        return `[${node.values.map((value) => this.#value(value)).join(' ')}]`;
      case Kind.OBJECT:
        return `{${node.fields.map(({ name, value }) => `${name.value}:${this.#value(value)}`).join(' ')}}`;
      case Kind.STRING:
        return print({ ...node, block: false });
      default:
        return print(node);
    }
  }
}
