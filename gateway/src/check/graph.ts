import { assertValidSchema, buildASTSchema, type GraphQLSchema } from 'graphql';
import type { SchemaText } from '../config/supergraph-file.js';
import { GraphError, messageOf, UserError } from '../core/errors.js';
import type { Supergraph } from '../core/supergraph.js';
import { apiSdlOf } from '../supergraph/api-schema.js';
import { composeSubgraphs } from '../supergraph/compose.js';
import { isSupergraph, parseSchemaFile } from '../supergraph/composed-file.js';
import { parseSubgraphs, type ParsedSubgraph } from '../supergraph/parsed-subgraph.js';
import { readSupergraph } from '../supergraph/read.js';
import { composedFile } from '../supergraph/source.js';
import type { Side } from './sides.js';

/** One side of a check, with as much as its source tells. */
export interface Graph {
  readonly apiSchema: GraphQLSchema;
  /** Undefined for a base that is only a client-facing schema. */
  readonly supergraph: Supergraph | undefined;
  /** Empty for a source that was composed already. */
  readonly subgraphs: readonly ParsedSubgraph[];
}

/** Throws `CompositionError`. */
export function buildGraph(side: Side): Graph {
  const hasSubgraphs = Array.isArray(side);
  const { supergraphSdl } = hasSubgraphs ? composeSubgraphs(side) : composedFile(side);
  const apiSdl = apiSdlOf(supergraphSdl, hasSubgraphs ? 'What composition gave' : side.file);
  const supergraph = readSupergraph(supergraphSdl, apiSdl, false);
  const subgraphs = hasSubgraphs ? parseSubgraphs(side) : [];
  return { apiSchema: supergraph.apiSchema, supergraph, subgraphs };
}

/** A fault in the base is not the proposal's: it means that the check cannot run. */
export function buildBase(side: Side): Graph {
  if (!Array.isArray(side) && !isSupergraph(parseSchemaFile(side))) {
    return { apiSchema: clientSchema(side), supergraph: undefined, subgraphs: [] };
  }
  try {
    return buildGraph(side);
  } catch (error) {
    if (!(error instanceof GraphError)) throw error;
    throw new UserError(`There is no base to compare with. ${error.message}`);
  }
}

function clientSchema(text: SchemaText): GraphQLSchema {
  try {
    const schema = buildASTSchema(parseSchemaFile(text));
    assertValidSchema(schema);
    return schema;
  } catch (error) {
    throw new UserError(
      `${text.file} is neither a supergraph nor a valid client-facing schema:\n${messageOf(error)}`,
    );
  }
}
