// Which of the operations in clients' files use each coordinate.
import { Kind, OperationTypeNode, parseType, TypeInfo, visit, visitWithTypeInfo } from 'graphql';
import type { FragmentDefinitionNode, GraphQLSchema, VariableDefinitionNode } from 'graphql';
import { entryOf } from '../insight/maps.js';
import { documentCoordinates, possibleVariableCoordinates } from '../insight/usage/coordinates.js';
import type { ClientDefinition } from './operation-files.js';
import type { CheckUse } from './report.js';

export function operationUsers(
  schema: GraphQLSchema,
  definitions: readonly ClientDefinition[],
): Map<string, CheckUse[]> {
  const fragments = fragmentsByName(definitions);
  const spread = spreadNames(definitions);
  const users = new Map<string, CheckUse[]>();
  for (const { file, node } of definitions) {
    const sent = sendableCoordinates(schema, node);
    // A fragment that no operation is sure to reach is taken to be in use all the same.
    const isCovered =
      node.kind === Kind.FRAGMENT_DEFINITION &&
      spread.has(node.name.value) &&
      fragments.get(node.name.value) === node;
    const selected = isCovered ? [] : documentCoordinates(schema, node, fragments);
    const use = { client: file, operation: node.name?.value ?? '(anonymous)', count: 1 };
    for (const coordinate of new Set([...selected, ...sent])) {
      entryOf(users, coordinate, () => []).push(use);
    }
  }
  return users;
}

/** Leaves out a name that two fragments share: there is no telling which of them is meant. */
function fragmentsByName(definitions: readonly ClientDefinition[]) {
  const named = new Map<string, FragmentDefinitionNode[]>();
  for (const { node } of definitions) {
    if (node.kind === Kind.FRAGMENT_DEFINITION)
      entryOf(named, node.name.value, () => []).push(node);
  }
  const unique = [...named.values()].filter((nodes) => nodes.length === 1).flat();
  return new Map(unique.map((node) => [node.name.value, node]));
}

function spreadNames(definitions: readonly ClientDefinition[]): Set<string> {
  const names = new Set<string>();
  for (const { node } of definitions) {
    visit(node, { FragmentSpread: ({ name }) => void names.add(name.value) });
  }
  return names;
}

/** All that its variables could hold. A fragment declares none, so each is typed by its place. */
function sendableCoordinates(schema: GraphQLSchema, node: ClientDefinition['node']): Set<string> {
  const info = new TypeInfo(schema);
  const variableDefinitions: VariableDefinitionNode[] = [];
  const visitor = visitWithTypeInfo(info, {
    Variable(variable) {
      const type = info.getInputType()?.toString();
      if (!type) return;
      variableDefinitions.push({ kind: Kind.VARIABLE_DEFINITION, variable, type: parseType(type) });
    },
  });
  visit(node, visitor);
  return possibleVariableCoordinates(schema, {
    kind: Kind.OPERATION_DEFINITION,
    operation: OperationTypeNode.QUERY,
    variableDefinitions,
    selectionSet: node.selectionSet,
  });
}
