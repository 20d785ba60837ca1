// A small guide that the Publisher would build, for the tests of its pages.
import assert from 'node:assert/strict';
import { nodeHost } from '../../src/hosts/node/host';
import { uriOf } from '../../src/hosts/node/paths';
import { SITE_CODES } from '../../src/guide/checks/codes';
import { joined, relativePath } from '../../src/workspace/files/uris';
import { findingFixesOf, fixesOf } from '../../src/workspace/fixes';
import { Guide } from '../../src/workspace/guide';
import { applied, CONFIG, folder } from '../lsp/fixture';

export const INDEX = 'input/pagecontent/index.md';
export const USAGE = 'input/pagecontent/usage.md';
export const FSH = 'input/fsh/ward.fsh';
export const PROFILE = 'StructureDefinition-ward-patient';

export const configWith = (more = '') =>
  'id: example.ward\ncanonical: http://example.org/fhir\nname: Ward\nstatus: draft\nversion: 1.0.0\nfhirVersion: 4.0.1\n' +
  `copyrightYear: 2026+\nreleaseLabel: ci-build\n${more.includes('menu:') ? '' : 'menu:\n  Home: index.html\n'}${more}`;

export const iniWith = (template = 'fhir.base.template#current') =>
  `[IG]\nig = fsh-generated/resources/ImplementationGuide-example.ward.json\ntemplate = ${template}\n`;

export const WARD = {
  [CONFIG]: configWith(),
  'ig.ini': iniWith(),
  'input/ignoreWarnings.txt': '== Suppressed Messages ==\n',
  'input/images/bed.png': '',
  [INDEX]: '### Purpose\n',
  [USAGE]: '### First steps\n',
  [FSH]:
    'Profile: WardPatient\nParent: Patient\nId: ward-patient\nTitle: "Ward Patient"\nDescription: "On a ward."\n\n' +
    'Instance: ann\nInstanceOf: WardPatient\nTitle: "Ann"\nDescription: "A patient."\n',
};

/** A file that is given as `undefined` is left out. */
export function wardFolder(files = {}) {
  return folder(
    Object.fromEntries(Object.entries({ ...WARD, ...files }).filter(([, text]) => text !== undefined)),
  );
}

export async function openWard(files = {}, prepare = undefined) {
  const root = wardFolder(files);
  prepare?.(root);
  const guide = Guide.inFolder(uriOf(root), { host: nodeHost({ home: folder() }), onFault: assert.ifError });
  await guide.indexing;
  const uri = (name) => joined(uriOf(root), name);
  /** Each problem of the site, with the text that it marks. */
  const marks = () =>
    guide.uris().flatMap((each) =>
      [...guide.diagnostics(each), ...guide.findingDiagnostics(each)]
        .filter(({ code }) => code in SITE_CODES)
        .map(({ code, range, message }) => ({
          ...{ code, message, file: relativePath(guide.root, each) },
          text: guide.documentOf(each).getText(range),
        })),
    );
  /** The text of the file that each fix changes, after that fix. */
  const fixed = (name) =>
    [...fixesOf(guide, uri(name)), ...findingFixesOf(guide, uri(name))]
      .filter(({ diagnostic }) => diagnostic.code in SITE_CODES)
      .flatMap(({ changes }) => Object.entries(changes))
      .map(([each, edits]) => applied(guide.documentOf(each).getText(), edits));
  return { root, guide, uri, marks, fixed, marked: () => marks().map(({ text }) => text) };
}
