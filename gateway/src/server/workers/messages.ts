import type { FromHub, ToHub } from '../../state/worker-messages.js';
import type { ServeOptions } from '../serve.js';

/** From a worker to the process that started it. */
export type Report =
  | { readonly type: 'waiting' | 'closed' }
  | { readonly type: 'listening'; readonly url: string }
  | { readonly type: 'failed'; readonly fault: Fault; readonly message: string }
  | { readonly type: 'shared'; readonly message: ToHub };

/** Whose fault a failure to start is. An error's class does not cross between processes. */
export type Fault = 'graph' | 'user' | 'weft';

export interface Assignment {
  /** The same for all of one gateway's workers. */
  readonly gatewayId: string;
  readonly options: ServeOptions;
}

export type Order =
  | ({ readonly type: 'start' } & Assignment)
  | { readonly type: 'close' }
  | { readonly type: 'shared'; readonly message: FromHub };
