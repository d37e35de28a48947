// The words that the formats share.
import type { CheckChange, CheckPlace, CheckReport, CheckUse } from '../report.js';

const usersShown = 10;

export function verdict({ passed, compositionErrors, changes }: CheckReport): string {
  if (compositionErrors.length > 0) return 'Failed: the subgraphs do not compose.';
  if (changes.length === 0) return 'Passed: the schema that clients see is unchanged.';
  const blocking = changes.filter((change) => change.blocking).length;
  const counts = ['breaking', 'dangerous', 'safe'].map(
    (severity) => `${changes.filter((change) => change.severity === severity).length} ${severity}`,
  );
  const outcome = passed
    ? 'Passed: no change blocks'
    : `Failed: ${blocking} ${blocking === 1 ? 'change blocks' : 'changes block'}`;
  return `${outcome} (${counts.join(', ')}).`;
}

export function grade({ severity, blocking, approved }: CheckChange): string {
  if (severity !== 'breaking') return severity;
  if (blocking) return 'breaking, blocks';
  return approved ? 'breaking, approved' : 'breaking, unused';
}

export function where({ subgraph, file, line }: CheckPlace): string {
  return file === undefined ? (subgraph ?? '') : `${subgraph} (${file}:${line})`;
}

/** The most frequent, one a line; none for a safe change. `quote` makes a name safe to show. */
export function whoIsHurt(change: CheckChange, quote = oneLine): string[] {
  if (change.severity === 'safe') return [];
  const describe = ({ client, operation, count }: CheckUse) =>
    `${quote(client)}: ${quote(operation)}${count > 1 ? `, ${count} calls` : ''}`;
  const shown = change.usedBy.slice(0, usersShown).map(describe);
  const hidden = change.usedBy.length - shown.length;
  return hidden > 0 ? [...shown, `${hidden} more, listed by --format json`] : shown;
}

/** Clients choose their own names, so a name must not steer a terminal or start a line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, ' ');
}
