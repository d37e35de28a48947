// GitHub Actions turns these workflow commands into annotations on the pull request.
import { isAbsolute, relative, sep } from 'node:path';
import { isUrl } from '../../config/fetch-text.js';
import type { CheckChange, CheckPlace, CheckReport } from '../report.js';
import { grade, verdict, whoIsHurt } from './wording.js';

export function githubReport(report: CheckReport): string {
  const lines = [
    ...report.compositionErrors.map((error) =>
      annotation('error', { ...error, title: 'Does not compose' }, error.message),
    ),
    ...report.changes.map(changeAnnotation),
    ...report.notes.map((note) => annotation('warning', { title: 'Schema check' }, note)),
    verdict(report),
  ];
  return `${lines.join('\n')}\n`;
}

function changeAnnotation(change: CheckChange): string {
  const mildLevel = change.severity === 'safe' ? 'notice' : 'warning';
  const title = `${change.coordinate} [${grade(change)}]`;
  const message = [change.message, ...whoIsHurt(change).map((user) => `Used by ${user}`)];
  return annotation(
    change.blocking ? 'error' : mildLevel,
    { ...change, title },
    message.join('\n'),
  );
}

function annotation(level: string, about: CheckPlace & { title: string }, message: string): string {
  const file = repositoryPath(about.file);
  const properties = Object.entries({ ...(file && { file, line: about.line }), title: about.title })
    .map(([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`)
    .join(',');
  return `::${level} ${properties}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

function repositoryPath(file: string | undefined): string | undefined {
  if (file === undefined || isUrl(file)) return undefined;
  const path = relative(process.env.GITHUB_WORKSPACE ?? '', file);
  return isAbsolute(path) ? undefined : path.split(sep).join('/');
}
