// What the Publisher reports beyond a link that leads nowhere.
import assert from 'node:assert/strict';
import { hover } from '../../src/features/hover';
import { cleanUpAfterEach, CONFIG } from '../lsp/fixture';
import { configWith, FSH, INDEX, iniWith, openWard, WARD } from './ward';

describe("the Publisher's other rules", () => {
  cleanUpAfterEach();

  it("marks scripts and styles from other sites, and written scripts only in HL7's guides", async () => {
    const [far, style] = [
      '<script src="https://example.com/a.js">',
      '<link href="https://example.com/a.css"/>',
    ];
    const text = `${far}</script>\n\n${style}\n\n<script src="a.js"></script>\n\n<script>go()</script>\n\n\`${far}\`\n`;
    assert.deepEqual((await openWard({ [INDEX]: text })).marked(), [far, style]);
    const ofHl7 = configWith().replace('example.org/fhir', 'hl7.org/fhir/uv/ward');
    assert.deepEqual((await openWard({ [INDEX]: text, [CONFIG]: ofHl7 })).marked(), [far, style, '<script>']);
  });

  it('marks a fragment of a resource that is not there', async () => {
    const text = (id) => `{% fragment Patient/${id} JSON %} {% fragment Patient/ann XML BASE:name %}`;
    assert.deepEqual((await openWard({ [INDEX]: text('Ann') })).fixed(INDEX), [text('ann')]);
  });

  it('marks an attachment whose file is not there', async () => {
    const fsh = (name) => `Instance: letter\nInstanceOf: DocumentReference\n* status = #current
* content[0].attachment.id = "ig-loader-letter.pdf"\n* content[1].attachment.id = "ig-loader-${name}.pdf"
* content[2].attachment.id = "ig-loader-other.pdf"\n* content[2].attachment.title = "Not loaded"\n`;
    const files = { [FSH]: fsh('leter'), 'input/files/letter.pdf': '' };
    const config = configWith('parameters:\n  path-binary: input/files\n');
    assert.deepEqual((await openWard({ ...files, [CONFIG]: config })).fixed(FSH), [fsh('letter')]);
    const { marks } = await openWard(files);
    assert.deepEqual(
      marks().map(({ message }) => /path-binary/.test(message)),
      [true, true],
    );
  });

  it('marks the anchor of a group that has no artifact', async () => {
    const [kept, gone] = ['structures-resource-profiles', 'structures-logical-models'].map(
      (name) => `artifacts.html#${name}`,
    );
    const files = { [INDEX]: `[a](${kept}) [b](${gone})` };
    assert.deepEqual((await openWard(files)).marked(), [gone]);
    assert.deepEqual((await openWard({ ...files, [FSH]: `${WARD[FSH]}\nLogical: Bed\n` })).marked(), []);
  });

  it('says why a download is not made, whatever the template', async () => {
    const files = { [INDEX]: '[a](examples.json.zip)', 'ig.ini': iniWith('example.template#1.0.0') };
    assert.deepEqual((await openWard(files)).marked(), []);
    const [{ message }] = (await openWard({ ...files, [FSH]: 'Profile: P\nParent: Patient\n' })).marks();
    assert.match(message, /only for a guide that has examples/);
  });

  it("marks an id of HL7's whose realm is no country", async () => {
    const marked = async (id) => (await openWard({ [CONFIG]: configWith(`packageId: ${id}\n`) })).marked();
    assert.deepEqual(await marked('hl7.fhir.ward'), ['hl7.fhir.ward']);
    assert.deepEqual(await marked('hl7.fhir.test.ward'), []);
  });

  it("reads a template's files inside its package folder, and marks the pages that it repeats", async () => {
    const files = {
      [INDEX]: '![a](logo.png) ![b](flag.png)',
      'ig.ini': iniWith('#look'),
      'look/package/package.json': '{"base":"fhir.base.template"}',
      'look/package/content/logo.png': '',
    };
    assert.deepEqual((await openWard(files)).marked(), ['flag.png']);
    const extras = (name) => ({
      ...files,
      [INDEX]: '',
      'look/config.json': `{"extraTemplates":[{"name":"${name}"}]}`,
    });
    assert.deepEqual((await openWard(extras('mappings'))).marked(), ['#look']);
    assert.deepEqual((await openWard(extras('own'))).marked(), []);
  });
});

describe('ignoreWarnings.txt', () => {
  cleanUpAfterEach();

  it('hides the links and hints that it hides in the QA, and no error of the QA', async () => {
    const { guide, uri } = await openWard({
      [INDEX]: '[a](gone.html) [b](lost.html)',
      [FSH]: 'ValueSet: Beds\n* ^url = "http://example.com/ValueSet/Beds"\n* http://example.com/cs#a\n',
    });
    const shown = () =>
      [INDEX, FSH].flatMap((name) => guide.findingDiagnostics(uri(name)).map(({ code }) => code)).sort();
    assert.deepEqual(shown(), ['broken-link', 'broken-link', 'missing-metadata', 'url-mismatch']);
    const lines = ["The link 'gone.html' for%", 'Published value sets SHOULD conform to%', 'URL Mismatch%'];
    guide.setOpenText(
      uri('input/ignoreWarnings.txt'),
      `== Suppressed Messages ==\n# Known\n${lines.join('\n')}\n`,
    );
    assert.deepEqual(shown(), ['broken-link', 'url-mismatch']);
  });
});

describe('a binding that cannot be checked', () => {
  cleanUpAfterEach();

  it('is named in the hover of the element and of the code', async () => {
    const { guide, uri } = await openWard({
      [FSH]: `Profile: P\nParent: Observation\n* method from http://example.com/ValueSet/far (required)
Instance: o\nInstanceOf: P\n* method = http://example.com/cs#Q\n* status = #final\n`,
    });
    const at = (line, character) =>
      hover(guide.project, uri(FSH), { line, character }, { markdown: false }).contents.value;
    for (const character of [4, 34])
      assert.match(at(5, character), /Not checked.*no loaded package has the value set/);
    assert.doesNotMatch(at(6, 14), /Not checked/);
  });
});
