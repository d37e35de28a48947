// SOURCE: a supergraph.yaml, a composed supergraph, or the URL of either.
import { displayName, isUrl, readFileOrUrl } from '../config/fetch-text.js';
import { parseSupergraphFile } from '../config/supergraph-file.js';
import type { DeclaredSubgraph, SchemaText, SourceFiles } from '../config/supergraph-file.js';
import { readTextFile } from '../config/text-file.js';
import { checkComposedFile } from './composed-file.js';
import { fetchSchema } from './introspect.js';

export const defaultSource = 'supergraph.yaml';

export interface Composed {
  readonly supergraphSdl: string;
  /** Undefined where the source was composed already. */
  readonly subgraphs: readonly { name: string; url: string; sdl: string }[] | undefined;
}

export interface SubgraphSchema extends SchemaText {
  readonly name: string;
  readonly url: string;
}

/** Either a whole schema, or the subgraphs to compose. */
export type Source = SchemaText | DeclaredSubgraph[];

/** Reads and composes, on this thread. */
export async function loadSource(location = defaultSource): Promise<Composed> {
  const source = await readSource(location);
  if (!Array.isArray(source)) return composedFile(source);
  const subgraphs = await Promise.all(source.map((subgraph) => withSchema(subgraph)));
  const { composeSubgraphs } = await import('./compose.js');
  return composeSubgraphs(subgraphs);
}

export async function readSource(
  location: string,
  files: SourceFiles = { read: readTextFile },
  signal?: AbortSignal,
): Promise<Source> {
  const text = await (isUrl(location) ? readFileOrUrl(location, signal) : files.read(location));
  const file = displayName(location);
  return isYaml(file, text) ? parseSupergraphFile(location, text, files) : { sdl: text, file };
}

export function composedFile(schema: SchemaText): Composed {
  checkComposedFile(schema);
  return { supergraphSdl: schema.sdl, subgraphs: undefined };
}

/** Asks the subgraph for its schema, where that was not written down. */
export async function withSchema(
  { name, url, schema }: DeclaredSubgraph,
  signal?: AbortSignal,
): Promise<SubgraphSchema> {
  if ('sdl' in schema) return { name, url, ...schema };
  const sdl = await fetchSchema(name, schema, signal);
  return { name, url, sdl, file: displayName(schema.subgraphUrl) };
}

function isYaml(file: string, text: string): boolean {
  if (/\.(graphqls?|gql)$/i.test(file)) return false;
  return (
    /\.(ya?ml|json)$/i.test(file) || /^(subgraphs|federation_version):|"subgraphs":/m.test(text)
  );
}
