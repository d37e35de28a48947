import type { ServiceName } from '../settings.js';
import type { EventData, eventsFor, EventType } from './catalog.js';
import type { Transaction } from './store.js';

/** An event may come twice, late or out of order, and its listener must bear that. */
export type Listeners<Types extends EventType = EventType> = {
  [Type in Types]: (tx: Transaction, data: EventData<Type>) => Promise<void>;
};

/** A listener for each event that the service is sent. */
export type ListenersOf<Name extends ServiceName> = Listeners<(typeof eventsFor)[Name][number]>;
