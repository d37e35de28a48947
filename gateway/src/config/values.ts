// The kinds of value that settings take.
import { isIP } from 'node:net';
import { z } from 'zod';

const millisecondsPer: Record<string, number> = {
  ms: 1,
  s: 1000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
};
const durationHint = 'expected a duration such as 500ms, 30s, 5m, 2h or 7d';

/** Written as `500ms`, `30s`, `5m`, `2h` or `7d`; read as milliseconds. */
export const duration = z
  .string(durationHint)
  .regex(/^\d{1,12}(\.\d+)?(ms|s|m|h|d)$/, durationHint)
  .transform((text) =>
    Math.round(parseFloat(text) * (millisecondsPer[text.replace(/[\d.]/g, '')] ?? 1)),
  );

export const period = duration.refine((ms) => ms >= 1, 'expected at least 1ms');

/** Node fires a timer of more than 2^31 - 1 ms at once. */
export const delay = period.refine((ms) => ms < 2 ** 31, 'expected at most 24d');

export const count = z.int().min(1, 'expected 1 or more');
export const countOrZero = z.int().min(0, 'expected 0 or more');
export const text = z.string().regex(/\S/, 'must not be empty');

export function urlOf(...schemes: string[]): z.ZodString {
  const starts = schemes.map((scheme) => `${scheme}://`);
  const isValid = (url: string) =>
    URL.canParse(url) && starts.some((start) => url.toLowerCase().startsWith(start));
  return z
    .string()
    .trim()
    .refine(isValid, `expected a URL that starts with ${starts.join(' or ')}`);
}

export const httpUrl = urlOf('http', 'https');

/** Read in the form that a browser sends: lower case, with no default port or final slash. */
export const origin = z
  .string()
  .refine(
    (value) =>
      value === '*' || (/^[\w+.-]+:\/\/[^\s/?#@*]+\/?$/.test(value) && URL.canParse(value)),
    'expected "*", or an origin with no path or wildcard, such as https://app.example.com',
  )
  .overwrite((value) => {
    const url = URL.parse(value);
    return url ? `${url.protocol}//${url.host}` : value;
  });

export const addressRange = z.string().refine((value) => {
  const [, address = '', bits = '0'] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(value) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}, 'expected an IP address, or a range such as 10.0.0.0/8');

export const headerName = z
  .string()
  .regex(/^[\w!#$%&'+.^`|~-]+$/, 'expected the name of one header, such as x-request-id')
  .toLowerCase();

export const headerValue = z
  .string()
  .trim()
  .regex(/^[\t\x20-\x7e\xa0-\xff]*$/, 'a header value is one line of Latin-1 text');

/** These describe one connection or one body, so each hop must write its own. */
const transportHeader =
  /^(host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|accept-encoding|content-(length|type|encoding)|proxy-(authenticate|authorization|connection)|sec-websocket-.*)$/;

export function passableHeader(...alsoReserved: string[]): z.ZodString {
  return headerName.refine((name) => !transportHeader.test(name) && !alsoReserved.includes(name), {
    error: ({ input }) =>
      `Weft writes the "${String(input)}" header itself; it cannot be named here`,
  });
}
