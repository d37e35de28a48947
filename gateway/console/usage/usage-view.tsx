import type { GraphQLSchema } from 'graphql';
import { useCallback, useState } from 'react';
import type { UsageReport } from '../../src/insight/usage/format.js';
import { summarizeUsage, type Figures } from '../../src/insight/usage/summary.js';
import { counted, formatCount, formatMs } from '../parts/format.js';
import { Notice } from '../parts/notice.js';
import { request, useLoaded } from '../request.js';
import { Breakdown } from './breakdown.js';
import { Chart } from './chart.js';
import { recentSeries, recentSlots, windowSeries, type Reading } from './series.js';

interface Props {
  readonly schema: GraphQLSchema;
  readonly token: string;
  readonly enabled: boolean;
}

const spans = ['Whole window', 'Live'] as const;

export function UsageView({ schema, token, enabled }: Props) {
  const [readings, setReadings] = useState<readonly Reading[]>([]);
  const [span, setSpan] = useState<(typeof spans)[number]>(spans[0]);
  const load = useCallback(
    async (signal: AbortSignal) => {
      const report = await request<UsageReport>('admin/usage', { token, signal });
      const summary = summarizeUsage(report);
      setReadings((before) => [
        ...before.slice(-recentSlots),
        { ...summary.total, at: Date.now() },
      ]);
      return { report, summary };
    },
    [token],
  );
  const { value, error } = useLoaded(enabled ? load : undefined, { everyMs: 3000 });
  if (!enabled) return <Notice title="Usage is not recorded: usage.enabled is false" />;
  if (!value) return <Notice title={error ? `Usage did not load: ${error.message}` : 'Loading…'} />;
  const { report, summary } = value;
  if (summary.total.count === 0) {
    return (
      <Notice title="No usage yet">
        <p>
          Run an operation in <a href="#explore">Explore</a>, or send one from a client.
        </p>
      </Notice>
    );
  }
  const slots =
    span === 'Live' ? recentSeries(readings) : windowSeries(summary.timeline, report.windowMs);
  const since = Math.min(...summary.timeline.map(({ from }) => Date.parse(from)));
  return (
    <div className="page usage">
      <header>
        <p>
          Recorded since {new Date(since).toLocaleString()}.{' '}
          {!report.complete && (
            <span className="bad">Other replicas’ usage could not be read.</span>
          )}
        </p>
        <div className="segments" role="group" aria-label="Span of the charts">
          {spans.map((name) => (
            <button key={name} aria-pressed={name === span} onClick={() => setSpan(name)}>
              {name}
            </button>
          ))}
        </div>
      </header>
      <Totals {...summary.total} />
      <Chart
        title="Calls and errors"
        slots={slots}
        measure="count"
        format={(count) => counted(count, 'call')}
      />
      <Chart title="Mean latency" slots={slots} measure="meanMs" format={formatMs} />
      <Breakdown {...{ schema, report, summary }} />
    </div>
  );
}

function Totals({ count, errors, meanMs, p95Ms }: Figures) {
  const totals = {
    Calls: formatCount(count),
    'With errors': `${formatCount(errors)} (${formatCount((100 * errors) / count)}%)`,
    'Mean latency': formatMs(meanMs),
    'p95 latency': formatMs(p95Ms),
  };
  return (
    <dl className="tiles">
      {Object.entries(totals).map(([title, figure]) => (
        <div key={title} className="card total">
          <dt>{title}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}
