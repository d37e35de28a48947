import { GraphQLError, parse, specifiedRules, validate } from 'graphql';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Config, Limits } from '../config/schema.js';
import { limitExceeded } from '../core/errors.js';
import type { Supergraph } from '../core/supergraph.js';
import { checkShape } from './document-shape.js';
import { checkText } from './document-text.js';
import { invalidRequest, maxErrors } from './invalid-request.js';
import { deferLabels, deferPlacement } from './rules/defer.js';
import { knownOperationTypes } from './rules/known-operation-types.js';
import { noIntrospection } from './rules/no-introspection.js';

const openRules = [...specifiedRules, knownOperationTypes, deferPlacement, deferLabels];
const closedRules = [...openRules, noIntrospection];

/** Parses and validates a client's document. Each limit is checked before the step it protects. */
export function readDocument(text: string, supergraph: Supergraph, config: Config): DocumentNode {
  const document = parseWithinLimits(text, config.limits);
  const errors = validationErrors(document, supergraph.apiSchema, config.introspection);
  // graphql-js marks the end of its work budget by this message alone.
  if (errors.some((error) => error.message === 'Validation aborted.')) {
    throw limitExceeded(
      'fields',
      'The document takes too much work to validate: it repeats too many fields or fragments.',
    );
  }
  if (errors.length > 0) throw invalidRequest('GRAPHQL_VALIDATION_FAILED', errors);
  return document;
}

/** The size limits alone, for a document that Apollo Server parsed. */
export function checkDocument(document: DocumentNode, limits: Limits): void {
  if (document.loc) checkText(document.loc.source.body, limits);
  checkShape(document, limits);
}

export function parseWithinLimits(text: string, limits: Limits): DocumentNode {
  checkText(text, limits);
  try {
    const document = parse(text);
    checkShape(document, limits);
    return document;
  } catch (error) {
    throw error instanceof GraphQLError ? invalidRequest('GRAPHQL_PARSE_FAILED', [error]) : error;
  }
}

function validationErrors(
  document: DocumentNode,
  schema: GraphQLSchema,
  introspection: boolean,
): readonly GraphQLError[] {
  const rules = introspection ? openRules : closedRules;
  try {
    return validate(schema, document, rules, { maxErrors, hideSuggestions: !introspection });
  } catch (error) {
    // The rule for a subscription's root throws where `@skip` or `@include` there needs a variable.
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
}
