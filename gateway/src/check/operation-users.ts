// Which of the operations in clients' files use each coordinate.
import { Kind, OperationTypeNode, parseType, TypeInfo, visit, visitWithTypeInfo } from 'graphql';
import type { FragmentDefinitionNode, GraphQLSchema, VariableDefinitionNode } from 'graphql';
import { entryOf } from '../insight/maps.js';
import { documentCoordinates, possibleVariableCoordinates } from '../insight/usage/coordinates.js';
import { unknownValue } from './embedded-documents.js';
import type { ClientDefinition } from './operation-files.js';
import type { CheckUse } from './report.js';

export function operationUsers(
  schema: GraphQLSchema,
  definitions: readonly ClientDefinition[],
): Map<string, CheckUse[]> {
  const fragments = fragmentsByName(definitions);
  const spread = new Set(definitions.flatMap(spreadsIn).filter((name) => name !== unknownValue));
  const users = new Map<string, CheckUse[]>();
  for (const { file, node } of definitions) {
    const sent = sendableCoordinates(schema, node);
    // A fragment that nothing spreads is taken to be in use all the same.
    const isCovered = node.kind === Kind.FRAGMENT_DEFINITION && spread.has(node.name.value);
    const selected = isCovered ? [] : documentCoordinates(schema, node, fragments);
    const use = { client: file, operation: node.name?.value ?? '(anonymous)', count: 1 };
    for (const coordinate of new Set([...selected, ...sent])) {
      entryOf(users, coordinate, () => []).push(use);
    }
  }
  return users;
}

/** Why the definitions may select more than can be seen in them. */
export function unseenSelections(definitions: readonly ClientDefinition[]): string[] {
  const fragments = fragmentsByName(definitions);
  return definitions.flatMap((definition) => {
    const place = `${definition.file}:${definition.line}`;
    if (!definition.isComplete) return `The fields of the document at ${place} come from code.`;
    return spreadsIn(definition)
      .filter((name) => !fragments.has(name))
      .map((name) =>
        name === unknownValue
          ? `A fragment of the document at ${place} comes from code.`
          : `The document at ${place} spreads "${name}", a fragment that --operations does not find.`,
      );
  });
}

/** A name stands for every fragment that has it, and a name that code supplies for all of them. */
function fragmentsByName(definitions: readonly ClientDefinition[]) {
  const merged = new Map<string, FragmentDefinitionNode>();
  for (const { node } of definitions) {
    if (node.kind !== Kind.FRAGMENT_DEFINITION) continue;
    const { typeCondition, directives, selectionSet } = node;
    const inline = { kind: Kind.INLINE_FRAGMENT, typeCondition, directives, selectionSet } as const;
    for (const name of new Set([node.name.value, unknownValue])) {
      const known = merged.get(name);
      const selections = [...(known?.selectionSet.selections ?? []), inline];
      merged.set(name, { ...node, selectionSet: { kind: Kind.SELECTION_SET, selections } });
    }
  }
  return merged;
}

function spreadsIn({ node }: ClientDefinition): string[] {
  const names: string[] = [];
  visit(node, { FragmentSpread: ({ name }) => void names.push(name.value) });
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
