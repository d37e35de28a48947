import { GraphQLScalarType, Kind } from 'graphql';
import { z } from 'zod';
import { badInput } from './errors.js';

const isoText = z.iso.datetime({ offset: true });

function parse(value: unknown): Date {
  const date = new Date(isoText.safeParse(value).data ?? NaN);
  const year = date.getUTCFullYear();
  if (year >= 1 && year <= 9999) return date;
  throw badInput('DateTime', 'must be ISO 8601 with a zone, such as "2025-03-01T09:30:00Z"');
}

export const DateTime = new GraphQLScalarType<Date, string>({
  name: 'DateTime',
  serialize: (value) => (value instanceof Date ? value : parse(value)).toISOString(),
  parseValue: parse,
  parseLiteral: (node) => parse(node.kind === Kind.STRING ? node.value : undefined),
});
