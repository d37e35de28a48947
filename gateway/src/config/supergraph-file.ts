// supergraph.yaml, in the format of Apollo's Rover.
import { z } from 'zod';
import { messageOf, UserError } from '../core/errors.js';
import { expand } from './expand.js';
import { displayName, isUrl } from './fetch-text.js';
import { pathFrom, type ReadFile } from './text-file.js';
import { validate } from './validate.js';
import { headerName, headerValue, httpUrl, text, urlOf } from './values.js';
import { YamlFile } from './yaml-file.js';

/** A schema's text, and where it was written. */
export interface SchemaText {
  readonly sdl: string;
  /** A path or a URL, as messages show it. */
  readonly file: string;
  /** The line of `file` that holds a line of `sdl` is `lineOffset` further down. */
  readonly lineOffset?: number;
  /** Set where the whole of `sdl` stands for one line of `file`. */
  readonly fixedLine?: number;
}

export interface SchemaEndpoint {
  readonly subgraphUrl: string;
  readonly headers: Readonly<Record<string, string>>;
}

export interface DeclaredSubgraph {
  readonly name: string;
  /** Empty where none was given. */
  readonly url: string;
  readonly schema: SchemaText | SchemaEndpoint;
}

export interface SourceFiles {
  readonly read: ReadFile;
  /** Reads what `${file.PATH}` names, where that differs. */
  readonly readValue?: ReadFile;
}

const needsRegistry = z
  .never("this needs Apollo's registry, which Weft does not use. Give file, sdl or subgraph_url.")
  .optional();

const schemaEntry = z
  .strictObject({
    file: text.optional(),
    sdl: text.optional(),
    subgraph_url: httpUrl.optional(),
    introspection_headers: z.record(headerName, headerValue).optional(),
    graphref: needsRegistry,
    subgraph: text.optional(),
  })
  .refine(
    ({ file, sdl, subgraph_url }) => [file, sdl, subgraph_url].filter(Boolean).length === 1,
    'expected exactly one of file, sdl and subgraph_url',
  );

/** Other top-level keys pass, as in Rover: teams keep YAML anchors there. */
const supergraphFile = z.object({
  federation_version: z
    .string()
    .regex(
      /^(latest-[012]|[=v]?[012](\.\d+){0,2}([-+][\w.+-]+)?)$/,
      'expected a version of Federation 1 or 2, such as 2, latest-2 or =2.9.0',
    )
    .optional(),
  graph_ref: needsRegistry,
  subgraphs: z
    .record(
      text,
      z.strictObject({
        routing_url: urlOf('http', 'https', 'unix').optional(),
        schema: schemaEntry,
      }),
    )
    .refine((subgraphs) => Object.keys(subgraphs).length > 0, 'expected at least one subgraph'),
});

/**
 * Reads the schema files too. What comes from a URL must not reach this machine's files, variables
 * or network, so it holds inline `sdl` only and nothing in it expands.
 */
export async function parseSupergraphFile(
  location: string,
  content: string,
  { read, readValue = read }: SourceFiles,
): Promise<DeclaredSubgraph[]> {
  const file = new YamlFile(displayName(location), content);
  const isRemote = isUrl(location);
  const value = isRemote ? file.value : await expand(file, readValue);
  const declared: DeclaredSubgraph[] = [];
  for (const [name, entry] of Object.entries(validate(supergraphFile, value, file).subgraphs)) {
    const path = ['subgraphs', name, 'schema'];
    if (isRemote && entry.schema.sdl === undefined) {
      const problem = 'a supergraph.yaml from a URL may hold inline sdl only';
      throw new UserError(`${file.placeOf(path)}: ${path.join('.')}: ${problem}`);
    }
    const url = entry.routing_url ?? entry.schema.subgraph_url ?? '';
    declared.push({ name, url, schema: await schemaOf(entry.schema, { file, path, read }) });
  }
  return declared;
}

async function schemaOf(
  entry: z.output<typeof schemaEntry>,
  { file, path, read }: { file: YamlFile; path: string[]; read: ReadFile },
): Promise<DeclaredSubgraph['schema']> {
  if (entry.subgraph_url) {
    return { subgraphUrl: entry.subgraph_url, headers: entry.introspection_headers ?? {} };
  }
  if (entry.file) {
    const schemaFile = pathFrom(file.name, entry.file);
    const sdl = await read(schemaFile).catch((error: unknown) => {
      throw new UserError(`${file.placeOf([...path, 'file'])}: ${messageOf(error)}`);
    });
    return { sdl, file: schemaFile };
  }
  const line = file.lineOf([...path, 'sdl']);
  const lines = file.isLiteralBlock([...path, 'sdl']) ? { lineOffset: line } : { fixedLine: line };
  return { sdl: entry.sdl ?? '', file: file.name, ...lines };
}
