import { buildSchema, type GraphQLSchema } from 'graphql';
import { useMemo, useState } from 'react';
import type { ConsoleSettings, GraphDescription, GraphStatus } from '../src/server/console/api.js';
import { Refused, request, useLoaded, type Load } from './request.js';

export interface Graph extends GraphDescription {
  readonly schema: GraphQLSchema;
}

/** What the page may see of the gateway's internals. */
export interface Admin {
  readonly access: 'granted' | 'asking' | 'needed' | 'refused' | 'off';
  readonly token: string;
  setToken(token: string): void;
  readonly status: GraphStatus | undefined;
  readonly graph: Graph | undefined;
}

/** Session storage ends with the browser's tab. */
const tokenKey = 'weft:admin-token';

export function useAdmin(mode: ConsoleSettings['admin']): Admin {
  const [token, setToken] = useState(() => sessionStorage.getItem(tokenKey) ?? '');
  const mayAsk = mode === 'open' || (mode === 'token' && token !== '');
  const loadStatus = useMemo(() => (mayAsk ? statusLoader(token) : undefined), [mayAsk, token]);
  const { value } = useLoaded(loadStatus, { everyMs: 2000 });
  const answer = mayAsk && value?.token === token ? value : undefined;
  const supergraphId = answer?.status?.supergraphId;
  const loadGraph = useMemo(
    () => (supergraphId ? graphLoader(token) : undefined),
    [supergraphId, token],
  );
  const graph = useLoaded(loadGraph).value;
  const answered = answer?.status ? 'granted' : 'refused';
  return {
    access: mode === 'off' ? 'off' : !mayAsk ? 'needed' : answer ? answered : 'asking',
    token,
    setToken(next) {
      sessionStorage.setItem(tokenKey, next);
      setToken(next);
    },
    status: answer?.status,
    graph,
  };
}

function statusLoader(token: string): Load<{ token: string; status?: GraphStatus }> {
  return async (signal) => {
    if (!isHeaderText(token)) return { token };
    try {
      return {
        token,
        status: await request<GraphStatus>('admin/console/status', { token, signal }),
      };
    } catch (error) {
      if (error instanceof Refused && error.status === 401) return { token };
      throw error;
    }
  };
}

function isHeaderText(text: string): boolean {
  return /^[ -~]*$/.test(text);
}

function graphLoader(token: string): Load<Graph> {
  return async (signal) => {
    const graph = await request<GraphDescription>('admin/console/graph', { token, signal });
    return { ...graph, schema: buildSchema(graph.apiSdl, { assumeValid: true }) };
  };
}
