import type { SchemaText } from '../config/supergraph-file.js';
import { GraphError } from '../core/errors.js';

export interface Place {
  readonly subgraph: string;
  readonly file: string;
  readonly line: number;
}

/** One reason why subgraphs do not compose, with each place that takes part in it. */
export interface Problem {
  readonly message: string;
  readonly places: readonly Place[];
}

export class CompositionError extends GraphError {
  constructor(readonly problems: readonly Problem[]) {
    super(['The subgraphs do not compose.', ...problems.map(problemText)].join('\n\n'));
  }
}

function problemText({ message, places }: Problem): string {
  return [message, ...places.map((place) => `  in ${placeText(place)}`)].join('\n');
}

export function placeText({ subgraph, file, line }: Place): string {
  return `${subgraph} (${file}:${line})`;
}

/** Where a line of a subgraph's SDL is in the user's file. */
export function placeIn(schema: SchemaText & { name: string }, sdlLine: number): Place {
  const line = schema.fixedLine ?? sdlLine + (schema.lineOffset ?? 0);
  return { subgraph: schema.name, file: schema.file, line };
}
