import type { Fetch } from '../../src/core/query-plan.js';
import type { FetchTiming } from '../../src/server/console/api.js';
import { formatMs } from '../parts/format.js';
import { subgraphStyle } from '../parts/subgraph-chip.js';
import type { Graph } from '../use-admin.js';
import { card, layOut } from './layout.js';

interface Props {
  readonly graph: Graph;
  readonly fetches: readonly Fetch[];
  /** Undefined before a run. */
  readonly timings: readonly FetchTiming[] | undefined;
  readonly selected: number;
  select(id: number): void;
}

export function Diagram({ graph, fetches, timings, selected, select }: Props) {
  const { steps, arrows, width, height } = layOut(fetches);
  return (
    <div className="diagram" style={{ width, height }}>
      <svg width={width} height={height} aria-hidden>
        {arrows.map(({ from, to, path }) => (
          <path key={`${from} ${to}`} d={path} />
        ))}
      </svg>
      {steps.map(({ x, cards }, index) => (
        <div key={x} role="group" aria-labelledby={`step-${index}`}>
          <h3 id={`step-${index}`} style={{ left: x }}>
            Step {index + 1}
            {cards.length > 1 && ` · ${cards.length} in parallel`}
          </h3>
          {cards.map(({ fetch, y }) => (
            <button
              key={fetch.id}
              className="fetch tinted"
              style={{ ...subgraphStyle(graph, fetch.subgraph), ...card, left: x, top: y }}
              aria-pressed={fetch.id === selected}
              onClick={() => select(fetch.id)}
            >
              <FetchCard fetch={fetch} timings={timings} />
            </button>
          ))}
        </div>
      ))}
    </div>
  );
}

export function totalMs(timings: readonly FetchTiming[]): number {
  return Math.max(0, ...timings.map(({ startMs, durationMs }) => startMs + durationMs));
}

function FetchCard({ fetch, timings }: Pick<Props, 'timings'> & { fetch: Fetch }) {
  const timing = timings?.find((each) => each.fetch === fetch.id);
  const types = fetch.entities?.flatMap((entity) => entity.types).join(', ');
  const path = fetch.path.map(({ key }) => key).join('.');
  const fields = fetch.provides.map(({ key }) => key).filter((key) => key !== '__typename');
  const share = (ms: number): string => `${(100 * ms) / (totalMs(timings ?? []) || 1)}%`;
  return (
    <>
      <strong>{fetch.subgraph}</strong>
      <span className={timing && timing.outcome !== 'ok' ? 'time bad' : 'time'}>
        {timing ? timeLabel(timing) : timings && 'not needed'}
      </span>
      <span className="line">{types ? `${types} at ${path}` : fetch.operation.kind}</span>
      <code className="line">{[...new Set(fields)].join(' ')}</code>
      <span className="track">
        {timing && (
          <span style={{ left: share(timing.startMs), width: share(timing.durationMs) }} />
        )}
      </span>
    </>
  );
}

function timeLabel({ outcome, durationMs }: FetchTiming): string {
  const trouble = outcome.replace('SUBGRAPH_', '').replace('_', ' ').toLowerCase();
  return outcome === 'ok' ? formatMs(durationMs) : `${trouble}, ${formatMs(durationMs)}`;
}
