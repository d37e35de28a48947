// What is known of who uses the schema: recorded traffic, and operations in clients' files.
import type { GraphQLSchema } from 'graphql';
import { readUsage } from '../insight/usage/command.js';
import { whyInsufficient } from '../insight/usage/coverage.js';
import { usersOf } from '../insight/usage/summary.js';
import { elementAt } from './coordinates.js';
import { readOperations } from './operation-files.js';
import { operationUsers, unseenSelections } from './operation-users.js';
import type { CheckUse } from './report.js';

type Index = ReadonlyMap<string, readonly CheckUse[]>;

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
  const recorded = report && usersOf(report);
  const written = operations.length > 0 ? operationUsers(schema, definitions) : undefined;
  const indexes = [recorded, written].filter((index) => index !== undefined);
  const doubts = [
    indexes.length === 0 && 'Neither --usage nor --operations was given.',
    report &&
      (whyInsufficient(report, minUsageMs) ?? whyForeign('The usage data', recorded, schema)),
    whyForeign('What --operations finds', written, schema),
    ...unseenSelections(definitions),
  ];
  return {
    usersOf: (coordinates) => indexes.flatMap((index) => usersOfAll(coordinates, index)),
    doubts: [...new Set(doubts.filter((doubt) => typeof doubt === 'string'))],
  };
}

/** Evidence about another graph would make all of this one look unused. */
function whyForeign(subject: string, index: Index | undefined, schema: GraphQLSchema) {
  if (!index) return undefined;
  const isOurs = (coordinate: string) => coordinate.includes('.') && elementAt(schema, coordinate);
  return [...index.keys()].some(isOurs) ? undefined : `${subject} uses no field of this graph.`;
}

function usersOfAll(coordinates: readonly string[], index: Index): CheckUse[] {
  const [first = [], ...others] = coordinates.map((coordinate) => index.get(coordinate) ?? []);
  return first.filter(({ client, operation }) =>
    others.every((uses) =>
      uses.some((use) => use.client === client && use.operation === operation),
    ),
  );
}
