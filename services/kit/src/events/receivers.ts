import { Webhook } from 'standardwebhooks';
import { routeOf, serviceNames, type ServiceName, type Settings } from '../settings.js';
import { eventsFor } from './catalog.js';

export interface Receiver {
  /** Its name in the outbox: a service's name, or an outside receiver's URL. */
  name: string;
  url: URL;
  events: readonly string[];
  /** Without one, events wait in the outbox. */
  signer: Webhook | undefined;
  /** Seconds until the next attempt, given how many have failed; null to give up. */
  backOff(attempts: number): number | null;
}

/** Cascading deletes depend on these events, so they are never given up. */
const serviceBackOff = (attempts: number) => Math.min(2 ** attempts / 4, 5);

/** 1 s, doubling up to an hour: 20 attempts in about eight hours. */
const outsideBackOff = (attempts: number) =>
  attempts < 20 ? Math.min(2 ** (attempts - 1), 3600) : null;

export function serviceSigner({ EVENT_SECRET }: Settings): Webhook | undefined {
  return EVENT_SECRET ? new Webhook(EVENT_SECRET) : undefined;
}

export function receiversOf(sender: ServiceName, settings: Settings): Receiver[] {
  const services = serviceNames
    .filter((name) => name !== sender)
    .map((name) => ({
      name,
      url: routeOf(settings, name, 'events'),
      events: eventsFor[name],
      signer: serviceSigner(settings),
      backOff: serviceBackOff,
    }));
  const outside = settings.EVENT_WEBHOOKS.map(({ url, events, secret }) => ({
    name: url,
    url: new URL(url),
    events,
    signer: new Webhook(secret),
    backOff: outsideBackOff,
  }));
  return [...services, ...outside];
}
