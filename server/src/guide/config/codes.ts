/** Every diagnostic about the configuration, packages and files, with its severity. The codes are stable. */
export const WORKSPACE_CODES = {
  'config-syntax': 'error',
  'config-lax-syntax': 'warning',
  'config-missing-property': 'error',
  'config-invalid-value': 'error',
  'config-fhir-version': 'error',
  'config-ambiguous': 'error',
  'config-unknown-property': 'warning',
  'config-numeric-version': 'warning',
  'work-group': 'warning',
  'dependency-no-version': 'error',
  'dependency-name': 'warning',
  'dependency-legacy-xver': 'warning',
  'dependency-missing': 'warning',
  'dependency-damaged': 'warning',
  'dependency-no-snapshots': 'warning',
  'dependency-other-release': 'warning',
  'dependency-other-version': 'hint',
  'dependency-indirect-missing': 'hint',
  'predefined-unreadable': 'warning',
  'file-encoding': 'warning',
  'file-too-large': 'error',
  'file-unreadable': 'error',
  'misplaced-sources': 'error',
} as const satisfies Record<string, 'error' | 'warning' | 'hint'>;

export type WorkspaceCode = keyof typeof WORKSPACE_CODES;
