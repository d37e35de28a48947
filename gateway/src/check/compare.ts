import { accessDifferences } from './access-differences.js';
import { readApproved } from './approved.js';
import { elementAt } from './coordinates.js';
import { gatherEvidence, type Evidence, type EvidenceOptions } from './evidence.js';
import { buildBase, buildGraph, type Graph } from './graph.js';
import { mergeConflicts } from './merge-conflicts.js';
import { oneOfDifferences } from './one-of-differences.js';
import { placeOfChange } from './place.js';
import type { CheckChange, Difference } from './report.js';
import { schemaDifferences } from './schema-differences.js';
import type { Sides } from './sides.js';

/** Throws `CompositionError` where the proposed subgraphs do not compose. */
export async function compare(
  sides: Sides,
  options: EvidenceOptions & { approved: string | undefined },
): Promise<{ changes: CheckChange[]; remarks: string[] }> {
  const base = buildBase(sides.base);
  const evidence = await gatherEvidence(base.apiSchema, options);
  const approved = await readApproved(options.approved);
  const proposed = buildGraph(sides.proposed);

  const changes = (await differences(base, proposed, evidence)).map((difference) => ({
    ...weigh(difference, evidence, approved),
    ...placeOfChange(difference.coordinate, base, proposed),
  }));
  const doubts = changes.some(({ blocking }) => blocking) ? evidence.doubts : [];
  const idle = [...approved].filter((coordinate) =>
    changes.every((change) => !change.approved || change.coordinate !== coordinate),
  );
  const remarks = [
    ...doubts.map((doubt) => `${doubt} So every breaking change blocks, unless it is approved.`),
    ...idle.map((coordinate) => `${coordinate} is approved, but has no breaking change.`),
  ];
  return { changes: changes.sort(worstFirst), remarks };
}

async function differences(
  base: Graph,
  proposed: Graph,
  evidence: Evidence,
): Promise<Difference[]> {
  const found = await schemaDifferences(base.apiSchema, proposed.apiSchema);
  const [before, after] = [base.supergraph, proposed.supergraph];
  const isHidden = (coordinate: string) =>
    after && elementAt(after.fullSchema, coordinate) && !elementAt(after.apiSchema, coordinate);
  const harmless = found.filter(({ severity }) => severity === 'safe');
  // Few operations meet such a conflict, so it is reported only where one is known that may.
  const conflicts = [...new Set(harmless.map(({ coordinate }) => coordinate))]
    .flatMap((coordinate) => mergeConflicts(coordinate, base.apiSchema, proposed.apiSchema))
    .filter(({ affects }) => evidence.usersOf(affects).length > 0);
  return [
    ...conflicts,
    ...oneOfDifferences(base, proposed),
    ...found.map((difference) =>
      isHidden(difference.coordinate)
        ? { ...difference, message: `${difference.message}: it is now @inaccessible` }
        : difference,
    ),
    ...(before && after ? accessDifferences(before, after) : []),
  ];
}

function weigh(
  { affects, ...difference }: Difference,
  evidence: Evidence,
  approvals: ReadonlySet<string>,
): CheckChange {
  const usedBy = evidence.usersOf(affects);
  const isBreaking = difference.severity === 'breaking';
  const approved = isBreaking && approvals.has(difference.coordinate);
  const isUnused = usedBy.length === 0 && evidence.doubts.length === 0;
  return { ...difference, blocking: isBreaking && !approved && !isUnused, approved, usedBy };
}

function worstFirst(a: CheckChange, b: CheckChange): number {
  const rank = ({ blocking, severity }: CheckChange) =>
    blocking ? -1 : ['breaking', 'dangerous', 'safe'].indexOf(severity);
  return rank(a) - rank(b) || a.coordinate.localeCompare(b.coordinate, 'en');
}
