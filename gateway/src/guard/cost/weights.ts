import { getNamedType, isInputObjectType, isLeafType } from 'graphql';
import type { FieldNode, GraphQLArgument, GraphQLInputField, GraphQLNamedType } from 'graphql';
import { isObject } from '../../core/json.js';
import type { Supergraph } from '../../core/supergraph.js';
import { usesOn, withPossibleTypes, type Field, type SchemaElement } from '../schema-elements.js';
import { argumentValue, sum, type Term } from './term.js';

type Input = GraphQLArgument | GraphQLInputField;

/** What `@cost` says of fields and arguments. Without it an object weighs 1 and a scalar 0. */
export class Weights {
  readonly #directive: string | undefined;
  readonly #declared = new Map<SchemaElement, number | undefined>();

  constructor(private readonly supergraph: Supergraph) {
    this.#directive = supergraph.directiveName('cost');
  }

  /** Of one value of a field: the most among the definitions and types that may supply it. */
  ofField(definitions: readonly Field[]): number {
    const schema = this.supergraph.fullSchema;
    const weights = definitions.flatMap(
      (field) =>
        this.#on(field) ??
        withPossibleTypes(schema, getNamedType(field.type)).map((type) => this.#ofType(type)),
    );
    return weights.reduce((a, b) => Math.max(a, b), 0);
  }

  /** Of the arguments that the client wrote. */
  ofArguments(node: FieldNode, definitions: readonly Field[]): Term {
    const terms = (node.arguments ?? []).map(({ name }): Term => {
      const argument = this.#heaviestArgument(definitions, name.value);
      if (!argument || this.#isFree(argument)) return 0;
      const { isConstant, read } = argumentValue(node, argument);
      if (isConstant) return this.#ofValue(read({}), argument);
      return (variables) => this.#ofValue(read(variables), argument);
    });
    return sum(terms);
  }

  #heaviestArgument(definitions: readonly Field[], name: string): GraphQLArgument | undefined {
    return definitions
      .flatMap((field) => field.args.filter((argument) => argument.name === name))
      .sort((a, b) => this.#ofInput(b) - this.#ofInput(a))[0];
  }

  #isFree(input: Input): boolean {
    return isLeafType(getNamedType(input.type)) && this.#ofInput(input) === 0;
  }

  #ofValue(value: unknown, input: Input): number {
    if (value == null) return 0;
    if (Array.isArray(value)) {
      return value.reduce((total: number, item) => total + this.#ofValue(item, input), 0);
    }
    const type = getNamedType(input.type);
    if (!isInputObjectType(type) || !isObject(value)) return this.#ofInput(input);
    const fields = type.getFields();
    let total = this.#ofInput(input);
    for (const name in value) {
      const field = fields[name];
      if (field) total += this.#ofValue(value[name], field);
    }
    return total;
  }

  #ofInput(input: Input): number {
    return this.#on(input) ?? this.#ofType(getNamedType(input.type));
  }

  #ofType(type: GraphQLNamedType): number {
    return this.#on(type) ?? (isLeafType(type) ? 0 : 1);
  }

  /** A negative weight counts as none: repeated, it would pay for anything. */
  #on(element: SchemaElement): number | undefined {
    if (!this.#declared.has(element)) {
      const weight = usesOn(element, this.#directive)[0]?.weight;
      this.#declared.set(element, typeof weight === 'number' ? Math.max(weight, 0) : undefined);
    }
    return this.#declared.get(element);
  }
}
