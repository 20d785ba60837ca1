// Runs the examples of docs/diagnostics/. A right example keeps the files of the wrong one that it does not replace.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { SEVERITY_OF } from '../src/source/codes';
import { VALIDATION_CODES } from '../src/validation/core/codes';
import { SITE_CODES } from '../src/guide/checks/codes';
import { nodeHost } from '../src/hosts/node/host';
import { uriOf } from '../src/hosts/node/paths';
import { WORKSPACE_CODES } from '../src/guide/config';
import { RELEASE_CODES } from '../src/workspace/compare/hints';
import { Guide } from '../src/workspace/guide';
import {
  A,
  B,
  cleanUpAfterEach,
  CONFIG,
  config,
  folder,
  GOOD,
  packageFiles,
  profileJson,
  write,
} from './lsp/fixture';

const SEVERITIES = {
  ...SEVERITY_OF,
  ...VALIDATION_CODES,
  ...WORKSPACE_CODES,
  ...SITE_CODES,
  ...RELEASE_CODES,
};
const FILES = {
  fsh: A,
  yaml: CONFIG,
  json: 'input/resources/ann.json',
  markdown: 'input/pagecontent/index.md',
  ini: 'ig.ini',
  text: 'input/ignoreWarnings.txt',
};
/** The examples of docs/diagnostics/pages.md are parts of this guide. */
const PUBLISHED = {
  [FILES.ini]:
    '[IG]\nig = fsh-generated/resources/ImplementationGuide-example.ward.json\ntemplate = fhir2.base.template\n',
  [FILES.text]: '== Suppressed Messages ==\n',
  [FILES.markdown]: '### Purpose\n',
  [A]: 'Profile: WardPatient\nParent: Patient\nId: ward-patient\nTitle: "Ward Patient"\nDescription: "A patient."\n',
};
const PUBLISHED_CONFIG =
  'id: example.ward\nname: Ward\nstatus: draft\ncopyrightYear: 2026+\nreleaseLabel: ci-build\nmenu: { Artifacts: artifacts.html }\n' +
  config().replace('FSHOnly: true\n', '');
const NEEDS_GUIDE =
  /^(config-(syntax|lax-syntax|wrong-type|unsupported|deprecated|incomplete|unused|name|menu|unknown-name)|group-conflict|page-.*|predefined-unlisted|experimental-content)$/;
const XVER = '.fhir/packages/hl7.fhir.uv.xver-r5.r4#0.1.0/';

const PAGES = path.join(__dirname, '../../docs/diagnostics');
const pages = fs.readdirSync(PAGES).map((name) => fs.readFileSync(path.join(PAGES, name), 'utf8'));
const entries = pages
  .flatMap((page) => [...page.matchAll(/^### ([a-z-]+)\n\n([^]*?)(?=^##|$(?![^]))/gm)])
  .map(([, code, text]) => ({
    code,
    text,
  }));

/** No guide gives these by itself. Those of releases need an editor's setting, and are tested in lsp/changes.test.ts. */
const UNTRIED = ['internal-error', ...Object.keys(RELEASE_CODES)];

/** The wrong examples that the page can only describe. */
const DESCRIBED = {
  'config-ambiguous': (root) => {
    fs.rmSync(path.join(root, CONFIG));
    const resource =
      '{"resourceType":"ImplementationGuide","url":"http://example.org","fhirVersion":["4.0.1"]}';
    write(root, { 'input/one.json': resource, 'input/two.json': resource });
  },
  'misplaced-sources': (root) => fs.renameSync(path.join(root, 'input/fsh'), path.join(root, 'fsh')),
  'dependency-damaged': (root, home) => {
    write(root, { [CONFIG]: config('4.0.1', 'example.empty: 1.0.0') });
    fs.mkdirSync(path.join(home, '.fhir/packages/example.empty#1.0.0'));
  },
  'dependency-no-snapshots': (root, home) => {
    write(root, { [CONFIG]: config('4.0.1', 'hl7.fhir.us.core: 6.1.0') });
    write(home, {
      '.fhir/packages/hl7.fhir.us.core#6.1.0/package/StructureDefinition-core.json': profileJson('Core'),
    });
  },
  'dependency-indirect-missing': dependingOn({ 'example.absent': '1.0.0' }),
  'dependency-other-release': dependingOn({ 'hl7.fhir.r5.core': '5.0.0' }),
  'dependency-other-version': dependingOn({ 'hl7.fhir.us.core': '4.0.0' }, 'hl7.fhir.us.core: 6.1.0'),
  'page-name-clash': (root) =>
    write(root, { 'input/pagecontent/index.xml': '<div xmlns="http://www.w3.org/1999/xhtml"/>' }),
  'page-folder-content': (root) => write(root, { 'input/pagecontent/ward.png': '' }),
  'baseline-unreadable': (root) => write(root, { 'fsh-baseline.txt': '<<<<<<< HEAD\n' }),
  'file-encoding': (root) => write(root, { [A]: Buffer.from(`\ufeff${GOOD}`, 'utf16le') }),
  'file-too-large': (root) => fs.truncateSync(path.join(root, A), 60 * 2 ** 20),
  // Permissions would not stop a test that runs as root.
  'file-unreadable': (root) => execFileSync('mkfifo', [path.join(root, B)]),
};

/** Has the guide declare a package with these dependencies. US Core 4.0.0 is in the cache. */
function dependingOn(dependencies, ...declared) {
  return (root, home) => {
    write(root, { [CONFIG]: config('4.0.1', 'example.top: 1.0.0', ...declared) });
    write(home, {
      '.fhir/packages/example.top#1.0.0/package/package.json': JSON.stringify({ dependencies }),
      '.fhir/packages/hl7.fhir.us.core#4.0.0/package/package.json': '{}',
    });
  };
}

function filesIn(example) {
  const blocks = [...example.matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  return Object.fromEntries(blocks.map(([, language, text]) => [FILES[language], text]));
}

function homeWithPackages() {
  const extension = profileJson('Instantiates', {
    url: 'http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.instantiates',
    kind: 'complex-type',
    type: 'Extension',
    baseDefinition: 'http://hl7.org/fhir/StructureDefinition/Extension',
    differential: { element: [] },
  });
  return folder({
    ...packageFiles('hl7.fhir.us.core', '6.1.0', '.fhir/packages/hl7.fhir.us.core#6.1.0/'),
    ...packageFiles('hl7.fhir.uv.xver-r5.r4', '0.1.0', XVER),
    [`${XVER}package/extension.json`]: extension,
  });
}

async function codesOf(code, files, showsHints, prepare?) {
  const isOfSite = code in SITE_CODES || NEEDS_GUIDE.test(code);
  const own = files[CONFIG] ?? '';
  const rest = (isOfSite ? PUBLISHED_CONFIG : config())
    .split('\n')
    .filter((line) => !own.includes(line.split(' ')[0]));
  if (!isOfSite && own.includes('FSHOnly: false')) rest.push('menu: { Artifacts: artifacts.html }');
  const root = folder({ [A]: '', ...(isOfSite && PUBLISHED), ...files, [CONFIG]: [...rest, own].join('\n') });
  const home = homeWithPackages();
  prepare?.(root, home);
  const guide = Guide.inFolder(uriOf(root), { host: nodeHost({ home }), onFault: assert.ifError });
  await guide.indexing;
  const codes = guide.uris().flatMap((uri) => guide.acceptance.shownIn(uri, true).map(({ code }) => code));
  return [...new Set(codes)].filter((code) => showsHints || SEVERITIES[code] !== 'hint');
}

describe('docs/diagnostics/', () => {
  cleanUpAfterEach();

  it('has one entry for each code, with its severity', () => {
    const stated = entries.map(({ code, text }) => [code, /^\*\*(\w+)\.\*\*/.exec(text)?.[1].toLowerCase()]);
    assert.deepEqual(stated.sort(), Object.entries(SEVERITIES).sort());
  });

  it('has an index with an anchor for each code, which leads to its entry', () => {
    const index = fs.readFileSync(`${PAGES}.md`, 'utf8');
    const links = [...index.matchAll(/<a id="([a-z-]+)"><\/a>\[\1\]\(diagnostics\/(.+?)#\1\)/g)];
    assert.deepEqual(links.map(([, code]) => code).sort(), Object.keys(SEVERITIES).sort());
    for (const [, code, page] of links)
      assert.ok(fs.readFileSync(path.join(PAGES, page), 'utf8').includes(`### ${code}\n`), code);
  });

  for (const { code, text } of entries.filter(({ code }) => !UNTRIED.includes(code))) {
    it(`has a wrong and a right example of ${code}`, async function () {
      if (code === 'file-unreadable' && process.platform === 'win32') this.skip();
      const [, wrong, right] = text.split(/^(?:Wrong|Right):/m).map(filesIn);
      const isHint = SEVERITIES[code] === 'hint';
      assert.deepEqual(await codesOf(code, wrong, isHint, DESCRIBED[code]), [code]);
      assert.deepEqual(await codesOf(code, { ...wrong, ...right }, isHint), []);
    });
  }
});
