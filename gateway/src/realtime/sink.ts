import type { GraphQLFormattedError } from 'graphql';
import type { DeferFormat } from './defer-formats.js';

/** One operation's way back to its client, on a transport that can carry several results. */
export interface Sink {
  readonly deferFormat: DeferFormat;
  /** The stream is set up, though its first result may be long in coming. */
  open(): void;
  /** Takes a result as JSON. */
  next(result: Buffer | string): void;
  /** With `errors`, the stream has failed. */
  end(errors?: readonly GraphQLFormattedError[]): void;
  /** The gateway is stopping: ends the stream so that the client knows to open it again. */
  goAway(): void;
}
