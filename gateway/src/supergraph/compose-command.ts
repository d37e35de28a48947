import { displayName } from '../config/fetch-text.js';
import { writeTextFile } from '../config/text-file.js';
import { defaultSource, loadSource } from './source.js';

export interface ComposeOptions {
  /** A supergraph.yaml, a composed supergraph, or the URL of either. Default: ./supergraph.yaml. */
  readonly supergraph?: string;
  /** A file to write the supergraph to. */
  readonly output?: string;
  /** Write the schema that clients see to `output`, in place of the supergraph. */
  readonly api?: boolean;
}

export interface ComposeResult {
  readonly supergraphSdl: string;
  /** The schema that clients see. */
  readonly apiSdl: string;
}

/** Composes subgraphs into a supergraph. */
export async function compose(options: ComposeOptions = {}): Promise<ComposeResult> {
  const { supergraph = defaultSource, output, api } = options;
  const { supergraphSdl } = await loadSource(supergraph);
  const { apiSdlOf } = await import('./api-schema.js');
  const apiSdl = apiSdlOf(supergraphSdl, displayName(supergraph));
  if (output !== undefined) await writeTextFile(output, api ? apiSdl : supergraphSdl);
  return { supergraphSdl, apiSdl };
}
