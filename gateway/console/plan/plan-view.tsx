import { tryParseJSONC, useGraphiQL } from '@graphiql/react';
import type { TransportRequest } from '@graphiql/toolkit';
import { parse, print } from 'graphql';
import { useCallback, useState } from 'react';
import type { PlanReply, Trace } from '../../src/server/console/api.js';
import { headersOf } from '../explore/transport.js';
import { counted, formatMs } from '../parts/format.js';
import { Notice } from '../parts/notice.js';
import { request, useLoaded } from '../request.js';
import type { Graph } from '../use-admin.js';
import { Diagram, totalMs } from './diagram.js';

/** The last timed run. */
export interface Run extends Trace {
  readonly sent: TransportRequest;
  readonly graph: Graph | undefined;
}

interface Props {
  readonly graph: Graph;
  readonly run: Run | undefined;
  readonly adminToken: string;
  readonly bearerToken: string;
}

/** The plan of the operation in the editor. */
export function PlanView({ graph, run, adminToken, bearerToken }: Props) {
  const { query, operationName, variables, headers } = useGraphiQL((state) => {
    const { query, variables, headers } = state.tabs[state.activeTabIndex] ?? {};
    return { query, operationName: state.operationName, variables, headers };
  });
  const load = useCallback(
    async (signal: AbortSignal) => {
      const body = {
        query,
        operationName,
        variables: parseEditor(variables),
        extensions: { headers: headersOf(bearerToken, parseEditor(headers)) },
      };
      return request<PlanReply>('admin/console/plan', { token: adminToken, body, signal });
    },
    [query, operationName, variables, headers, bearerToken, adminToken, graph],
  );
  const { value, error } = useLoaded(query?.trim() ? load : undefined, { delayMs: 150 });
  if (!query?.trim()) return <Notice title="Write an operation to see its plan" />;
  const current = { query, operationName, variables: parseEditor(variables) };
  if (run?.graph === graph && isSame(run.sent, current)) return <Plan {...run} graph={graph} />;
  const errors = error ? [error] : value?.errors;
  if (errors) {
    return (
      <Notice title="This operation has no plan">
        {errors.slice(0, 5).map(({ message }, index) => (
          <p key={index}>{message}</p>
        ))}
      </Notice>
    );
  }
  return value?.plan ? <Plan graph={graph} plan={value.plan} /> : <Notice title="Planning…" />;
}

/** Half-typed JSON counts as none. */
function parseEditor(text: string | null | undefined): Record<string, unknown> | undefined {
  try {
    return tryParseJSONC(text ?? undefined);
  } catch {
    return undefined;
  }
}

function isSame(a: TransportRequest, b: TransportRequest): boolean {
  const essence = ({ query, operationName, variables }: TransportRequest): string =>
    JSON.stringify([query, operationName, variables]);
  return essence(a) === essence(b);
}

function Plan({ graph, plan, timings }: { graph: Graph } & Pick<Run, 'plan'> & Partial<Run>) {
  const [selected, select] = useState(0);
  const { fetches, unreachable } = plan;
  const fetch = fetches[selected] ?? fetches[0];
  if (!fetch && unreachable.length === 0) {
    return <Notice title="The gateway answers this operation itself, with no fetch" />;
  }
  const subgraphs = new Set(fetches.map(({ subgraph }) => subgraph));
  return (
    <>
      <div className="plan-main">
        <header>
          <h2>
            {counted(fetches.length, 'fetch', 'fetches')} from {counted(subgraphs.size, 'subgraph')}
            {timings && ` in ${formatMs(totalMs(timings))}`}
          </h2>
          {!timings && <span>Run it to time each fetch. Streams are not timed.</span>}
          {unreachable.map(({ message }, index) => (
            <span key={index} className="bad">
              {message}
            </span>
          ))}
        </header>
        <div className="plan-canvas">
          {fetch && <Diagram {...{ graph, fetches, timings, select }} selected={fetch.id} />}
        </div>
      </div>
      {fetch && (
        <aside aria-label="Selected fetch">
          <h2>Sent to {fetch.subgraph}</h2>
          <pre tabIndex={0}>{print(parse(fetch.operation.text))}</pre>
        </aside>
      )}
    </>
  );
}
