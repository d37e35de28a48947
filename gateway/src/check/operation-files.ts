import { stat } from 'node:fs/promises';
import { GraphQLError, isExecutableDefinitionNode, parse } from 'graphql';
import type { ExecutableDefinitionNode } from 'graphql';
import { glob } from 'tinyglobby';
import { readTextFile } from '../config/text-file.js';
import { messageOf, UserError } from '../core/errors.js';
import { embeddedDocuments, type DocumentText } from './embedded-documents.js';

export interface ClientDefinition {
  readonly file: string;
  readonly line: number;
  readonly node: ExecutableDefinitionNode;
  /** False where code supplies some of its fields. */
  readonly isComplete: boolean;
}

const graphqlFile = /\.(graphqls?|gql)$/i;
const codeFile = /\.([cm]?[jt]sx?|vue|svelte|astro)$/i;

/** A glob that starts with `!` excludes. Finding nothing is an error, as it would clear everything. */
export async function readOperations(globs: readonly string[]): Promise<ClientDefinition[]> {
  const excluded = globs.filter((text) => text.startsWith('!')).map((text) => text.slice(1));
  const files = new Set<string>();
  for (const pattern of globs.filter((text) => !text.startsWith('!'))) {
    for (const file of await filesMatching(pattern, excluded)) files.add(file);
  }
  const definitions: ClientDefinition[] = [];
  for (const file of [...files].sort()) definitions.push(...(await definitionsIn(file)));
  if (definitions.length > 0 || globs.length === 0) return definitions;
  throw new UserError(`--operations: no operation or fragment was found in ${globs.join(', ')}.`);
}

async function filesMatching(pattern: string, excluded: readonly string[]): Promise<string[]> {
  // A real name may look like a glob: pages/[id].tsx.
  const isFile = (await stat(pattern).catch(() => undefined))?.isFile();
  const matches = isFile ? [pattern] : await search(pattern, excluded);
  const files = matches.filter((file) => graphqlFile.test(file) || codeFile.test(file));
  if (files.length > 0) return files;
  throw new UserError(`--operations: ${pattern} matches no GraphQL or JavaScript source file.`);
}

/** `**` matches no `..`, so packages outside the working folder are dropped afterwards. */
async function search(pattern: string, excluded: readonly string[]): Promise<string[]> {
  if (pattern.includes('node_modules')) return glob(pattern, { ignore: excluded });
  const matches = await glob(pattern, { ignore: [...excluded, '**/node_modules/**'] });
  return matches.filter((file) => !file.includes('/node_modules/'));
}

async function definitionsIn(file: string): Promise<ClientDefinition[]> {
  const text = await readTextFile(file);
  const documents = graphqlFile.test(file)
    ? [{ text, line: 1, isComplete: true }]
    : embeddedDocuments(text);
  return documents.flatMap((document) =>
    parseDocument(document, file).map((node) => {
      return { file, line: document.line, node, isComplete: document.isComplete };
    }),
  );
}

function parseDocument({ text, line }: DocumentText, file: string): ExecutableDefinitionNode[] {
  if (text.replace(/#.*/g, '').trim() === '') return [];
  try {
    return parse(text).definitions.filter(isExecutableDefinitionNode);
  } catch (error) {
    const offset = error instanceof GraphQLError ? error.locations?.[0]?.line : undefined;
    throw new UserError(`${file}:${line + (offset ?? 1) - 1}: ${messageOf(error)}`);
  }
}
