import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import importRules from './scripts/import-rules.mjs';

const FHIR_LAYERS = ['incremental', 'wording', 'fhir'];
const FSH_LAYERS = ['incremental', 'wording', 'syntax', 'source'];
const BELOW_PROJECT = [
  ...FHIR_LAYERS,
  ...FSH_LAYERS,
  'terminology',
  'fhirpath',
  'validation',
  'comparison',
  'compiler',
];

/** The layers of the server, each with the layers that it may import. */
const LAYERS = {
  incremental: [],
  wording: [],
  fhir: FHIR_LAYERS,
  terminology: FHIR_LAYERS,
  fhirpath: [...FHIR_LAYERS, 'terminology'],
  validation: [...FHIR_LAYERS, 'terminology', 'fhirpath'],
  comparison: [...FHIR_LAYERS, 'terminology', 'fhirpath', 'validation'],
  syntax: [],
  source: FSH_LAYERS,
  compiler: [...FHIR_LAYERS, ...FSH_LAYERS, 'terminology', 'fhirpath'],
  project: BELOW_PROJECT,
  guide: [...BELOW_PROJECT, 'project'],
  decompiler: [...BELOW_PROJECT, 'project', 'guide'],
  preview: [...BELOW_PROJECT, 'project', 'guide'],
  features: [...BELOW_PROJECT, 'project', 'guide', 'decompiler', 'preview'],
  workspace: [...BELOW_PROJECT, 'project', 'guide', 'decompiler', 'preview', 'features'],
};
/** Only these folders may know that they run on Node. All else runs in a web worker too. */
const ON_NODE = ['server/src/hosts/node/**', 'server/src/cli/**', 'server/src/lsp/connection/**'];
const NODE_MODULES = {
  regex: `^(node:|(${builtinModules.join('|')})$|vscode-languageserver/node)`,
  message: 'Reach it through the Host: see docs/architecture.md.',
};
const NODE_GLOBALS = ['Buffer', 'process', 'setImmediate', '__dirname', '__filename'];

/** An entry point may import types from anywhere, since they add no behaviour. */
const BEHIND_THE_SERVICE = {
  regex: `^(\\.\\./)+(?!workspace/(service|files/uris)$|wording/)(${Object.keys(LAYERS).join('|')})/`,
  allowTypeImports: true,
  message: 'Take it from workspace/service.',
};

const COMPILER_INSIDES = {
  regex: '/compiler/(?!core/|for-features$)',
  message: 'Take it from compiler/for-features.ts.',
};

function forbiddenTo(layer) {
  return [...Object.keys(LAYERS), 'hosts', 'lsp', 'cli', 'api'].filter(
    (other) => other !== layer && !LAYERS[layer].includes(other),
  );
}

const layerRules = Object.keys(LAYERS).map((layer) => ({
  files: [`server/src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${forbiddenTo(layer).join('|')})(/|$)`,
            message: 'Imports point one way: see docs/architecture.md.',
          },
          ...(layer === 'features' ? [COMPILER_INSIDES] : []),
          NODE_MODULES,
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
  layerRules,
  {
    files: ['server/src/{lsp,api,hosts}/**'],
    ignores: ON_NODE,
    rules: { 'no-restricted-imports': ['error', { patterns: [NODE_MODULES] }] },
  },
  {
    files: ['server/src/**'],
    ignores: ON_NODE,
    rules: { 'no-restricted-globals': ['error', ...NODE_GLOBALS] },
  },
  {
    files: ['server/src/{lsp,cli,api}/**'],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: [BEHIND_THE_SERVICE] }] },
  },
  {
    files: ['server/src/**/*.ts', 'client/src/**/*.ts'],
    plugins: { imports: importRules },
    rules: { 'imports/no-folder-cycle': 'error' },
  },
);
