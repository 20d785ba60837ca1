import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { quickFixes, rewrites } from '../../src/features/quick-fixes';
import { open } from '../marked';
import { cases, CORE, extension, faultsOf, instance, lacking, profile, ruleSet } from './cases';

const patient = (...rules) => instance('Patient', ...rules);
const XVER = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-';

cases('quick fixes for slips of the keyboard', {
  'spaces round =': ['missing-space', patient('* «gender=#male»'), { fix: 'gender = #male' }],
  'straight quotes': ['invalid-literal', patient('Title: «“A”»'), { fix: '"A"' }],
  'the # of a code': ['invalid-value', patient('* name.use = «official»'), { fix: '#official' }],
  'a quoted code with a space': ['invalid-value', patient('* language = «"a b"»'), { fix: '#"a b"' }],
  'the # of a severity': [
    'missing-part',
    'Invariant: a-1\nDescription: "A"\nSeverity: «error»',
    { fix: '#error' },
  ],
  'the ^ of a property': [
    'unknown-element',
    profile('Patient', '* «experimental» = true'),
    { fix: '^experimental' },
  ],
  'doubled quotes': ['stray-quotes', profile('Patient', '* name ^short = ‹""A""›'), { fix: '= "A"' }],
  'a comma in a context, with no space': [
    'sushi-limitation',
    extension('Context: ‹Patient,Group›'),
    { fix: 'Patient, Group' },
  ],
  'missing elements, with CRLF': [
    'missing-element',
    lacking('Observation', '* code = #a // note').replaceAll('\n', '\r\n'),
    { fix: '// note\r\n* status' },
  ],
  'missing elements, below an insert': [
    'missing-element',
    ruleSet('R', '* code = #a') + lacking('Observation', '* insert R'),
    { fix: 'insert R\n* status' },
  ],
});

describe('quick fixes', () => {
  const fixesOf = (fsh, options?) => {
    const { project, uri, document } = open(fsh, options);
    return quickFixes(project, uri).map((fix) => ({
      ...fix,
      text: TextDocument.applyEdits(document, fix.edits),
    }));
  };

  it('turn an element of R5 into its extension, and ask for the package', () => {
    const [{ text, dependency }] = fixesOf(profile('Observation', '* triggeredBy 1..1'));
    assert.ok(
      text.includes(`* extension contains ${XVER}Observation.triggeredBy named triggeredBy 1..1`),
      text,
    );
    assert.equal(dependency, 'hl7.fhir.uv.xver-r5.r4');
  });

  it('are certain only of letter case and [x]', () => {
    const fixes = fixesOf(profile('Patient', '* birthdate MS', '* deceased MS', '* gendre MS'));
    assert.deepEqual(
      fixes.map(({ certain }) => certain),
      [true, true, false],
    );
  });

  it('edit a rule set in another file, but never unasked', () => {
    const [fix] = fixesOf(profile('Patient', '* insert R'), {
      files: { 'r.fsh': ruleSet('R', '* birthdate MS') },
    });
    assert.deepEqual(
      [fix.edits, Object.keys(fix.changes), fix.certain],
      [[], ['file:///guide/input/fsh/r.fsh'], false],
    );
  });

  for (const release of ['r4', 'r5']) {
    it(`complete an empty instance of any resource of ${release}`, () => {
      const { project, uri } = open('', { release });
      const resources = project.model.library.core(release as 'r4').entries('resource');
      const text = resources
        .filter(({ abstract }) => !abstract)
        .map(({ type }) => `Instance: a${type}\nInstanceOf: ${type}\nUsage: #example\n`)
        .join('\n');
      project.setText(uri, text);
      const edits = quickFixes(project, uri).flatMap((fix) => fix.edits);
      assert.ok(edits.length > 100);
      project.setText(uri, TextDocument.applyEdits(project.file(uri).document, edits));
      assert.deepEqual(
        faultsOf({ project, uri }).map(({ message }) => message),
        [],
      );
    });
  }
});

describe('turning ^context rules into Context:', () => {
  const rules = (...contexts) =>
    contexts.flatMap(([type, expression]) => [
      `* ^context[+].type = #${type}`,
      `* ^context[=].expression = "${expression}"`,
    ]);
  const rewritten = (fsh) => {
    const { project, uri, document, position } = open(fsh.replace('^context', '^con‸text'));
    return rewrites(project, uri, { start: position, end: position }).map(({ edits }) =>
      TextDocument.applyEdits(document, edits),
    );
  };

  it('keeps every kind of context', () => {
    const [text] = rewritten(
      extension(
        ...rules(
          ['element', 'Patient.name'],
          ['fhirpath', 'Group.member'],
          ['element', `${CORE}bp#Observation.component:SystolicBP`],
          ['extension', `${CORE}patient-animal#species`],
        ),
      ),
    );
    assert.equal(
      text,
      extension(
        `Context: Patient.name, "Group.member", ${CORE}bp#component[SystolicBP], ${CORE}patient-animal#extension[species]`,
      ),
    );
    assert.deepEqual(faultsOf(open(text)), []);
  });

  it('is not offered where it would lose something', () => {
    assert.deepEqual(rewritten(extension(...rules(['element', 'Patient']), '* ^context[=].id = "a"')), []);
  });
});
