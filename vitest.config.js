import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

if (process.env.npm_lifecycle_event === 'test') {
  console.log('Leaving out the tests of the package and the containers: npm run test:release');
}

export default defineConfig({
  // Apollo's packages load graphql's CommonJS build; tests must share that one copy of its classes.
  resolve: {
    alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }],
  },
  test: {
    include: ['{gateway,services,test}/**/*.test.ts'],
    exclude: ['**/node_modules/**', '**/dist/**', 'test/release/**'],
    // Worker threads inherit this, so they too run from the TypeScript source.
    execArgv: ['--import', new URL('gateway/test/register.js', import.meta.url).href],
    env: { APOLLO_TELEMETRY_DISABLED: 'true' },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000 } },
  },
});
