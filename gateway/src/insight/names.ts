import type { Headers } from '../core/context.js';

const maxLength = 100;

export function clientName(headers: Headers): string {
  return nameIn(headers['apollographql-client-name']);
}

export function clientVersion(headers: Headers): string {
  return nameIn(headers['apollographql-client-version']);
}

function nameIn(header: Headers[string]): string {
  return shortName((typeof header === 'string' ? header : header?.[0]) ?? '');
}

/** Clients choose the names of themselves and their operations, at any length. */
export function shortName(name: string): string {
  return name.length > maxLength ? name.slice(0, maxLength) : name;
}
