import { pino } from 'pino';
import type { Config } from '../config/schema.js';
import type { JsonObject } from '../core/json.js';
import type { Log } from '../core/log.js';

/** Writes to standard error: a JSON object a line or, where `readable`, text for a person. */
export function createLog(level: Config['log']['level'], readable: boolean): Log {
  const write = (line: string) => {
    const safe = hideCredentials(line);
    process.stderr.write(readable ? asText(JSON.parse(safe)) : safe);
  };
  return pino(
    {
      level,
      base: { pid: process.pid },
      messageKey: 'message',
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }), log: withErrorsAsText },
    },
    { write },
  );
}

/** Messages from libraries quote the URLs they were given, passwords and all. */
function hideCredentials(json: string): string {
  return json.replace(/:\/\/[^\s"/]*@/g, '://***@');
}

/** An error's other properties may hold a whole request, so only its stack is kept. */
function withErrorsAsText(fields: object): JsonObject {
  return Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [
      key,
      value instanceof Error ? (value.stack ?? value.message) : value,
    ]),
  );
}

function asText({ time, level, message, ...fields }: JsonObject): string {
  const details = Object.entries(fields)
    .filter(([key]) => key !== 'pid')
    .map(([key, value]) => ` ${key}=${valueAsText(value)}`);
  const clock = new Date(String(time)).toTimeString().slice(0, 8);
  return `${clock} ${String(level).padEnd(5)} ${String(message)}${details.join('')}\n`;
}

/** Lines after the first are indented, so that no value can pass for an entry of its own. */
function valueAsText(value: unknown): string {
  if (typeof value !== 'string') return JSON.stringify(value);
  const lines = value.split(/\r?\n/).map((line) => line.replace(/\p{Cc}/gu, ' '));
  if (lines.length > 1) return ['', ...lines].join('\n    ');
  return /^[^\s"]+$/u.test(lines.join('')) ? lines.join('') : `"${lines.join('')}"`;
}
