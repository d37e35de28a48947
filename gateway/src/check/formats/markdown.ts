import type { CheckChange, CheckCompositionError, CheckReport } from '../report.js';
import { grade, oneLine, verdict, where, whoIsHurt } from './wording.js';

export function markdownReport(report: CheckReport): string {
  const risky = report.changes.filter(({ severity }) => severity !== 'safe');
  const safe = report.changes.filter(({ severity }) => severity === 'safe');
  const paragraphs = [
    '### Schema check',
    `**${verdict(report)}**`,
    ...report.notes.map((note) => `> ${escaped(note)}`),
    ...report.compositionErrors.map(errorBlock),
    table(risky),
    safe.length > 0 && `<details><summary>Safe changes</summary>\n\n${table(safe)}\n\n</details>`,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function errorBlock(error: CheckCompositionError): string {
  const places = [error, ...error.related].map(where).filter(Boolean).map(code);
  const heading = places.length > 0 ? `In ${places.join(', ')}:` : 'In the graph as a whole:';
  return `${heading}\n\n${error.message.replace(/^/gm, '    ')}`;
}

function table(changes: readonly CheckChange[]): string {
  if (changes.length === 0) return '';
  const rows = changes.map((change) => [
    change.blocking ? `**${grade(change)}**` : grade(change),
    code(change.coordinate),
    escaped(change.message),
    code(where(change)),
    whoIsHurt(change, code).join('<br>'),
  ]);
  const heading = ['Grade', 'Element', 'Change', 'Where', 'Used by'];
  return [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** Inside a code span, nothing links, mentions or renders. */
function code(text: string): string {
  return text && `\`${oneLine(text).replace(/[`|\\]/g, '?')}\``;
}

/** `@authenticated` would otherwise notify whoever has that name. */
function escaped(text: string): string {
  return oneLine(text)
    .replace(/[\\`*_[\]<>|&~]/g, '\\$&')
    .replace(/@[A-Za-z\d]+/g, '`$&`');
}
