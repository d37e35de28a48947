// What `weft usage` does.
import { existsSync } from 'node:fs';
import { buildSchema, type GraphQLSchema } from 'graphql';
import { displayName, readFileOrUrl } from '../../config/fetch-text.js';
import { compose } from '../../supergraph/compose-command.js';
import { defaultSource } from '../../supergraph/source.js';
import { coverageOf } from './coverage.js';
import { mergeUsageReports, parseUsageReport, type UsageReport } from './format.js';
import { overviewText, unusedText } from './print.js';
import { deprecatedInUse, unusedCoordinates } from './schema-usage.js';
import { summarizeUsage } from './summary.js';

export interface UsageOptions {
  readonly supergraph?: string;
  readonly unused?: boolean;
  readonly format: 'text' | 'json';
}

/** Reads and merges each FILE|URL of a command line. */
export async function readUsage(locations: readonly string[]): Promise<UsageReport> {
  const read = async (location: string) =>
    parseUsageReport(await readFileOrUrl(location), displayName(location));
  return mergeUsageReports(await Promise.all(locations.map(read)));
}

export async function usageOutput(
  locations: readonly string[],
  { supergraph, unused, format }: UsageOptions,
): Promise<string> {
  const report = await readUsage(locations);
  const coverage = coverageOf(report);
  if (unused) {
    const result = { coverage, unused: unusedCoordinates(await apiSchema(supergraph), report) };
    return format === 'json' ? asJson(result) : unusedText(result);
  }
  // All but the deprecations can be told without a schema.
  const hasSchema = supergraph !== undefined || existsSync(defaultSource);
  const deprecated = hasSchema ? deprecatedInUse(await apiSchema(supergraph), report) : null;
  const result = { coverage, ...summarizeUsage(report), deprecated };
  return format === 'json' ? asJson(result) : overviewText(result);
}

async function apiSchema(supergraph: string | undefined): Promise<GraphQLSchema> {
  return buildSchema((await compose({ supergraph })).apiSdl, { assumeValid: true });
}

function asJson(result: object): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}
