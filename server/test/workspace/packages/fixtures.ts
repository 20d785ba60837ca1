import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseConfiguration } from '../../../src/guide/config';

export const HEAD = 'canonical: http://example.org/fhir\nFSHOnly: true\n';
export const R4 = `${HEAD}fhirVersion: 4.0.1\n`;

/** A folder that is new for each test of the enclosing suite. */
export function temporaryFolder() {
  const folder = { path: '' };
  beforeEach(() => void (folder.path = fs.mkdtempSync(path.join(os.tmpdir(), 'fsh packages é#'))));
  afterEach(() => fs.rmSync(folder.path, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(
      file,
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
}

export function cachePackage(home, label, files = {}) {
  const [name, version] = label.split('#');
  const folder = path.join(home, '.fhir/packages', label, 'package');
  writeFiles(folder, { 'package.json': { name, version }, ...files });
  return folder;
}

export function profile(name, more = {}) {
  const url = `http://example.org/StructureDefinition/${name}`;
  return {
    resourceType: 'StructureDefinition',
    id: name.toLowerCase(),
    name,
    url,
    type: 'Patient',
    kind: 'resource',
    derivation: 'constraint',
    snapshot: { element: [{ id: 'Patient', path: 'Patient' }] },
    ...more,
  };
}

export function withDependencies(...lines) {
  return `${R4}dependencies:\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export function configurationOf(text) {
  const { configuration } = parseConfiguration(text);
  assert.ok(configuration);
  return configuration;
}

export function applyEdits(text, edits) {
  return [...edits]
    .sort((a, b) => b.start - a.start)
    .reduce((now, edit) => now.slice(0, edit.start) + edit.text + now.slice(edit.end), text);
}

/** Each problem's code and the text that it marks. */
export function marked(text, problems) {
  return problems.map(({ code, start, end }) => `${code} ${text.slice(start, end)}`);
}
