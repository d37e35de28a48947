import { errorCauses, Supergraph } from '@apollo/federation-internals';
import { printSchema } from 'graphql';
import { GraphError, messageOf } from '../core/errors.js';

/** The schema that clients see. `origin` names the supergraph, should it prove invalid. */
export function apiSdlOf(supergraphSdl: string, origin: string): string {
  try {
    const supergraph = Supergraph.build(supergraphSdl, { supportedFeatures: null });
    return `${printSchema(supergraph.apiSchema().toGraphQLJSSchema())}\n`;
  } catch (error) {
    const causes = (error instanceof Error ? errorCauses(error) : undefined) ?? [error];
    const reasons = causes.map(messageOf).join('\n');
    throw new GraphError(`${origin} is not a valid supergraph:\n${reasons}`);
  }
}
