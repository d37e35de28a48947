import { between, pick, seedOf } from './seed.js';

const list = (words: string): string[] => words.split(' ');
const firstNames = list(
  'Ada Bram Cleo Dev Edda Farid Gus Hana Ivo Juno Kofi Lena Milo Nia Omar Pia Remy Sana Teo Uma',
);
const lastNames = list(
  'Alder Bobbin Calico Damask Elmwood Flax Gingham Heddle Indigo Jute Kestrel Loom Madder Twill',
);
const adjectives = list(
  'quiet early small bright patient northern simple hidden steady golden curious open slow warm',
);
const nouns = list(
  'garden harbour lantern bridge orchard river workshop kitchen trail market window map engine meadow',
);
const verbs = list('follows outlasts shelters reveals borders inspires replaces faces needs finds');

/** Where a value goes. */
export interface Place {
  readonly typeName: string;
  readonly fieldName: string;
  readonly seed: number;
  /** The same for all fields of one object, so that its name and its email agree. */
  readonly objectSeed: number;
}

/** `avatarURL` and `avatar_url` both give `avatar url`. */
export function wordsOf(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/_+/g, ' ')
    .toLowerCase();
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const word = (seed: number, salt: string, words: string[]): string =>
  pick(seedOf(seed, salt), words);
const phrase = (seed: number): string =>
  `${word(seed, 'adjective', adjectives)} ${word(seed, 'noun', nouns)}`;
const clause = (seed: number): string =>
  `The ${phrase(seed)} ${word(seed, 'verb', verbs)} the ${phrase(seed + 1)}`;
const slug = ({ seed }: Place): string => phrase(seed).replace(' ', '-');
const firstName = ({ objectSeed }: Place): string => word(objectSeed, 'first', firstNames);
const lastName = ({ objectSeed }: Place): string => word(objectSeed, 'last', lastNames);
const fullName = (place: Place): string => `${firstName(place)} ${lastName(place)}`;
const login = (place: Place, joint: string): string =>
  fullName(place).toLowerCase().replace(' ', joint);
const hex = (seed: number): string => seedOf(seed, 'hex').toString(16).padStart(8, '0');
const oneOf = (words: string) => (place: Place) => pick(place.seed, list(words));

function sentences(seed: number, count: number): string {
  return Array.from({ length: count }, (_, index) => `${clause(seedOf(seed, index))}.`).join(' ');
}

const people =
  /\b(user|person|author|customer|member|account|profile|employee|owner|viewer|contact|actor)$/;

function name(place: Place): string {
  return people.test(wordsOf(place.typeName)) ? fullName(place) : capitalised(phrase(place.seed));
}

export const email = (place: Place): string => `${login(place, '.')}@example.com`;
export const phone = ({ seed }: Place): string => `+12025550${between(seed, 100, 199)}`;
export const colour = ({ seed }: Place): string => `#${hex(seed).slice(0, 6)}`;
const image = ({ seed }: Place): string => `https://example.com/images/${hex(seed)}.png`;
const images = /\b(avatar|image|photo|picture|thumbnail|logo|icon|cover)( ur[li])?s?$/;

export function url(place: Place): string {
  return images.test(wordsOf(place.fieldName))
    ? image(place)
    : `https://example.com/${slug(place)}`;
}

export function uuid({ seed }: Place): string {
  const digits = [0, 1, 2, 3].map((part) => hex(seed + part)).join('');
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
}

const day = 86_400_000;

/** A fixed calendar, in which a thing is made before it is changed, and expires long after. */
export function instant({ fieldName, seed }: Place): Date {
  const words = wordsOf(fieldName);
  const within = (year: number): Date =>
    new Date(Date.UTC(year, 0) + between(seed, 0, (364 * day) / 1000) * 1000);
  if (/birth|born/.test(words)) return within(between(seed, 1960, 2000));
  if (/expir|\b(due|until|deadline)\b/.test(words)) return within(2099);
  return within(/creat|join|regist|start/.test(words) ? 2024 : 2025);
}

export const dateTime = (place: Place): string => instant(place).toISOString();
export const date = (place: Place): string => dateTime(place).slice(0, 10);

/** The first pattern that matches the field's words makes its text. */
const byName: readonly (readonly [RegExp, (place: Place) => string])[] = [
  [/\be ?mail( address)?(e?s)?$/, email],
  [images, image],
  [/\b(ur[li]|link|href|website|homepage)s?$/, url],
  [/\b(user ?name|login|handle|nickname)s?$/, (place) => login(place, '_')],
  [/\b(first|given) ?name$/, firstName],
  [/\b(last|family|sur) ?name$/, lastName],
  [/\b((full|display|author|user) name|author|owner|by)$/, fullName],
  [/\b(phone|mobile|fax)( number)?$/, phone],
  [/\b(at|time|timestamp)$/, dateTime],
  [/\b(date|on|birthday)\b/, date],
  [/\b[ug]uid$/, uuid],
  [/\bids?$/, ({ seed }) => String(between(seed, 1, 1000))],
  [/\bslug$/, slug],
  [/\b(token|hash|secret|key|signature)$/, (place) => uuid(place).replaceAll('-', '')],
  [/\bcolou?r$/, colour],
  [/\bip( address)?$/, ({ seed }) => `192.0.2.${between(seed, 1, 254)}`],
  [/\bcountry code$/, oneOf('BR CA DE GH IN JP NZ')],
  [/\bcountry( name)?$/, oneOf('Brazil Canada Germany Ghana India Japan')],
  [/\b(city|town)$/, oneOf('Accra Halifax Kyoto Leipzig Porto Pune')],
  [/\b(zip|postal|post) ?code$|\bzip$/, ({ seed }) => String(between(seed, 10_000, 99_999))],
  [/\b(street|address)$/, (place) => `${between(place.seed, 1, 200)} ${lastName(place)} Street`],
  [/\bcurrency( code)?$/, oneOf('USD EUR GBP JPY')],
  [/\b(locale|language)$/, oneOf('en de es fr ja')],
  [/\btime ?zone$/, oneOf('Europe/Lisbon Asia/Tokyo America/Halifax')],
  [/\b(sku|upc|code|isbn)$/, ({ seed }) => hex(seed).slice(0, 6).toUpperCase()],
  [/\bversion$/, ({ seed }) => `${between(seed, 1, 4)}.${between(seed >>> 8, 0, 20)}.0`],
  [/\b(price|amount|cost|total)$/, ({ seed }) => (between(seed, 100, 20_000) / 100).toFixed(2)],
  [/\b(title|headline|subject)$/, ({ seed }) => clause(seed)],
  [/\b(body|content|text)$/, ({ seed }) => sentences(seed, between(seed, 2, 4))],
  [/\b(description|summary|bio|message|note|reason|comment)s?$/, ({ seed }) => sentences(seed, 1)],
  [/\bname$/, name],
];

export function mockText(place: Place): string {
  const words = wordsOf(place.fieldName);
  return byName.find(([pattern]) => pattern.test(words))?.[1](place) ?? phrase(place.seed);
}
