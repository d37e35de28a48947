import { duration } from '../config/schema.js';
import { UserError } from '../core/errors.js';
import { CompositionError, type Place } from '../supergraph/problems.js';
import { defaultSource } from '../supergraph/source.js';
import type { CheckReport } from './report.js';

export type { CheckChange, CheckCompositionError, CheckReport, CheckUse } from './report.js';

type OneOrMany = string | readonly string[];

export interface CheckOptions {
  /** The proposed graph. Default: ./supergraph.yaml. */
  readonly supergraph?: string;
  /** The base: another source, a client-facing schema, or `git:REF`. */
  readonly against: string;
  /** `NAME=FILE`: a proposed schema for one subgraph. */
  readonly subgraph?: OneOrMany;
  /** Files or URLs of usage data. */
  readonly usage?: OneOrMany;
  /** The time that usage data must cover to clear a breaking change. Default: `1d`. */
  readonly minUsage?: string;
  /** Globs of clients' `.graphql` and source files. */
  readonly operations?: OneOrMany;
  /** A file of coordinates whose break was agreed. */
  readonly approved?: string;
}

/** Grades a proposed graph's changes. Rejects only where the check could not run. */
export async function check(options: CheckOptions): Promise<CheckReport> {
  const { supergraph = defaultSource, against, minUsage = '1d' } = options;
  if (!against) throw new UserError('--against must name the base to compare with.');
  const minUsageMs = duration.safeParse(minUsage).data;
  if (minUsageMs === undefined) {
    throw new UserError(`--min-usage takes a duration such as 12h or 7d, not "${minUsage}".`);
  }
  const { isUnchanged, readSides } = await import('./sides.js');
  const { compare } = await import('./compare.js');
  const sides = await readSides(supergraph, against, listOf(options.subgraph));
  const { notChecked, notes } = sides;
  try {
    const { changes, remarks } = await compare(sides, {
      usage: listOf(options.usage),
      operations: listOf(options.operations),
      minUsageMs,
      approved: options.approved,
    });
    const passed = !changes.some(({ blocking }) => blocking);
    return { passed, compositionErrors: [], changes, notChecked, notes: [...notes, ...remarks] };
  } catch (error) {
    if (!(error instanceof CompositionError)) throw error;
    const isOld = ({ subgraph }: Place) => Number(isUnchanged(subgraph, sides));
    const compositionErrors = error.problems.map(({ message, places }) => {
      const [place, ...related] = places.toSorted((a, b) => isOld(a) - isOld(b));
      return { message, ...place, related };
    });
    return { passed: false, compositionErrors, changes: [], notChecked, notes };
  }
}

function listOf(values: OneOrMany = []): readonly string[] {
  return typeof values === 'string' ? [values] : values;
}
