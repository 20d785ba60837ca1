// Scratch guides and editors for tests. Whatever a test makes here is gone when it ends.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { builtInCore } from '../built-in';
import { Editor } from './editor';

export const CONFIG = 'sushi-config.yaml';
export const A = 'input/fsh/a.fsh';
export const B = 'input/fsh/b.fsh';
export const GOOD = 'Profile: Core\nParent: Patient\n* name 1..*\n';
export const BAD = 'Profile: Core\nParent: Patient\n* nmae 1..*\n';
export const CHILD = 'Profile: Child\nParent: Core\n';
const PATIENCE_MS = 30_000;

const editors = [];
const folders = [];

/** Call this in each `describe` that uses this file. It also fails if a server logged a fault. */
export function cleanUpAfterEach() {
  afterEach(async () => {
    const started = editors.splice(0);
    await Promise.all(started.map((editor) => editor.stop()));
    for (const root of folders.splice(0)) fs.rmSync(root, { recursive: true, force: true });
    assert.deepEqual(
      started.flatMap((editor) => editor.faults()),
      [],
    );
  });
}

export function config(fhirVersion = '4.0.1', ...dependencies) {
  const declared = dependencies.length
    ? `dependencies:\n${dependencies.map((line) => `  ${line}\n`).join('')}`
    : '';
  return `canonical: http://example.org/fhir\nfhirVersion: ${fhirVersion}\nFSHOnly: true\n${declared}`;
}

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}

export function folder(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-test-')));
  folders.push(root);
  write(root, files);
  return root;
}

export const guide = (files = {}) => folder({ [CONFIG]: config(), ...files });

export async function edit(root, options = {}) {
  const editor = await Editor.start(root, { home: options.home ?? folder(), ...options });
  editors.push(editor);
  return editor;
}

/** An environment in which the server first runs this script. */
export function preloading(script) {
  return {
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(folder({ 'first.cjs': script }), 'first.cjs'))}`,
  };
}

/** Tries the assertions until they hold. */
export async function eventually(assertions) {
  for (const end = Date.now() + PATIENCE_MS; ; await delay(25)) {
    try {
      return await assertions();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

export const errors = (diagnostics) => diagnostics.filter(({ severity }) => severity === 1);
export const errorLines = (diagnostics) => errors(diagnostics).map(({ range }) => range.start.line);
export const codes = (diagnostics) => diagnostics.map(({ code }) => code);
export const at = (line, character) => ({ position: { line, character } });
export const applied = (text, edits) =>
  TextDocument.applyEdits(TextDocument.create('', 'fsh', 0, text), edits);

export function actionsFor(editor, file, diagnostic) {
  return editor.ask('codeAction', file, { range: diagnostic.range, context: { diagnostics: [diagnostic] } });
}

/** A profile of Patient with only a differential. */
export function profileJson(name, more = {}) {
  return JSON.stringify({
    resourceType: 'StructureDefinition',
    id: name.toLowerCase(),
    url: `http://example.org/other/StructureDefinition/${name.toLowerCase()}`,
    name,
    status: 'active',
    kind: 'resource',
    abstract: false,
    type: 'Patient',
    baseDefinition: 'http://hl7.org/fhir/StructureDefinition/Patient',
    derivation: 'constraint',
    differential: { element: [{ id: 'Patient.name', path: 'Patient.name', min: 1 }] },
    ...more,
  });
}

/** The files of a package that defines the profile `Core`. */
export function packageFiles(name, version, prefix = '') {
  const [patient] = builtInCore('r4').as('core').find('http://hl7.org/fhir/StructureDefinition/Patient');
  const element = patient
    .read()
    .snapshot.element.map((each) => (each.id === 'Patient.name' ? { ...each, min: 1 } : each));
  return {
    [`${prefix}package/package.json`]: JSON.stringify({ name, version, fhirVersions: ['4.0.1'] }),
    [`${prefix}package/StructureDefinition-core.json`]: profileJson('Core', { snapshot: { element } }),
  };
}

export const homeWith = (name, version) =>
  folder(packageFiles(name, version, `.fhir/packages/${name}#${version}/`));
