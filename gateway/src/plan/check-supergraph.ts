import { aggregateError, type Schema } from '@apollo/federation-internals';
import { validateSchema } from '@apollo/federation-internals/dist/validate.js';

/**
 * `schema.validate()` without its first step, which prints and parses the whole schema again to look
 * for unknown and repeated names. Building the schema has refused those already.
 */
export function checkSupergraph(schema: Schema): void {
  schema.assumeValid();
  const errors = [
    ...validateSchema(schema),
    ...(schema.coreFeatures?.validateNoShadowingImports(schema) ?? []),
  ];
  if (errors.length > 0) throw aggregateError('GraphQLValidationFailed', 'Invalid schema', errors);
}
