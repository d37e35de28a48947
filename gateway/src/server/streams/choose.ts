import type { Sink } from '../../realtime/sink.js';
import type { PreparedRequest } from '../../request/pipeline.js';
import type { Reply } from '../http/respond.js';
import { eventStream } from './event-stream.js';
import { multipartDefer, multipartSubscription } from './multipart.js';

/** The stream that an HTTP request is answered in; undefined where it gets one JSON body. */
export function streamFor({ plan, isLive }: PreparedRequest, reply: Reply): Sink | undefined {
  const {
    json,
    eventStream: takesEvents,
    multipartSubscription: takesParts,
    defer,
  } = reply.accepted;
  if (isLive || plan.operation.kind === 'subscription') {
    if (takesEvents) return eventStream(reply);
    if (takesParts) return multipartSubscription(reply);
  }
  if (json && !plan.defers) return undefined;
  if (defer) return multipartDefer(reply, defer);
  return takesEvents ? eventStream(reply) : multipartSubscription(reply);
}
