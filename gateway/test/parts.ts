// Real parts that some tests need. One that is missing is skipped aloud, but fails the run in CI.
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';

function found(value, part, hint) {
  if (value) return value;
  if (process.env.CI) throw new Error(`${part} is missing: ${hint}.`);
  process.stderr.write(`Skipping the tests that need ${part}: ${hint}.\n`);
  return undefined;
}

function answers(url, defaultPort) {
  const { hostname, port } = new URL(url);
  return new Promise((resolve) => {
    const socket = connect(Number(port || defaultPort), hostname);
    socket.once('error', () => resolve(undefined));
    socket.once('connect', () => {
      socket.destroy();
      resolve(url);
    });
  });
}

/** The URL of a Postgres server on which tests may create databases, or undefined. */
export async function findPostgres() {
  const url = process.env.TEST_DATABASE_URL ?? 'postgres://postgres@127.0.0.1:5432/postgres';
  return found(await answers(url, 5432), 'Postgres', 'start one, or set TEST_DATABASE_URL');
}

/** The path of a program on PATH, or undefined. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path = names.flatMap((name) => folders.map((dir) => join(dir, name))).find(existsSync);
  return found(path, names[0], 'install it on PATH');
}
