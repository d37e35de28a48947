import { useGraphiQL } from '@graphiql/react';
import { DEFAULT_PLUGINS, GraphiQL } from 'graphiql';
import { useEffect, useMemo, useRef, useState } from 'react';
import { createPortal } from 'react-dom';
import type { ConsoleSettings } from '../../src/server/console/api.js';
import { AdminGate } from '../parts/admin-gate.js';
import { PlanView, type Run } from '../plan/plan-view.js';
import type { Admin } from '../use-admin.js';
import { examplesPlugin, examplesTitle } from './examples.js';
import { TokenField, tokenIn } from './token-field.js';
import { consoleTransport, type Session } from './transport.js';

const welcome = `# Write a query here. Ctrl-Space completes, and Ctrl-Enter runs it.\n{\n  __typename\n}\n`;

interface Props {
  readonly settings: ConsoleSettings;
  readonly admin: Admin;
  readonly showPlan: boolean;
}

/** The editor, which stays mounted in every view so that streams and results last. */
export function Explore({ settings: { examples, introspection }, admin, showPlan }: Props) {
  const [bearerToken, setBearerToken] = useState('');
  const [offered, setOffered] = useState<string>();
  const [run, setRun] = useState<Run>();
  const [planPane, setPlanPane] = useState<HTMLElement | null>(null);
  const transport = useTransport({
    bearerToken,
    adminToken: admin.access === 'granted' ? admin.token : undefined,
    onResult: (result) => setOffered(tokenIn(result)),
    onTimed: (sent, trace) => setRun(trace && { ...trace, sent, graph: admin.graph }),
  });
  const plugins = useMemo(
    () => (examples.length > 0 ? [examplesPlugin(examples), ...DEFAULT_PLUGINS] : DEFAULT_PLUGINS),
    [examples],
  );
  const isAdmin = admin.access === 'granted' || admin.access === 'asking';
  // Undefined has GraphiQL introspect; null has it do without.
  const schema = admin.graph?.schema ?? (introspection && !isAdmin ? undefined : null);
  return (
    <>
      {!introspection && !isAdmin && <NoSchemaHint canUnlock={admin.access !== 'off'} />}
      <GraphiQL
        {...{ transport, plugins, schema }}
        visiblePlugin={examplesTitle}
        defaultQuery={examples[0]?.query ?? welcome}
        brand={<TokenField token={bearerToken} offered={offered} setToken={setBearerToken} />}
      >
        <RetryIntrospection bearerToken={bearerToken} />
        {planPane &&
          createPortal(
            <AdminGate admin={admin}>
              {(graph) => <PlanView {...{ graph, run, bearerToken }} adminToken={admin.token} />}
            </AdminGate>,
            planPane,
          )}
      </GraphiQL>
      {showPlan && <section className="plan" aria-label="Query plan" ref={setPlanPane} />}
    </>
  );
}

/** One transport for good: GraphiQL introspects again for each new one. */
function useTransport(session: Session) {
  const latest = useRef(session);
  useEffect(() => {
    latest.current = session;
  });
  return useMemo(() => consoleTransport(() => latest.current), []);
}

/** Where the gateway admits no anonymous client, the schema can only come with a token. */
function RetryIntrospection({ bearerToken }: { bearerToken: string }) {
  const introspect = useGraphiQL(({ schema, actions }) =>
    schema ? undefined : actions.introspect,
  );
  useEffect(() => {
    const timer = bearerToken ? setTimeout(() => introspect?.(), 300) : undefined;
    return () => clearTimeout(timer);
  }, [bearerToken, introspect]);
  return null;
}

function NoSchemaHint({ canUnlock }: { canUnlock: boolean }) {
  return (
    <p className="hint">
      Introspection is off, so there are no docs and no completion. Operations still run.{' '}
      {canUnlock && <a href="#graph">Give the admin token to load the schema.</a>}
    </p>
  );
}
