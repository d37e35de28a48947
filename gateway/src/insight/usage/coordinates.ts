// What a document uses, as schema coordinates: `Post`, `Post.title`, `Query.posts(limit:)`,
// `PostFilter.tag`, `Order.NEW`, `@defer`, `@defer(label:)`.
import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isSpecifiedScalarType,
  typeFromAST,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql';
import type {
  ASTVisitor,
  ExecutableDefinitionNode,
  FieldNode,
  FragmentDefinitionNode,
  GraphQLCompositeType,
  GraphQLNamedType,
  GraphQLSchema,
  GraphQLType,
  OperationDefinitionNode,
} from 'graphql';

type Maybe<T> = T | null | undefined;

/** What a definition and the fragments it reaches use. Names that the schema lacks are skipped. */
export function documentCoordinates(
  schema: GraphQLSchema,
  definition: ExecutableDefinitionNode,
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
): Set<string> {
  const used = new Set<string>();
  const reached = new Set([definition]);
  const info = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(info, {
    ...selectionVisitor(schema, info, used),
    ...valueVisitor(info, used),
    FragmentSpread(spread) {
      const fragment = fragments.get(spread.name.value);
      if (fragment) reached.add(fragment);
    },
  });
  for (const node of reached) visit(node, visitor);
  return used;
}

/** All that an operation's variables could hold, for when their values are not known. */
export function possibleVariableCoordinates(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
): Set<string> {
  const used = new Set<string>();
  const variables = operation.variableDefinitions ?? [];
  const types = new Set(variables.map(({ type }) => getNamedType(typeFromAST(schema, type))));
  for (const type of types) {
    addWholeType(type, used);
    if (!isInputObjectType(type)) continue;
    for (const field of Object.values(type.getFields())) {
      used.add(`${type.name}.${field.name}`);
      types.add(getNamedType(field.type));
    }
  }
  return used;
}

/** False for the types that GraphQL itself defines. */
export function isOwnType(type: GraphQLNamedType): boolean {
  return !isIntrospectionType(type) && !isSpecifiedScalarType(type);
}

function selectionVisitor(schema: GraphQLSchema, info: TypeInfo, used: Set<string>): ASTVisitor {
  return {
    SelectionSet: () => addType(info.getParentType(), used),
    Field(node) {
      if (node.name.value.startsWith('__')) return;
      for (const holder of holdersOf(schema, info.getParentType())) addField(holder, node, used);
    },
    Directive(node) {
      const directive = info.getDirective();
      if (!directive) return;
      used.add(`@${directive.name}`);
      for (const { name } of node.arguments ?? []) used.add(`@${directive.name}(${name.value}:)`);
    },
  };
}

/** A field selected on an interface is read from each type that implements it. */
function holdersOf(
  schema: GraphQLSchema,
  parent: Maybe<GraphQLCompositeType>,
): GraphQLCompositeType[] {
  if (!parent || !isOwnType(parent)) return [];
  if (!isInterfaceType(parent)) return [parent];
  const { objects, interfaces } = schema.getImplementations(parent);
  return [parent, ...interfaces, ...objects];
}

function addField(holder: GraphQLCompositeType, node: FieldNode, used: Set<string>): void {
  const field = 'getFields' in holder ? holder.getFields()[node.name.value] : undefined;
  if (!field) return;
  const coordinate = `${holder.name}.${field.name}`;
  used.add(holder.name).add(coordinate);
  addWholeType(getNamedType(field.type), used);
  for (const { name } of node.arguments ?? []) {
    if (field.args.some((arg) => arg.name === name.value))
      used.add(`${coordinate}(${name.value}:)`);
  }
}

function valueVisitor(info: TypeInfo, used: Set<string>): ASTVisitor {
  const addInputType = () => addType(info.getInputType(), used);
  const addMember = (type: Maybe<GraphQLType>, member: string) => {
    if (type) used.add(`${getNamedType(type).name}.${member}`);
  };
  return {
    VariableDefinition: addInputType,
    Argument: addInputType,
    ObjectField(node) {
      if (info.getInputType()) addMember(info.getParentInputType(), node.name.value);
      addInputType();
    },
    EnumValue(node) {
      if (info.getEnumValue()) addMember(info.getInputType(), node.value);
    },
  };
}

function addType(type: Maybe<GraphQLType>, used: Set<string>): void {
  const named = getNamedType(type);
  if (named && isOwnType(named)) used.add(named.name);
}

/** Where any value of an enum may arrive, all of them are in use. */
function addWholeType(type: GraphQLNamedType | undefined, used: Set<string>): void {
  addType(type, used);
  if (!isEnumType(type)) return;
  for (const value of type.getValues()) used.add(`${type.name}.${value.name}`);
}
