import assert from 'node:assert/strict';
import fs from 'node:fs';
import { pathOf } from '../../src/hosts/node/paths';
import { joined } from '../../src/workspace/files/uris';
import { cleanUpAfterEach } from '../lsp/fixture';
import { open } from './built';

/** Each as its code, and the text that it marks. */
function problemsOf(guide) {
  const document = guide.documentOf(guide.setup.uri);
  return guide.diagnostics(guide.setup.uri).map(({ code, range }) => `${code} ${document.getText(range)}`);
}

describe("SUSHI's findings about the configuration", () => {
  cleanUpAfterEach();

  for (const [written, expected, files] of [
    ['', []],
    ['publisher: Acme', ['config-wrong-type Acme']],
    ['title:', ['config-wrong-type title']],
    [
      'pages: { a.md: { title: 2020, titel: x }, b: }',
      ['config-wrong-type 2020', 'config-unknown-property titel', 'config-unknown-property b'],
    ],
    ['pages: { a.md: { generation: md } }', ['config-invalid-value md']],
    ['language: 5', ['config-invalid-value 5']],
    ['jurisdiction: US', ['config-invalid-value US']],
    ['contact: { name: A }', ['config-invalid-value name']],
    ['contact: { telecom: { system: mail } }', ['config-wrong-type telecom', 'config-invalid-value mail']],
    ['useContext: { code: "#a" }', ['config-invalid-value code']],
    ['useContext: { code: "#a", valueQuantity: 5 kg }', ['config-invalid-value 5 kg']],
    ['templates: { code: a }', ['config-invalid-value code']],
    ['global: { Patient: }', ['config-invalid-value Patient']],
    ['resources: { Patient/ann: }', ['config-invalid-value Patient/ann']],
    ['groups: [a]', ['config-wrong-type groups', 'config-invalid-value a']],
    ['groups: { g: { resources: Patient/ann } }', ['config-invalid-value Patient/ann']],
    ['groups: { g: { resources: [ann, Patient/ann] } }', ['config-unused Patient/ann']],
    [
      'resources: { Patient/ann: { groupingId: h } }\ngroups: { g: { resources: [ann] } }',
      ['group-conflict ann'],
    ],
    ['history: { current: x }', ['config-unsupported history']],
    ['menu: { A: { B: { C: c.html } } }', ['config-menu B']],
    ['menu:', ['config-wrong-type menu', 'config-incomplete menu']],
    ['title: *x', ['config-syntax *x']],
    ['extension: &a [{ extension: *a }]', ['config-syntax *a']],
    [
      '',
      ['predefined-unlisted id: example.ward'],
      { 'input/examples/deep/a.json': '{"resourceType":"Patient","id":"a"}' },
    ],
    ['pages: { index.md: }', [], { 'input/pagecontent/index.xml': '' }],
    ['', [], { 'input/pagecontent/Thumbs.db': '', 'input/pagecontent/.gitkeep': '' }],
  ] as [string, string[], object?][]) {
    it(`gives ${expected.join(' and ') || 'none'} for ${JSON.stringify(written || files || '')}`, () => {
      assert.deepEqual(problemsOf(open(`${written}\n`, files)), expected);
    });
  }

  it('follows the files, and says that the configuration must be checked again', () => {
    const guide = open('', { 'input/includes/other.md': '' });
    const menu = joined(guide.root!, 'input/includes/menu.xml');
    assert.deepEqual(problemsOf(guide), []);
    guide.takeStale();
    fs.writeFileSync(pathOf(menu), '<ul/>');
    guide.changedOnDisk([menu]);
    assert.ok(guide.takeStale().includes(guide.setup.uri!));
    assert.deepEqual(problemsOf(guide), ['config-unused menu']);
  });
});
