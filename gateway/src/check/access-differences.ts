// Access rules are not in the client-facing schema, yet they change what a client gets.
import type { Supergraph } from '../core/supergraph.js';
import { directiveUses } from '../supergraph/read.js';
import { elementAt, membersOf } from './coordinates.js';
import type { Difference } from './report.js';

const accessDirectives = ['authenticated', 'requiresScopes', 'policy'];

/** A rule that is gained shuts clients out, and one that is lost exposes data: both are dangerous. */
export function accessDifferences(before: Supergraph, after: Supergraph): Difference[] {
  return Object.values(after.apiSchema.getTypeMap())
    .flatMap((type) => [type.name, ...membersOf(type).map(({ name }) => `${type.name}.${name}`)])
    .filter((coordinate) => elementAt(before.apiSchema, coordinate))
    .flatMap((coordinate) => {
      const [was, is] = [rulesOf(before, coordinate), rulesOf(after, coordinate)];
      if (was === is) return [];
      const message = describe(was, is);
      return { coordinate, message, severity: 'dangerous', affects: [coordinate] };
    });
}

function describe(was: string, is: string): string {
  if (!was) return `It now needs ${is}`;
  return is ? `It now needs ${is}, in place of ${was}` : `It no longer needs ${was}`;
}

function rulesOf(supergraph: Supergraph, coordinate: string): string {
  const node = elementAt(supergraph.fullSchema, coordinate)?.astNode;
  const rules = accessDirectives.flatMap((name) =>
    directiveUses(node, supergraph.directiveName(name)).map(({ scopes, policies }) => {
      const alternatives = scopes ?? policies;
      return alternatives ? `@${name}(${sortedText(alternatives)})` : `@${name}`;
    }),
  );
  return rules.sort().join(' ');
}

/** Order means nothing in a list of scopes. */
function sortedText(value: unknown): string {
  if (!Array.isArray(value)) return JSON.stringify(value);
  return `[${value.map(sortedText).sort().join(', ')}]`;
}
