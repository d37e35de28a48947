import { unescape } from 'node:querystring';
import { Pool } from 'undici';
import { UserError } from '../../core/errors.js';
import type { HeaderList } from '../header-rules.js';
import type { Upstream } from '../upstream.js';
import { HeaderPicker } from './header-picker.js';

/** A subgraph's URL, and the connections kept open to it. */
export class Endpoint {
  /** Without its user and password, so it can be logged. */
  readonly url: URL;
  readonly pool: Pool;
  readonly replyHeaders: HeaderPicker;
  readonly #basicAuthorization: Record<string, string>;

  constructor(
    readonly upstream: Upstream,
    url: string,
  ) {
    this.url = parseUrl(upstream.name, url);
    this.#basicAuthorization = basicAuthorization(this.url);
    this.url.username = this.url.password = '';
    this.replyHeaders = new HeaderPicker([...upstream.headers.wanted, 'content-encoding']);
    // The gate's one timer covers the whole call, so undici's two per request are off.
    this.pool = new Pool(this.url.origin, {
      connections: upstream.settings.concurrency,
      headersTimeout: 0,
      bodyTimeout: 0,
    });
  }

  /** The headers that all calls of one kind have. */
  fixedHeaders(defaults: Readonly<Record<string, string>>): HeaderList {
    return this.upstream.headers.fixed({ ...defaults, ...this.#basicAuthorization });
  }
}

function parseUrl(name: string, text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  const fault = text === '' ? 'has no URL' : 'has a URL that is not http:// or https://';
  throw new UserError(
    `The subgraph "${name}" ${fault}. Set its routing_url, or subgraphs.${name}.url in weft.yaml.`,
  );
}

function basicAuthorization({ username, password }: URL): Record<string, string> {
  if (username === '' && password === '') return {};
  const pair = Buffer.from(`${unescape(username)}:${unescape(password)}`);
  return { authorization: `Basic ${pair.toString('base64')}` };
}
