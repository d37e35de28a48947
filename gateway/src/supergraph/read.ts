import { createHash } from 'node:crypto';
import { buildASTSchema, concatAST, Kind, parse, valueFromASTUntyped } from 'graphql';
import type { ConstDirectiveNode, DocumentNode, GraphQLSchema } from 'graphql';
import { isObject, type JsonObject } from '../core/json.js';
import type { SubgraphEntry, Supergraph } from '../core/supergraph.js';

/** The directives that Weft itself carries out, where it is the server. */
const streamDirectives = parse(`
  "Sends this fragment's fields in a later part of the response, when they are ready."
  directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
  "Sends the query's result again each time it changes."
  directive @live on QUERY
`);

/** Takes a supergraph that the planner has accepted, and the client-facing schema it printed. */
export function readSupergraph(sdl: string, apiSdl: string, streams: boolean): Supergraph {
  const document = parse(sdl, { noLocation: true });
  const fullSchema = buildASTSchema(document, { assumeValid: true });
  const links = schemaLinks(document);
  const directiveName: Supergraph['directiveName'] = (specification, directive = specification) => {
    const link = links.find(({ url }) => url.split('/').at(-2) === specification);
    return link && linkedName(link, specification, directive);
  };
  const api = parse(apiSdl, { noLocation: true });
  return {
    sdl,
    id: createHash('sha256').update(sdl).digest('hex'),
    apiSchema: buildASTSchema(streams ? withStreamDirectives(api) : api, { assumeValid: true }),
    fullSchema,
    subgraphs: subgraphEntries(fullSchema, directiveName('join', 'graph') ?? 'join__graph'),
    directiveName,
  };
}

/** The arguments of each use of the directive `name` on a schema element. */
export function directiveUses(
  node: { readonly directives?: readonly ConstDirectiveNode[] } | null | undefined,
  name: string | undefined,
): JsonObject[] {
  return (node?.directives ?? []).filter((use) => use.name.value === name).map(argumentsOf);
}

function argumentsOf(use: ConstDirectiveNode): JsonObject {
  const entries = (use.arguments ?? []).map((arg) => [
    arg.name.value,
    valueFromASTUntyped(arg.value),
  ]);
  return Object.fromEntries(entries);
}

function withStreamDirectives(api: DocumentNode): DocumentNode {
  const definitions = api.definitions.filter(
    (node) => node.kind !== Kind.DIRECTIVE_DEFINITION || !/^(defer|live)$/.test(node.name.value),
  );
  return concatAST([{ ...api, definitions }, streamDirectives]);
}

interface Link {
  readonly url: string;
  readonly as: unknown;
  readonly imports: readonly unknown[];
}

/** `@link` and Federation 1's `@core` may be renamed too, so they are known by their argument. */
function schemaLinks(document: DocumentNode): Link[] {
  return document.definitions
    .flatMap((node) =>
      node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION
        ? (node.directives ?? [])
        : [],
    )
    .map(argumentsOf)
    .flatMap((link) => {
      const url = link.url ?? link.feature;
      if (typeof url !== 'string') return [];
      return { url: url.replace(/\/+$/, ''), as: link.as, imports: [link.import ?? []].flat() };
    });
}

function linkedName(link: Link, specification: string, directive: string): string {
  for (const imported of link.imports) {
    if (imported === `@${directive}`) return directive;
    if (isObject(imported) && imported.name === `@${directive}`) {
      return String(imported.as ?? imported.name).slice(1);
    }
  }
  const prefix = typeof link.as === 'string' ? link.as : specification;
  return directive === specification ? prefix : `${prefix}__${directive}`;
}

function subgraphEntries(schema: GraphQLSchema, graphDirective: string): SubgraphEntry[] {
  const graphs = schema.getType(graphDirective.replace(/graph$/, 'Graph'))?.astNode;
  if (graphs?.kind !== Kind.ENUM_TYPE_DEFINITION) return [];
  return (graphs.values ?? []).flatMap((value) =>
    directiveUses(value, graphDirective).map(({ name, url }) => ({
      name: String(name),
      url: String(url ?? ''),
      enumValue: value.name.value,
    })),
  );
}
