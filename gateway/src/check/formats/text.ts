import type { CheckChange, CheckCompositionError, CheckReport } from '../report.js';
import { grade, oneLine, verdict, where, whoIsHurt } from './wording.js';

export function textReport(report: CheckReport): string {
  const paragraphs = [
    ...report.compositionErrors.map(errorText),
    ...report.changes.map(changeText),
    report.notes.join('\n'),
    verdict(report),
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`;
}

function errorText(error: CheckCompositionError): string {
  const places = [error, ...error.related].map(where).filter(Boolean);
  return [error.message, ...places.map((place) => `  in ${place}`)].join('\n');
}

function changeText(change: CheckChange): string {
  const details = [
    oneLine(change.message),
    ...(change.subgraph === undefined ? [] : [`in ${where(change)}`]),
    ...whoIsHurt(change).map((user) => `used by ${user}`),
  ];
  return [`${change.coordinate} [${grade(change)}]`, ...details].join('\n  ');
}
