// Runs tables of marked FSH. Each «…» holds exactly one error and each ‹…› one warning, and there are no others.
import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { DiagnosticSeverity } from 'vscode-languageserver-types';
import { DEFAULT_SETTINGS } from '../../src/compiler/core/settings';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { quickFixes } from '../../src/features/quick-fixes';
import { open } from '../marked';
import { libraryWith } from './library';

export interface Options {
  /** Words in the first message. */
  says?: string;
  /** A quick fix gives a text that holds this, with no error or warning. */
  fix?: string;
  release?: string;
  files?: Record<string, string>;
  instanceOptions?: object;
  /** The content of a dependency. */
  resources?: object[];
  /** Dependencies that could not be loaded. */
  missing?: string[];
}

/** Valid FSH, or the codes of its marks in the order of the text, and the FSH. */
export type Case = string | [codes: string, fsh: string, options?: Options];

export const CORE = 'http://hl7.org/fhir/StructureDefinition/';

const lines = (...parts: string[]) => parts.map((part) => `${part}\n`).join('');
export const profile = (parent: string, ...rules: string[]) =>
  lines('Profile: P', `Parent: ${parent}`, ...rules);
export const child = (...rules: string[]) => lines('Profile: Q', 'Parent: P', ...rules);
export const extension = (...rules: string[]) => lines('Extension: E', ...rules);
export const logical = (...rules: string[]) => lines('Logical: L', ...rules);
export const valueSet = (...rules: string[]) => lines('ValueSet: V', ...rules);
export const codeSystem = (...rules: string[]) => lines('CodeSystem: C', ...rules);
export const ruleSet = (header: string, ...rules: string[]) => lines(`RuleSet: ${header}`, ...rules);
export const instance = (of: string, ...rules: string[]) =>
  lines('Instance: i', `InstanceOf: ${of}`, ...rules);
/** An instance with an error on its name. */
export const lacking = (of: string, ...rules: string[]) =>
  lines('Instance: «i»', `InstanceOf: ${of}`, ...rules);
export const inline = (name: string, of: string, ...rules: string[]) =>
  lines(`Instance: ${name}`, `InstanceOf: ${of}`, 'Usage: #inline', ...rules);
export const slicing = (path: string, by: string, type = 'value', rules = 'open') =>
  [`discriminator.type = #${type}`, `discriminator.path = "${by}"`, `rules = #${rules}`]
    .map((rule) => `* ${path} ^slicing.${rule}`)
    .join('\n');

export function openCase(
  fsh: string,
  { release = 'r4', files, instanceOptions, resources, missing }: Options = {},
) {
  return open(fsh, {
    files,
    library: libraryWith(release, resources, missing),
    settings: { instanceOptions: { ...DEFAULT_SETTINGS.instanceOptions, ...instanceOptions } },
  });
}

export function faultsOf({ project, uri }) {
  return diagnosticsOf(project, uri).filter(({ severity }) => severity !== DiagnosticSeverity.Hint);
}

function assertFix(opened, wanted: string) {
  const texts = quickFixes(opened.project, opened.uri).map(({ edits }) =>
    TextDocument.applyEdits(opened.document, edits),
  );
  const text = texts.find((one) => one.includes(wanted));
  assert.ok(text, `No fix gives ${wanted}. They give:\n${texts.join('\n---\n')}`);
  opened.project.setText(opened.uri, text);
  assert.deepEqual(
    faultsOf(opened).map(({ message }) => message),
    [],
    text,
  );
}

export function assertCase(one: Case) {
  const [codes, fsh, options = {}] = typeof one === 'string' ? ['', one] : one;
  const opened = openCase(fsh, options);
  const { document, errors, warnings } = opened;
  const found = faultsOf(opened);
  const shown = found
    .map(({ code, range, message }) => `${code} at "${document.getText(range)}": ${message}`)
    .join('\n');
  assert.equal(found.map(({ code }) => code).join(' '), codes, shown || `Expected ${codes}, found nothing.`);
  assert.equal(errors.length + warnings.length, found.length, 'Each code needs a mark.');
  for (const { severity, range } of found) {
    const [start, end] = (severity === DiagnosticSeverity.Error ? errors : warnings).shift() ?? [];
    assert.ok(
      start <= document.offsetAt(range.start) && document.offsetAt(range.end) <= end,
      `Off its mark: ${shown}`,
    );
  }
  if (options.says)
    assert.ok(String(found[0].message).includes(options.says), `Lacks "${options.says}": ${shown}`);
  if (options.fix) assertFix(opened, options.fix);
}

export function cases(title: string, table: Record<string, Case>) {
  describe(title, () => {
    for (const [name, one] of Object.entries(table)) it(name, () => assertCase(one));
  });
}
