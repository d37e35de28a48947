import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Config } from '../config/schema.js';

export interface Cors {
  /** Sets the response's CORS headers. True where the request was a preflight, now answered. */
  answer(request: IncomingMessage, response: ServerResponse): boolean;
  /** Browsers apply no CORS to WebSockets, yet send cookies with them. */
  allowsWebSocket(request: IncomingMessage): boolean;
}

/** A listed origin may send credentials. `*` admits any other, without them. */
export function createCors(config: Config): Cors {
  const listed = new Set(config.cors.origins);
  const anyOrigin = listed.delete('*');
  const exposed = exposedHeaders(config);

  function allow(origin: string | undefined, response: ServerResponse): boolean {
    if (listed.size > 0) response.setHeader('vary', 'origin');
    if (origin !== undefined && listed.has(origin)) {
      response.setHeader('access-control-allow-origin', origin);
      response.setHeader('access-control-allow-credentials', 'true');
    } else if (anyOrigin) response.setHeader('access-control-allow-origin', '*');
    else return false;
    response.setHeader('access-control-expose-headers', exposed);
    return true;
  }

  return {
    answer({ method, headers }, response) {
      const allowed = allow(headers.origin, response);
      if (method !== 'OPTIONS' || !headers['access-control-request-method']) return false;
      if (allowed) {
        const asked = headers['access-control-request-headers'];
        if (asked) response.setHeader('access-control-allow-headers', asked);
        response.setHeader('access-control-allow-methods', 'GET, POST');
        response.setHeader('access-control-max-age', '600');
      }
      response.writeHead(204).end();
      return true;
    },
    allowsWebSocket({ headers: { origin, host, cookie } }) {
      if (origin === undefined || listed.has(origin) || isSameHost(origin, host)) return true;
      return anyOrigin && (cookie === undefined || !forwardsCookies(config));
    },
  };
}

function isSameHost(origin: string, host: string | undefined): boolean {
  return URL.canParse(origin) && new URL(origin).host === host?.toLowerCase();
}

function headerRules(config: Config): Config['subgraphDefaults']['headers'][] {
  return [config.subgraphDefaults, ...Object.values(config.subgraphs)].map(
    ({ headers }) => headers,
  );
}

function forwardsCookies(config: Config): boolean {
  return headerRules(config).some(({ forward }) => forward.some((name) => /^cookie$/i.test(name)));
}

function exposedHeaders(config: Config): string {
  const returned = headerRules(config).flatMap((rules) => rules.return);
  return [...new Set(['x-request-id', 'retry-after', 'www-authenticate', ...returned])].join(', ');
}
