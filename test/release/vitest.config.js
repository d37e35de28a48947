import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

const minutes = 60_000;

export default defineConfig({
  ...base,
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    ...base.test,
    include: ['test/release/*.test.ts'],
    exclude: [],
    // Installs and builds take as long as the registry and the machine make them.
    testTimeout: 5 * minutes,
    hookTimeout: 25 * minutes,
    expect: { poll: { timeout: 2 * minutes, interval: 200 } },
  },
});
