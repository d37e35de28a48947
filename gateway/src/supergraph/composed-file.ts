import { GraphQLError, Kind, parse, type DocumentNode } from 'graphql';
import type { SchemaText } from '../config/supergraph-file.js';
import { messageOf, UserError } from '../core/errors.js';

/** Catches the wrong file, and most that are cut short, without loading Apollo's packages. */
export function checkComposedFile(schema: SchemaText): void {
  if (isSupergraph(parseSchemaFile(schema))) return;
  throw new UserError(
    `${schema.file} is neither a composed supergraph nor a supergraph.yaml. ` +
      "To use a subgraph's schema, list it in a supergraph.yaml.",
  );
}

export function parseSchemaFile({ sdl, file }: SchemaText): DocumentNode {
  try {
    return parse(sdl, { noLocation: true });
  } catch (error) {
    const line = error instanceof GraphQLError ? error.locations?.[0]?.line : undefined;
    throw new UserError(`${file}:${line ?? 1}: ${messageOf(error)}`);
  }
}

/** The join specification may be linked under any prefix. */
export function isSupergraph({ definitions }: DocumentNode): boolean {
  return definitions.some(
    (node) => node.kind === Kind.DIRECTIVE_DEFINITION && node.name.value.endsWith('__graph'),
  );
}
