import type { DeferFormat } from '../../realtime/defer-formats.js';
import type { Sink } from '../../realtime/sink.js';
import type { Reply } from '../http/respond.js';
import { ResponseStream } from './response-stream.js';

// The delimiter follows each part at once: a client reads a part only when it has seen its end.
const delimiter = '\r\n--graphql';
const partHead = '\r\ncontent-type: application/json; charset=utf-8\r\n\r\n';
const closing = '--\r\n';
const mediaType = 'multipart/mixed; boundary="graphql"';

const shuttingDown = {
  message: 'The gateway is shutting down. Connect again.',
  extensions: { code: 'SERVICE_UNAVAILABLE' },
};

/** Apollo's multipart protocol for subscriptions, which wraps each result in `payload`. */
export function multipartSubscription(reply: Reply): Sink {
  const heartbeat = `${partHead}{}${delimiter}`;
  const stream = new ResponseStream(reply, {
    contentType: `${mediaType}; subscriptionSpec=1.0`,
    opening: delimiter + heartbeat,
    heartbeat,
  });
  const end: Sink['end'] = (errors) => {
    if (errors) stream.write(partHead, JSON.stringify({ payload: null, errors }), delimiter);
    stream.end(closing);
  };
  return {
    deferFormat: 'deferSpec=20220824',
    open: () => stream.open(),
    next: (result) => stream.write(`${partHead}{"payload":`, result, `}${delimiter}`),
    end,
    goAway: () => end([shuttingDown]),
  };
}

export function multipartDefer(reply: Reply, deferFormat: DeferFormat): Sink {
  const stream = new ResponseStream(reply, {
    contentType: `${mediaType}; ${deferFormat}`,
    opening: delimiter,
    heartbeat: undefined,
  });
  const next: Sink['next'] = (result) => stream.write(partHead, result, delimiter);
  const end: Sink['end'] = (errors) => {
    if (errors) next(JSON.stringify({ errors, hasNext: false }));
    stream.end(closing);
  };
  return { deferFormat, open: () => stream.open(), next, end, goAway: () => end([shuttingDown]) };
}
