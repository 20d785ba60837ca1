import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver-types';

/** Warnings and hints can be turned off by their code. Errors cannot, since they would fail the build. */
export function isEnabled({ severity, code }: Diagnostic, disabled: readonly string[]): boolean {
  return severity === DiagnosticSeverity.Error || !disabled.includes(String(code));
}

export function withoutDisabled(
  diagnostics: readonly Diagnostic[],
  disabled: readonly string[],
): Diagnostic[] {
  return diagnostics.filter((diagnostic) => isEnabled(diagnostic, disabled));
}
