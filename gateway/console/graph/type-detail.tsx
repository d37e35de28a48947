import type { TypeDescription } from '../../src/server/console/api.js';
import { SubgraphChips } from '../parts/subgraph-chip.js';
import type { Graph } from '../use-admin.js';

export function TypeDetail({ graph, type }: { graph: Graph; type: TypeDescription }) {
  const { owner, fields } = type;
  const resolves = (name: string): boolean =>
    fields.some(({ subgraphs }) => subgraphs.includes(name) && !subgraphs.includes(owner ?? ''));
  const others = type.subgraphs.filter((name) => name !== owner);
  const roles = owner
    ? {
        'Owned by': [owner],
        'Extended by': others.filter(resolves),
        'Referred to by': others.filter((name) => !resolves(name)),
      }
    : { 'Defined by': others };
  return (
    <section className="card type-detail" aria-label={`Type ${type.name}`} tabIndex={0}>
      <h2>
        {type.name}{' '}
        {type.keys.map((key) => (
          <code key={key} className="chip">
            key: {key}
          </code>
        ))}
      </h2>
      {type.description && <p>{type.description}</p>}
      <dl>
        {Object.entries(roles)
          .filter(([, names]) => names.length > 0)
          .map(([role, names]) => (
            <div key={role}>
              <dt>{role}</dt>
              <dd>
                <SubgraphChips graph={graph} names={names} />
              </dd>
            </div>
          ))}
      </dl>
      {fields.length > 0 && <Fields graph={graph} fields={fields} />}
    </section>
  );
}

function Fields({ graph, fields }: { graph: Graph } & Pick<TypeDescription, 'fields'>) {
  return (
    <table>
      <thead>
        <tr>
          <th>Field</th>
          <th>Type</th>
          <th>Resolved by</th>
          <th>Description</th>
        </tr>
      </thead>
      <tbody>
        {fields.map((field) => (
          <tr key={field.name}>
            <th scope="row">
              <code>{field.name}</code>
            </th>
            <td>
              <code>{field.type}</code>
            </td>
            <td>
              <SubgraphChips graph={graph} names={field.subgraphs} />
            </td>
            <td>
              {field.notes.map((note) => (
                <span key={note} className="chip">
                  {note}
                </span>
              ))}
              {field.description}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
