import type { CheckReport } from '../report.js';
import { githubReport } from './github.js';
import { markdownReport } from './markdown.js';
import { textReport } from './text.js';

export const formats = {
  text: textReport,
  json: (report: CheckReport): string => `${JSON.stringify(report, null, 2)}\n`,
  markdown: markdownReport,
  github: githubReport,
};
