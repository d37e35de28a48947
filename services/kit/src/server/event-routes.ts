import express, { type Request, type Router } from 'express';
import { z } from 'zod';
import { requireAdmin, type Runtime } from '../context.js';
import { badInput, messageOf, notFound, unauthenticated } from '../errors.js';
import { eventData, type EventType } from '../events/catalog.js';
import type { Listeners } from '../events/listeners.js';
import { eventVersion, listUndelivered, sendAgain } from '../events/outbox.js';
import { serviceSigner } from '../events/receivers.js';
import { isId } from '../input.js';
import type { Identify } from './identity.js';

const envelope = z.object({
  version: z.literal(eventVersion),
  type: z.string(),
  data: z.unknown(),
});

function parseEvent<Output>(schema: z.ZodType<Output>, value: unknown): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw badInput('event', `is malformed: ${z.prettifyError(result.error)}`);
}

/** `POST /events`, where the other services deliver theirs. */
export function receiveEvents({ settings, store }: Runtime, listeners: Partial<Listeners>): Router {
  const signer = serviceSigner(settings);
  const isHeard = (type: string): type is EventType => Object.hasOwn(listeners, type);

  function verify(request: Request): unknown {
    if (!signer) throw unauthenticated('This service takes no events: it has no EVENT_SECRET.');
    const names = ['webhook-id', 'webhook-timestamp', 'webhook-signature'];
    const headers = Object.fromEntries(names.map((name) => [name, request.get(name) ?? '']));
    try {
      return signer.verify(request.body ?? '', headers);
    } catch (error) {
      throw unauthenticated(`The event does not verify: ${messageOf(error)}.`);
    }
  }

  async function handle<Type extends EventType>(type: Type, data: unknown): Promise<void> {
    const parsed = parseEvent(eventData[type], data);
    await store.transaction(async (tx) => listeners[type]?.(tx, parsed));
  }

  const readBytes = express.raw({ type: () => true, limit: '1mb' });
  return express.Router().post('/events', readBytes, async (request, response) => {
    const { type, data } = parseEvent(envelope, verify(request));
    // Refused, not dropped: the sender keeps it until a version that knows it is deployed.
    if (!isHeard(type)) throw badInput('type', 'is not an event that this service takes');
    await handle(type, data);
    response.status(204).end();
  });
}

/** Lets an administrator list the events that no receiver has taken yet, and send one again. */
export function outboxRoutes({ store }: Runtime, identify: Identify): Router {
  return express
    .Router()
    .use('/outbox', async (request, _response, next) => {
      requireAdmin({ viewer: await identify(request.headers.authorization) });
      next();
    })
    .get('/outbox', async ({ query: { after } }, response) => {
      if (after !== undefined && !isId(after)) throw badInput('after', 'must be an id');
      response.json({ deliveries: await listUndelivered(store, after ?? '0') });
    })
    .post('/outbox/:id/retry', async (request, response) => {
      if (!(await sendAgain(store, request.params.id))) throw notFound('delivery');
      response.status(202).end();
    });
}
