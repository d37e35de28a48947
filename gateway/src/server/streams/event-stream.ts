import type { Sink } from '../../realtime/sink.js';
import type { Reply } from '../http/respond.js';
import { ResponseStream } from './response-stream.js';

const comment = ':\n\n';
const framing = {
  contentType: 'text/event-stream; charset=utf-8',
  opening: comment,
  heartbeat: comment,
};

/** Server-sent events, as in graphql-sse's distinct-connections mode. */
export function eventStream(reply: Reply): Sink {
  const stream = new ResponseStream(reply, framing);
  const next: Sink['next'] = (result) => stream.write('event: next\ndata: ', result, '\n\n');
  return {
    deferFormat: reply.accepted.defer ?? 'deferSpec=20220824',
    open: () => stream.open(),
    next,
    end(errors) {
      if (errors) next(JSON.stringify({ errors }));
      stream.end('event: complete\ndata:\n\n');
    },
    // Without `complete`, clients connect again, and so reach another replica.
    goAway: () => stream.end(comment),
  };
}
