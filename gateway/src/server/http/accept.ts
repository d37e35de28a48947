import { LRUCache } from 'lru-cache';
import type { DeferFormat } from '../../realtime/defer-formats.js';

/** What a client's `Accept` header admits. */
export interface Accepted {
  /** The media type for one whole result. */
  readonly json: 'application/json' | 'application/graphql-response+json' | undefined;
  readonly eventStream: boolean;
  /** Apollo's multipart protocol for subscriptions. */
  readonly multipartSubscription: boolean;
  /** The multipart format for `@defer`. */
  readonly defer: DeferFormat | undefined;
}

interface MediaRange {
  readonly type: string;
  readonly parameters: ReadonlyMap<string, string>;
  readonly quality: number;
}

const known = new LRUCache<string, Accepted>({ max: 100 });

export function readAccept(header: string | undefined): Accepted {
  const text = header || '*/*';
  let accepted = known.get(text);
  if (!accepted) known.set(text, (accepted = negotiate(mediaRanges(text))));
  return accepted;
}

/** The best first; of equals, an exact type before a wildcard, and then as they were written. */
function mediaRanges(header: string): MediaRange[] {
  const isWildcard = ({ type }: MediaRange): number => Number(type.endsWith('*'));
  return header
    .toLowerCase()
    .split(',')
    .map((range) => {
      const [type = '', ...rest] = range.split(';').map((part) => part.replace(/[\s"]/g, ''));
      const pairs = rest.map((pair) => pair.split('='));
      const parameters = new Map(pairs.map(([name = '', value = '']) => [name, value]));
      return { type, parameters, quality: Number(parameters.get('q') ?? 1) };
    })
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality || isWildcard(a) - isWildcard(b));
}

function negotiate(ranges: readonly MediaRange[]): Accepted {
  const multipart = ranges.filter(({ type }) => type === 'multipart/mixed');
  return {
    json: ranges.map(jsonType).find(Boolean),
    eventStream: ranges.some(({ type }) => type === 'text/event-stream'),
    multipartSubscription: multipart.some(
      (range) => range.parameters.get('subscriptionspec') === '1.0',
    ),
    defer: multipart.map(deferFormat).find(Boolean),
  };
}

function jsonType({ type }: MediaRange): Accepted['json'] {
  if (type === 'application/graphql-response+json') return type;
  const admitsJson = ['application/json', 'application/*', '*/*'].includes(type);
  return admitsJson ? 'application/json' : undefined;
}

/** With no format named, the older one is what clients such as GraphiQL and urql understand. */
function deferFormat({ parameters }: MediaRange): DeferFormat | undefined {
  if (parameters.get('incrementalspec') === 'v0.2') return 'incrementalSpec=v0.2';
  if (parameters.get('deferspec') === '20220824') return 'deferSpec=20220824';
  const namesAnother = [...parameters.keys()].some((name) => name.endsWith('spec'));
  return namesAnother ? undefined : 'deferSpec=20220824';
}
