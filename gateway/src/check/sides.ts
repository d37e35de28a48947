// Reads the two things that a check compares.
import { displayName } from '../config/fetch-text.js';
import type { DeclaredSubgraph, SchemaText } from '../config/supergraph-file.js';
import { readTextFile } from '../config/text-file.js';
import { UserError } from '../core/errors.js';
import { readSource, withSchema, type Source, type SubgraphSchema } from '../supergraph/source.js';
import { filesAtCommit } from './git.js';

/** A whole schema, or the subgraphs to compose. */
export type Side = SchemaText | SubgraphSchema[];

export interface Sides {
  readonly base: Side;
  readonly proposed: Side;
  readonly notChecked: readonly string[];
  readonly notes: readonly string[];
}

/** Each of `replacements` is `NAME=FILE`. */
export async function readSides(
  source: string,
  against: string,
  replacements: readonly string[],
): Promise<Sides> {
  const current = await readSource(source);
  const base = await readBase(against, source, current);
  const replaced = await readReplacements(replacements);
  const proposed = withReplacements(current, replaced, source);

  const shared = subgraphsOf(proposed).filter((subgraph) => isReadByBoth(subgraph, base));
  if (
    shared.length > 0 &&
    [proposed, base].every((side) => subgraphsOf(side).length === shared.length)
  ) {
    throw new UserError(
      'Nothing can be checked: both sides read every subgraph from the same subgraph_url. ' +
        'Give the proposed schema as a file, or with --subgraph NAME=FILE.',
    );
  }
  // Asked once, lest a deploy between two requests show as a change.
  const fetched = await Promise.all(shared.map((subgraph) => withSchema(subgraph)));
  const added = [...replaced.keys()].filter((name) => !find(current, name));
  const known = subgraphsOf(current)
    .map(({ name }) => name)
    .join(', ');
  return {
    base: await withSchemas(base, fetched),
    proposed: await withSchemas(proposed, fetched),
    notChecked: shared.map(({ name }) => name),
    notes: [
      ...shared.map(
        ({ name }) =>
          `Subgraph "${name}" was not checked: both sides read it from one subgraph_url.`,
      ),
      ...added.map(
        (name) =>
          `The graph has no subgraph "${name}", only ${known}: it was checked as a new one.`,
      ),
      ...(base === proposed ? ['Both sides are the same source, so no change can show.'] : []),
    ],
  };
}

export function isUnchanged(subgraph: string, { base, proposed }: Sides): boolean {
  const sdlIn = (side: Side) =>
    Array.isArray(side) ? side.find(({ name }) => name === subgraph)?.sdl : undefined;
  return sdlIn(base) === sdlIn(proposed);
}

async function readBase(against: string, source: string, current: Source): Promise<Source> {
  if (against === source) return current;
  if (!against.startsWith('git:')) return readSource(against);
  const files = await filesAtCommit(against.slice('git:'.length), source);
  return readSource(source, files).catch((error: unknown) => {
    throw error instanceof UserError ? new UserError(`In ${against}: ${error.message}`) : error;
  });
}

async function readReplacements(flags: readonly string[]): Promise<Map<string, SchemaText>> {
  const schemas = new Map<string, SchemaText>();
  for (const flag of flags) {
    const [, name, file] = /^([^=]+)=(.+)$/.exec(flag) ?? [];
    if (!name || !file) throw new UserError(`--subgraph takes NAME=FILE, not "${flag}".`);
    if (schemas.has(name)) throw new UserError(`--subgraph names "${name}" twice.`);
    schemas.set(name, { sdl: await readTextFile(file), file });
  }
  return schemas;
}

function withReplacements(
  source: Source,
  schemas: Map<string, SchemaText>,
  origin: string,
): Source {
  if (schemas.size === 0) return source;
  if (!Array.isArray(source)) {
    throw new UserError(
      `--subgraph needs the other subgraphs' own schemas, which ${displayName(origin)} has lost. ` +
        "Give --supergraph a supergraph.yaml, or a gateway's /admin/subgraphs.",
    );
  }
  return [
    ...source.filter(({ name }) => !schemas.has(name)),
    ...[...schemas].map(([name, schema]) => ({ name, url: find(source, name)?.url ?? '', schema })),
  ];
}

function isReadByBoth({ name, schema }: DeclaredSubgraph, base: Source): boolean {
  const other = find(base, name)?.schema;
  if (!other || 'sdl' in other || 'sdl' in schema) return false;
  return new URL(other.subgraphUrl).href === new URL(schema.subgraphUrl).href;
}

async function withSchemas(source: Source, fetched: readonly SubgraphSchema[]): Promise<Side> {
  if (!Array.isArray(source)) return source;
  return Promise.all(
    source.map(
      (subgraph) => fetched.find(({ name }) => name === subgraph.name) ?? withSchema(subgraph),
    ),
  );
}

function subgraphsOf(source: Source): DeclaredSubgraph[] {
  return Array.isArray(source) ? source : [];
}

function find(source: Source, name: string): DeclaredSubgraph | undefined {
  return subgraphsOf(source).find((subgraph) => subgraph.name === name);
}
