import type { GraphQLScalarType } from 'graphql';
import { between } from './seed.js';
import * as text from './text.js';
import type { Place } from './text.js';

const ranges: readonly (readonly [RegExp, number, number])[] = [
  [/\bage$/, 18, 80],
  [/\byear$/, 1990, 2025],
  [/\bmonth$/, 1, 12],
  [/\bday$/, 1, 28],
  [/\b(rating|stars)$/, 1, 5],
  [/\b(lat|latitude)$/, -90, 90],
  [/\b(lng|lon|longitude)$/, -180, 180],
  [/\b(ratio|probability|fraction)$/, 0, 1],
  [/\b(width|height)$/, 100, 2000],
  [/\b(price|amount|cost|total)$/, 1, 200],
  [/\b(at|timestamp)$/, Date.UTC(2025, 0) / 1000, Date.UTC(2026, 0) / 1000],
];

function number({ fieldName, seed }: Place, parts: number): number {
  const words = text.wordsOf(fieldName);
  const [, min = 1, max = 100] = ranges.find(([pattern]) => pattern.test(words)) ?? [];
  return between(seed, min * parts, max * parts) / parts;
}

const integer = (place: Place): number => number(place, 1);
const float = (place: Place): number => number(place, 100);

/** A schema does not say what a custom scalar holds, so its name and `@specifiedBy` must. */
const byName: readonly (readonly [RegExp, (place: Place) => unknown])[] = [
  [/^id$/, ({ seed }) => String(between(seed, 1, 1000))],
  [/^boolean$/, ({ seed }) => seed % 2 === 0],
  [/date[ -]?time|instant|timestamp|rfc3339/, text.dateTime],
  [/date\b/, text.date],
  [/\btime$/, (place) => text.dateTime(place).slice(11)],
  [/duration/, ({ seed }) => `PT${between(seed, 1, 59)}M`],
  [/[ug]uid|rfc4122/, text.uuid],
  [/e ?mail/, text.email],
  [/\bur[li]\b|rfc3986/, text.url],
  [/phone/, text.phone],
  [/colou?r/, text.colour],
  [/json|^(object|map|any)$/, (place) => ({ label: text.mockText(place), value: integer(place) })],
  [/decimal|money/, (place) => float(place).toFixed(2)],
  [/\b(negative|non positive) (int|float)/, (place) => -integer(place)],
  [/\b(big|u)?int(eger|\d+)?$|\b(long|short|byte)$/, integer],
  [/\b(float\d*|double|number)$/, float],
  [/^(latitude|longitude)$/, ({ seed }) => between(seed, -9000, 9000) / 100],
  [/^void$/, () => null],
];

function makerOf(type: GraphQLScalarType): (place: Place) => unknown {
  const clues = [text.wordsOf(type.name), type.specifiedByURL?.toLowerCase().split('/').at(-1)];
  const rules = clues.map((clue) => byName.find(([pattern]) => pattern.test(clue ?? '')));
  return rules.find((rule) => rule !== undefined)?.[1] ?? text.mockText;
}

export function mockScalar(type: GraphQLScalarType, place: Place): unknown {
  return makerOf(type)(place);
}

/** A value for a key field. Where its type has room, its last digits are the entity's `serial`. */
export function mockKeyScalar(type: GraphQLScalarType, place: Place, serial: number): unknown {
  const make = makerOf(type);
  if (make === integer || make === float) return serial;
  if (
    type.name === 'ID' ||
    (make === text.mockText && /\bid$/.test(text.wordsOf(place.fieldName)))
  ) {
    return String(serial);
  }
  const value = make(place);
  if (typeof value !== 'string' || /^\d{4}-\d\d-\d\d/.test(value)) return value;
  if (value === text.uuid(place)) return value.slice(0, 24) + String(serial).padStart(12, '0');
  if (value.includes('@')) return value.replace('@', `${serial}@`);
  const joint = [' ', '_'].find((character) => value.includes(character)) ?? '-';
  return `${value}${joint}${serial}`;
}
