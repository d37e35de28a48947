import type { GraphQLFormattedError } from 'graphql';
import { stringifyJson, type JsonObject } from '../core/json.js';
import { Completion } from './complete.js';
import type { Run } from './run.js';

export interface Result {
  readonly errors?: readonly GraphQLFormattedError[];
  readonly data: JsonObject | null;
}

export interface EncodedResult {
  /** The result as JSON. */
  readonly body: Buffer;
  readonly errorCount: number;
}

export function resultOf(run: Run): Result {
  const completion = new Completion(run);
  const data = completion.complete({
    shape: run.input.plan.shape,
    object: run.tree.root,
    path: [],
  });
  const errors = [...completion.errors, ...run.tree.unplaced];
  return errors.length > 0 ? { errors, data } : { data };
}

export function encodeResult(run: Run): EncodedResult {
  const body = run.tree.troubled ? undefined : run.input.plan.write(run.tree.root);
  if (body) return { body, errorCount: 0 };
  const result = resultOf(run);
  return { body: Buffer.from(stringifyJson(result)), errorCount: result.errors?.length ?? 0 };
}
