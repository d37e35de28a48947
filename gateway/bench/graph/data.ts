// The benchmark's users, posts and comments. Each is a function of its number, so runs are alike.
export interface User {
  id: string;
  name: string;
  bio: string;
  posts(page: { limit: number }): Post[];
}

export interface Post {
  id: string;
  title: string;
  body: string;
  publishedAt: string;
  wordCount: number;
  readingMinutes: number;
  author(): User;
  comments(page: { limit: number }): Comment[];
}

export interface Comment {
  id: string;
  body: string;
  author(): User;
  post(): Post;
}

const userCount = 20_000;
/** Comments come from this many regulars, so that some authors repeat within an answer. */
const commenterCount = 200;
const commentsPerPost = 3;

const firstNames = 'Amara Björn Chen Dana Élodie Farid Greta Hiro Inés Jonas Kavya Liam'.split(' ');
const lastNames = 'Adeyemi Becker Costa Dvořák Evans Fischer García Haddad Ito O’Neil'.split(' ');
const plainWords =
  `a about after all and autumn before between bread bridge coast cold early evening
  every field found from garden harbour home in island journey kitchen letter light market morning
  mountain never notes of old on our quiet rain recipe river road season slow small station summer
  the through to town train under village walk was we weather window winter with wool`.split(/\s+/);
/** What JSON must escape, or UTF-8 needs several bytes for. */
const awkwardWords = ['"really"', 'again.\n\nThen', 'café', '—', 'it’s', '東京', '🙂'];

function scatter(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 15) ^ 0x9e3779b9, 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) >>> 8;
}

function pick(choices: readonly string[], seed: number): string {
  return choices[scatter(seed) % choices.length] ?? '';
}

function prose(seed: number, words: number): string {
  const start = scatter(seed);
  return range(start, words)
    .map((at) => pick(scatter(-at) % 25 === 0 ? awkwardWords : plainWords, at))
    .join(' ');
}

export function range(start: number, length: number): number[] {
  return Array.from({ length }, (_, index) => start + index);
}

export function readingMinutes(wordCount: number): number {
  return Math.ceil(wordCount / 200);
}

/** The number in an id such as `u12`. */
export function numberOf(id: string): number {
  return Number(id.slice(1));
}

export function user(number: number): User {
  return {
    id: `u${number}`,
    name: `${pick(firstNames, number)} ${pick(lastNames, -number)}`,
    bio: prose(number * 4, 7),
    posts: ({ limit }) => range(0, limit).map((index) => post(number + index * userCount)),
  };
}

export function post(number: number): Post {
  const wordCount = 300 + (scatter(number) % 3000);
  return {
    id: `p${number}`,
    title: prose(number * 4 + 1, 12),
    body: prose(number * 4 + 2, 60),
    publishedAt: new Date(Date.UTC(2024, 0, 1, 0, number)).toISOString(),
    wordCount,
    readingMinutes: readingMinutes(wordCount),
    author: () => user(number % userCount),
    comments: ({ limit }) =>
      range(number * commentsPerPost, Math.min(limit, commentsPerPost)).map(comment),
  };
}

export function comment(number: number): Comment {
  return {
    id: `c${number}`,
    body: prose(number * 4 + 3, 14),
    author: () => user(scatter(number) % commenterCount),
    post: () => post(Math.floor(number / commentsPerPost)),
  };
}
