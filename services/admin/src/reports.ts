import {
  allOf,
  booleanFilter,
  idOrNull,
  notFound,
  optionalText,
  parseArguments,
  requireAdmin,
  requireViewer,
  sql,
  Table,
  text,
  write,
  writeAboutPost,
  type Context,
  type EventData,
} from '@weft-blog/kit';
import { z } from 'zod';
import type { MutationReportPostArgs, MutationResolveReportArgs } from './generated/schema.js';

export interface ReportRow {
  id: string;
  postId: string;
  reporterId: string | null;
  reason: string;
  note: string | null;
  resolved: boolean;
  createdAt: Date;
}

export const reportTable = new Table<ReportRow, { resolved: boolean }, 'createdAt'>({
  name: 'reports',
  columns: () => sql`id, post_id as "postId", reporter_id as "reporterId", reason, note, resolved,
    created_at as "createdAt"`,
  filter: allOf({ resolved: booleanFilter(sql`reports.resolved`) }),
  sortKeys: { createdAt: sql`reports.created_at` },
  defaultOrder: { createdAt: 'DESC' },
});

export const reportsOn = reportTable.listBy({ on: (id) => sql`reports.post_id = ${id}` });

const reportArguments = z.object({ reason: text(1000) });
const resolveArguments = z.object({ note: optionalText(1000).nullish() });

/** Returns the report's id. Reporting again only replaces the reason of the open report. */
export function reportPost(context: Context, args: MutationReportPostArgs): Promise<string> {
  requireViewer(context);
  const { reason } = parseArguments(reportArguments, args);
  const { postId } = args;
  return writeAboutPost(context, postId, async (tx, viewer) => {
    // xmax is 0 on a row that was inserted, not updated.
    const [report] = await tx.query<{ id: string; isNew: boolean }>(sql`
      insert into reports (post_id, reporter_id, reason) values (${postId}, ${viewer.id}, ${reason})
      on conflict (reporter_id, post_id) where not resolved do update set reason = excluded.reason
      returning id, xmax = 0 as "isNew"`);
    if (!report) throw new Error('The insert returned no report.');
    if (report.isNew) await tx.emit('report.created', [{ reportId: report.id, postId }]);
    return report.id;
  });
}

export function resolveReport(context: Context, args: MutationResolveReportArgs): Promise<void> {
  requireAdmin(context);
  const { note = null } = parseArguments(resolveArguments, args);
  return write(context, async (tx) => {
    const [report] = await tx.query<EventData<'report.resolved'> & { resolved: boolean }>(sql`
      select id as "reportId", post_id as "postId", resolved from reports
      where id = ${idOrNull(args.id)} for update`);
    if (!report) throw notFound('report');
    const { resolved, ...event } = report;
    await tx.query(sql`
      update reports set resolved = true, note = coalesce(${note}, note) where id = ${args.id}`);
    if (!resolved) await tx.emit('report.resolved', [event]);
  });
}
