import { getNamedType, isUnionType, type GraphQLNamedType } from 'graphql';
import type { Caller } from '../core/context.js';
import type { Supergraph } from '../core/supergraph.js';
import { definitionsOf, usesOn, withPossibleTypes, type SchemaElement } from './schema-elements.js';

/** Met by a caller who has all the scopes of any one inner list. */
type Requirement = readonly (readonly string[])[];

const anyCaller: Requirement = [[]];

/** All that a caller needs to select one field. Equal rules are one object. */
export type Rule = readonly Requirement[];

export function allows(rule: Rule, caller: Caller | undefined): boolean {
  if (!caller) return false;
  return rule.every((choices) =>
    choices.some((scopes) => scopes.every((scope) => caller.scopes.has(scope))),
  );
}

/** What `@authenticated` and `@requiresScopes` ask, field by field, in one supergraph. */
export class AccessRules {
  readonly #authenticated: string | undefined;
  readonly #requiresScopes: string | undefined;
  readonly #byField = new Map<string, Rule | undefined>();
  readonly #distinct = new Map<string, Rule>();

  constructor(private readonly supergraph: Supergraph) {
    this.#authenticated = supergraph.directiveName('authenticated');
    this.#requiresScopes = supergraph.directiveName('requiresScopes');
  }

  get protectsNothing(): boolean {
    return this.#authenticated === undefined && this.#requiresScopes === undefined;
  }

  /** Undefined for a field that is open to all. */
  of(parentType: string, field: string): Rule | undefined {
    const coordinate = `${parentType}.${field}`;
    if (!this.#byField.has(coordinate)) {
      const elements = this.#elementsReachedBy(parentType, field);
      this.#byField.set(coordinate, this.#ruleOf(elements));
    }
    return this.#byField.get(coordinate);
  }

  /**
   * An interface stands for all its implementations, as composition has it since 2.12; it is done
   * here too, for older supergraphs. A union has no fields, so its members guard only their own.
   */
  #elementsReachedBy(parentType: string, name: string): SchemaElement[] {
    const schema = this.supergraph.fullSchema;
    const parent = schema.getType(parentType);
    const fields = parent ? definitionsOf(schema, parent, name) : [];
    if (!parent || fields.length === 0) return [];
    const types = new Set<GraphQLNamedType>([
      parent,
      ...fields.map((field) => getNamedType(field.type)),
    ]);
    const standFor = (type: GraphQLNamedType): GraphQLNamedType[] =>
      isUnionType(type) ? [type] : withPossibleTypes(schema, type);
    return [...fields, ...[...types].flatMap(standFor)];
  }

  #ruleOf(elements: readonly SchemaElement[]): Rule | undefined {
    const requirements = new Map(
      elements
        .flatMap((element) => this.#requirementsOn(element))
        .map((requirement) => [JSON.stringify(requirement), requirement]),
    );
    if (requirements.size === 0) return undefined;
    const key = [...requirements.keys()].sort().join();
    const rule = this.#distinct.get(key) ?? [...requirements.values()];
    this.#distinct.set(key, rule);
    return rule;
  }

  #requirementsOn(element: SchemaElement): Requirement[] {
    return [
      ...usesOn(element, this.#authenticated).map(() => anyCaller),
      ...usesOn(element, this.#requiresScopes).map(({ scopes }) => requirementOf(scopes)),
    ];
  }
}

/** GraphQL lets a single value stand for a list of one, at either level. */
function requirementOf(scopes: unknown): Requirement {
  const choices = [scopes].flat().map((choice) => [choice].flat().map(String));
  return choices.length > 0 ? choices : anyCaller;
}
