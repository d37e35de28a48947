import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of gateway/src. Each may import only those listed after it. */
const layers = [
  'cli',
  'check',
  'embed',
  'server',
  'realtime',
  'request',
  'guard',
  'plan',
  'execute',
  'subgraph',
  'insight',
  'state',
  'supergraph',
  'config',
  'core',
];
const services = ['users', 'posts', 'comments', 'admin'];
const tests = ['**/*.test.ts', '**/test/**'];

const blog = { regex: '(^|/)services/|^@weft-blog/', message: 'The gateway knows no service.' };
const forbid = (files, ...patterns) => ({
  files: [files],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['**/dist/', '**/node_modules/', '.data/', '.weft/', 'services/*/src/generated/'] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/src/**/*.ts'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  forbid('gateway/**', blog),
  layers.map((layer, index) =>
    forbid(`gateway/src/${layer}/**`, blog, {
      regex: `^(\\.\\./)+(${['index\\.js', ...layers.slice(0, index).map((name) => `${name}/`)].join('|')})`,
      message: `${layer}/ may import only: ${layers.slice(index + 1).join(', ') || 'libraries'}.`,
    }),
  ),
  [...services, 'kit'].map((name) =>
    forbid(`services/${name}/**`, {
      regex: `^(@weft-blog/|(\\.\\./){2,})(${[...services.filter((other) => other !== name), 'gateway'].join('|')})(/|$)`,
      message: 'A service imports neither another service nor the gateway.',
    }),
  ),
);
