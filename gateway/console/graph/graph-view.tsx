import { useState } from 'react';
import type { GraphStatus, TypeDescription } from '../../src/server/console/api.js';
import { counted, matches } from '../parts/format.js';
import { subgraphStyle } from '../parts/subgraph-chip.js';
import type { Graph } from '../use-admin.js';
import { TypeDetail } from './type-detail.js';

type Health = GraphStatus['subgraphs'][number];

const states = { unknown: 'No calls yet', up: 'Up', failing: 'Failing', open: 'Breaker open' };
const kinds = { graphql: 'Subgraph', plain: 'Plain GraphQL', rest: 'REST', mock: 'Mock' };
const kindOrder = ['root', 'entity', 'object', 'interface', 'union', 'enum', 'input', 'scalar'];

export function GraphView({ graph, health }: { graph: Graph; health: readonly Health[] }) {
  const [search, setSearch] = useState('');
  const [only, setOnly] = useState<string>();
  const [chosen, choose] = useState<string>();
  const types = graph.types
    .filter((type) => only === undefined || type.subgraphs.includes(only))
    .filter(
      ({ name, fields }) =>
        matches(name, search) || fields.some((field) => matches(`${name}.${field.name}`, search)),
    )
    .sort(
      (a, b) =>
        kindOrder.indexOf(a.kind) - kindOrder.indexOf(b.kind) || a.name.localeCompare(b.name),
    );
  const shown = types.find(({ name }) => name === chosen) ?? widestEntity(types) ?? types[0];
  return (
    <div className="page graph">
      <section className="tiles" aria-label="Subgraphs">
        {health.map((subgraph) => (
          <button
            key={subgraph.name}
            className="card subgraph tinted"
            style={subgraphStyle(graph, subgraph.name)}
            aria-pressed={only === subgraph.name}
            onClick={() => setOnly(only === subgraph.name ? undefined : subgraph.name)}
          >
            <SubgraphCard graph={graph} health={subgraph} />
          </button>
        ))}
      </section>
      <section className="card type-list" aria-label="Types">
        <input
          className="input"
          type="search"
          aria-label="Find a type or field"
          placeholder="Find a type or field"
          onChange={(event) => setSearch(event.target.value)}
        />
        <div>
          {types.map((type) => (
            <button key={type.name} aria-current={type === shown} onClick={() => choose(type.name)}>
              <TypeRow graph={graph} type={type} />
            </button>
          ))}
          {types.length === 0 && <p>No type matches.</p>}
        </div>
      </section>
      {shown && <TypeDetail graph={graph} type={shown} />}
    </div>
  );
}

function widestEntity(types: readonly TypeDescription[]): TypeDescription | undefined {
  const entities = types.filter(({ kind }) => kind === 'entity');
  return entities.sort((a, b) => b.subgraphs.length - a.subgraphs.length)[0];
}

function SubgraphCard({ graph, health: { name, kind, state } }: { graph: Graph; health: Health }) {
  const url = graph.subgraphs.find((subgraph) => subgraph.name === name)?.url;
  const fields = graph.types
    .flatMap((type) => type.fields)
    .filter((f) => f.subgraphs.includes(name));
  const owned = graph.types.filter(({ owner }) => owner === name);
  return (
    <>
      <strong>{name}</strong>
      <span className="state" data-state={state}>
        {states[state]}
      </span>
      <code className="line">{kind === 'mock' ? 'answered from its schema' : url}</code>
      <span className="line">
        {kinds[kind]} · {counted(fields.length, 'field')}
        {owned.length > 0 && ` · owns ${owned.map((type) => type.name).join(', ')}`}
      </span>
    </>
  );
}

function TypeRow({ graph, type }: { graph: Graph; type: TypeDescription }) {
  return (
    <>
      <code>{type.name}</code> <small>{type.kind}</small>
      {type.subgraphs.map((name) => (
        <i
          key={name}
          className="dot tinted"
          title={name}
          aria-hidden
          style={subgraphStyle(graph, name)}
        />
      ))}
    </>
  );
}
