// Adds to .env a random value for each variable that docker-compose.yml requires and .env lacks.
import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';

const file = new URL('../.env', import.meta.url);
const compose = readFileSync(new URL('../docker-compose.yml', import.meta.url), 'utf8');
const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
const kept = parseEnv(text);

const required = new Set(Array.from(compose.matchAll(/\$\{(\w+):\?/g), ([, name]) => name));
const missing = [...required].filter((name) => !kept[name]);

/** Hexadecimal needs no escaping in a URL. Standard Webhooks sets the form of its own secret. */
function secretFor(name) {
  const bytes = randomBytes(32);
  return name === 'EVENT_SECRET' ? `whsec_${bytes.toString('base64')}` : bytes.toString('hex');
}

if (missing.length > 0) {
  const lines = missing.map((name) => `${name}=${secretFor(name)}\n`).join('');
  appendFileSync(file, /[^\n]$/.test(text) ? `\n${lines}` : lines, { mode: 0o600 });
  console.log(`Added to .env: ${missing.join(', ')}.`);
} else {
  console.log('.env already has every secret.');
}
