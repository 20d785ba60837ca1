import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The rooms of the server, each with the rooms that it must never import. */
const FORBIDDEN_ROOMS = {
  syntax: ['fhir', 'analysis', 'features', 'workspace', 'lsp', 'cli'],
  fhir: ['syntax', 'analysis', 'features', 'workspace', 'lsp', 'cli'],
  analysis: ['features', 'workspace', 'lsp', 'cli'],
  features: ['workspace', 'lsp', 'cli'],
  workspace: ['lsp', 'cli'],
};
const INPUT_AND_OUTPUT = {
  regex: '^(node:)?(fs|os|net|https?|child_process|worker_threads)(/|$)',
  message: 'Only workspace/ and the doors do I/O.',
};

const roomRules = Object.entries(FORBIDDEN_ROOMS).map(([room, forbidden]) => ({
  files: [`server/src/${room}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`,
            message: 'Imports point one way: see docs/architecture.md.',
          },
          ...(room === 'workspace' ? [] : [INPUT_AND_OUTPUT]),
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['**/node_modules', '**/dist', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['server/src/**', 'client/src/**', 'scripts/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['**/*.test.mjs'], languageOptions: { globals: globals.mocha } },
  roomRules,
);
