import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import importRules from './scripts/import-rules.mjs';

const FHIR_ROOMS = ['incremental', 'wording', 'fhir'];
const FSH_ROOMS = ['incremental', 'wording', 'syntax', 'source'];
const BELOW_PROJECT = [...FHIR_ROOMS, ...FSH_ROOMS, 'terminology', 'fhirpath', 'validation', 'compiler'];

/** The rooms of the server, each with the rooms that it may import. */
const ROOMS = {
  incremental: [],
  wording: [],
  fhir: FHIR_ROOMS,
  terminology: FHIR_ROOMS,
  fhirpath: [...FHIR_ROOMS, 'terminology'],
  validation: [...FHIR_ROOMS, 'terminology', 'fhirpath'],
  syntax: [],
  source: FSH_ROOMS,
  compiler: [...FHIR_ROOMS, ...FSH_ROOMS, 'terminology', 'fhirpath'],
  project: BELOW_PROJECT,
  features: [...BELOW_PROJECT, 'project'],
  workspace: [...BELOW_PROJECT, 'project', 'features'],
};
const INPUT_AND_OUTPUT = {
  regex: '^(node:)?(fs|os|net|https?|child_process|worker_threads)(/|$)',
  message: 'Only workspace/ and the doors do I/O.',
};

const COMPILER_INSIDES = {
  regex: '/compiler/(?!core/|for-features$)',
  message: 'Take it from compiler/for-features.ts.',
};

function forbiddenTo(room) {
  return [...Object.keys(ROOMS), 'lsp', 'cli'].filter(
    (other) => other !== room && !ROOMS[room].includes(other),
  );
}

const roomRules = Object.keys(ROOMS).map((room) => ({
  files: [`server/src/${room}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${forbiddenTo(room).join('|')})(/|$)`,
            message: 'Imports point one way: see docs/architecture.md.',
          },
          ...(room === 'features' ? [COMPILER_INSIDES] : []),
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
  {
    files: ['server/src/**/*.ts', 'client/src/**/*.ts'],
    plugins: { imports: importRules },
    rules: { 'imports/no-folder-cycle': 'error' },
  },
);
