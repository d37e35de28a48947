// What is known of who uses the schema: recorded traffic, and operations in clients' files.
import type { GraphQLSchema } from 'graphql';
import { readUsage } from '../insight/usage/command.js';
import { whyInsufficient } from '../insight/usage/coverage.js';
import { usersOf } from '../insight/usage/summary.js';
import { readOperations } from './operation-files.js';
import { operationUsers } from './operation-users.js';
import type { CheckUse } from './report.js';

export interface Evidence {
  /** Those that use every one of the coordinates. */
  usersOf(coordinates: readonly string[]): CheckUse[];
  /** Why having no users does not show that something is unused. Empty where it does. */
  readonly doubts: readonly string[];
}

export interface EvidenceOptions {
  readonly usage: readonly string[];
  readonly operations: readonly string[];
  readonly minUsageMs: number;
}

export async function gatherEvidence(
  schema: GraphQLSchema,
  { usage, operations, minUsageMs }: EvidenceOptions,
): Promise<Evidence> {
  const report = usage.length > 0 ? await readUsage(usage) : undefined;
  const definitions = await readOperations(operations);
  const indexes = [...(report ? [usersOf(report)] : []), operationUsers(schema, definitions)];
  const doubts = [
    !report && operations.length === 0 && 'Neither --usage nor --operations was given.',
    report && whyInsufficient(report, minUsageMs),
    ...definitions
      .filter(({ isComplete }) => !isComplete)
      .map(({ file, line }) => `The fields of the document at ${file}:${line} come from code.`),
  ];
  return {
    usersOf: (coordinates) => indexes.flatMap((index) => usersOfAll(coordinates, index)),
    doubts: [...new Set(doubts.filter((doubt) => typeof doubt === 'string'))],
  };
}

function usersOfAll(
  coordinates: readonly string[],
  index: ReadonlyMap<string, readonly CheckUse[]>,
): CheckUse[] {
  const [first = [], ...others] = coordinates.map((coordinate) => index.get(coordinate) ?? []);
  return first.filter(({ client, operation }) =>
    others.every((uses) =>
      uses.some((use) => use.client === client && use.operation === operation),
    ),
  );
}
