import type { ReactNode } from 'react';
import type { Admin, Graph } from '../use-admin.js';
import { Notice } from './notice.js';

/** Shows its children once the gateway has given its internals; until then, what stands in the way. */
export function AdminGate({
  admin,
  children,
}: {
  admin: Admin;
  children(graph: Graph): ReactNode;
}) {
  if (admin.access === 'off') {
    return (
      <Notice title="This view is off">
        <p>
          It shows the gateway’s internals. Set <code>admin.token</code> in weft.yaml, or start Weft
          with <code>--dev</code>.
        </p>
      </Notice>
    );
  }
  if (admin.access === 'needed' || admin.access === 'refused') return <TokenForm admin={admin} />;
  if (admin.graph) return children(admin.graph);
  return <Notice title={admin.status?.supergraphId === null ? 'No supergraph yet' : 'Loading…'} />;
}

function TokenForm({ admin }: { admin: Admin }) {
  return (
    <Notice title="This view needs the admin token">
      <form action={(form) => admin.setToken(String(form.get('token')).trim())}>
        <input
          className="input"
          name="token"
          type="password"
          aria-label="Admin token"
          placeholder="admin.token"
          autoComplete="off"
          autoFocus={admin.access === 'refused'}
          required
        />
        <button className="button primary">Unlock</button>
      </form>
      {admin.access === 'refused' && <p className="bad">The gateway refused that token.</p>}
    </Notice>
  );
}
