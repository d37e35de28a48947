import { GraphQLError, Kind, parse, separateOperations, TokenKind } from 'graphql';
import type { DefinitionNode, DocumentNode } from 'graphql';
import { readTextFile } from '../../config/text-file.js';
import { UserError } from '../../core/errors.js';
import type { Example } from './api.js';

/** Each named operation of a file, with its fragments. The comment above it describes it. */
export async function readExamples(path: string): Promise<Example[]> {
  const text = await readTextFile(path);
  const document = parseFile(text, path);
  const separate = separateOperations(document);
  const names = new Set<string>();
  return document.definitions.flatMap((node) => {
    if (node.kind === Kind.FRAGMENT_DEFINITION) return [];
    const name = node.kind === Kind.OPERATION_DEFINITION ? node.name?.value : undefined;
    if (name === undefined || names.has(name)) {
      const place = `${path}:${node.loc?.startToken.line}`;
      throw new UserError(`${place}: each example must be an operation with a name of its own.`);
    }
    names.add(name);
    const fragments = separate[name]?.definitions.filter((each) => each !== node) ?? [];
    const parts = [node, ...fragments].map(({ loc }) => text.slice(loc?.start, loc?.end));
    return { name, description: commentAbove(node), query: `${parts.join('\n\n')}\n` };
  });
}

function parseFile(text: string, path: string): DocumentNode {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    throw new UserError(`${path}:${error.locations?.[0]?.line}: ${error.message}`);
  }
}

function commentAbove(node: DefinitionNode): string {
  const lines: string[] = [];
  let token = node.loc?.startToken;
  while (token?.prev?.kind === TokenKind.COMMENT && token.prev.line === token.line - 1) {
    token = token.prev;
    lines.unshift(token.value.trim());
  }
  return lines.join(' ');
}
