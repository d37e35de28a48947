import { useGraphiQLSettings } from '@graphiql/react';
import { useRef, useSyncExternalStore } from 'react';
import type { ConsoleSettings } from '../src/server/console/api.js';
import { moveFocusAtEditor } from './explore/editor-keys.js';
import { Explore } from './explore/explore.js';
import { GraphView } from './graph/graph-view.js';
import { AdminGate } from './parts/admin-gate.js';
import { Header, views, type Reach, type View } from './parts/header.js';
import { request, useLoaded } from './request.js';
import { UsageView } from './usage/usage-view.js';
import { useAdmin, type Admin } from './use-admin.js';

const loadSettings = (signal: AbortSignal) =>
  request<ConsoleSettings>('console/settings', { signal });

async function loadReach(signal: AbortSignal): Promise<Reach> {
  const { ok, status } = await fetch('health/ready', {
    signal: AbortSignal.any([signal, AbortSignal.timeout(10_000)]),
  });
  return ok ? 'ready' : status === 503 ? 'unready' : 'away';
}

function onHashChange(notify: () => void): () => void {
  addEventListener('hashchange', notify);
  return () => removeEventListener('hashchange', notify);
}

const troubles: Partial<Record<Reach, string>> = {
  away: 'The gateway is not answering. What you see may be out of date; trying again.',
  unready: 'The gateway is not ready: it has no supergraph yet, or is shutting down.',
};

export function App() {
  const container = useRef<HTMLDivElement>(null);
  const { resolvedTheme, setTheme } = useGraphiQLSettings(container);
  const hash = useSyncExternalStore(onHashChange, () => location.hash.slice(1));
  const view = views.find((name) => name.toLowerCase() === hash) ?? 'Explore';
  const settings = useLoaded(loadSettings).value;
  const health = useLoaded(loadReach, { everyMs: 2000 });
  const reach = health.error ? 'away' : (health.value ?? 'connecting');
  const admin = useAdmin(settings?.admin ?? 'off');
  return (
    <div className="console" ref={container}>
      <Header
        {...{ view, reach, setTheme }}
        theme={resolvedTheme}
        onLock={
          settings?.admin === 'token' && admin.access === 'granted'
            ? () => admin.setToken('')
            : undefined
        }
      />
      {troubles[reach] && (
        <p className="banner" role="alert">
          {troubles[reach]}
        </p>
      )}
      {settings && <Views {...{ view, settings, admin }} />}
    </div>
  );
}

function Views({ view, settings, admin }: { view: View; settings: ConsoleSettings; admin: Admin }) {
  const hasEditor = view === 'Explore' || view === 'Plan';
  return (
    <main>
      <div className="workbench" hidden={!hasEditor} onKeyDown={moveFocusAtEditor}>
        <Explore settings={settings} admin={admin} showPlan={view === 'Plan'} />
      </div>
      {!hasEditor && (
        <AdminGate admin={admin}>
          {(graph) =>
            view === 'Graph' ? (
              <GraphView graph={graph} health={admin.status?.subgraphs ?? []} />
            ) : (
              <UsageView schema={graph.schema} token={admin.token} enabled={settings.usage} />
            )
          }
        </AdminGate>
      )}
    </main>
  );
}
