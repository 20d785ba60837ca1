import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { nodeHost } from '../../src/hosts/node/host';
import { uriOf } from '../../src/hosts/node/paths';
import { parseConfiguration } from '../../src/guide/config';
import { completeConfiguration, hoverInConfiguration } from '../../src/workspace/config-help/help';
import { Guide } from '../../src/workspace/guide';
import { A, cleanUpAfterEach, config, folder, GOOD, guide } from '../lsp/fixture';

describe('help in sushi-config.yaml', () => {
  cleanUpAfterEach();
  let options;
  beforeEach(() => {
    const instances = 'Instance: ann\nInstanceOf: Core\nInstance: part\nInstanceOf: Core\nUsage: #inline\n';
    const pages = {
      'input/pagecontent/index.md': '',
      'input/pagecontent/use.md': '',
      'input/pagecontent/x-intro.md': '',
    };
    const [root, home] = [guide({ [A]: GOOD + instances, ...pages }), folder()];
    const { project } = Guide.inFolder(uriOf(root), { host: nodeHost({ home }), onFault: assert.ifError });
    options = {
      root: uriOf(root),
      project,
      host: nodeHost({ home }),
      online: false,
      markdown: false,
    };
  });

  function cursorIn(source) {
    const document = TextDocument.create('', 'yaml', 0, source.replace('‸', ''));
    return [document, document.positionAt(source.indexOf('‸'))] as const;
  }
  const offers = async (source) => (await completeConfiguration(...cursorIn(source), options)).items;
  const labels = async (source) => (await offers(source)).map(({ label }) => label);
  async function accepting(label, source) {
    const { textEdit } = (await offers(source)).find((item) => item.label === label);
    return TextDocument.applyEdits(cursorIn(source)[0], [textEdit]);
  }
  const hover = (source) => hoverInConfiguration(...cursorIn(source), options)?.contents.value;

  it('offers the keys that are not there yet, above or below', async () => {
    const top = await labels('id: a\npublisher:\n  name: b\n‸\n# note\nstatus: draft\n');
    assert.deepEqual(top.slice(0, 3), ['canonical', 'name', 'title']);
    for (const absent of ['id', 'status', 'publisher', 'template', 'releaselabel'])
      assert.ok(!top.includes(absent), absent);
    assert.deepEqual(await labels('publisher:\r\n  name: b\r\n  ‸\r\nurl: x\r\n'), ['url', 'email']);
  });

  it('tells the maps of a list apart, at either indent', async () => {
    for (const indent of ['', '  ']) {
      const list = (...lines) => `publisher:\n${lines.map((line) => `${indent}${line}\n`).join('')}`;
      assert.deepEqual(await labels(list('- email: a', '- name: b', '  ‸', '- url: c')), ['url', 'email']);
      assert.deepEqual(await labels(list('- name: a', '- ‸', '  url: c')), ['name', 'email']);
    }
    assert.deepEqual((await labels('contact:\n  - name: a\n    telecom:\n      - system: ‸')).slice(0, 2), [
      'url',
      'email',
    ]);
  });

  it('writes a key with its colon, and replaces the whole word', async () => {
    assert.equal(await accepting('fhirVersion', 'fh‸\nid: a'), 'fhirVersion: \nid: a');
    assert.equal(await accepting('instanceOptions', 'in‸'), 'instanceOptions:');
    assert.equal(await accepting('status', 'st‸ate: draft'), 'status: draft');
    assert.equal(await accepting('active', 'status: "a‸bc" # now'), 'status: "active" # now');
    assert.equal(await accepting('5.0.0', 'fhirVersion: [4.0.1, ‸]'), 'fhirVersion: [4.0.1, 5.0.0]');
    assert.equal(await accepting('4.3.0', 'fhirVersion:\n  - 4.‸'), 'fhirVersion:\n  - 4.3.0');
  });

  it("offers values, from FHIR's definitions too", async () => {
    assert.deepEqual(await labels('instanceOptions:\n  setId: ‸'), ['always', 'standalone-only']);
    assert.ok((await labels('license: cc‸')).includes('CC0-1.0'));
    assert.ok((await labels('language: d‸')).includes('de-CH'));
    assert.ok((await labels('parameters:\n  pa‸')).includes('path-resource'));
    assert.deepEqual(await labels('parameters:\n  excludexml: ‸'), ['true', 'false']);
  });

  it("offers the guide's own pages, resources and profiles", async () => {
    assert.deepEqual(await labels('pages:\n  index.md:\n  ‸'), ['use.md']);
    assert.ok((await labels('pages:\n  index.md:\n    use.md:\n      ‸')).includes('title'));
    assert.deepEqual(await labels('menu:\n  More:\n    Use: u‸'), ['use.html']);
    assert.deepEqual(await labels('resources:\n  ‸'), ['StructureDefinition/Core', 'Patient/ann']);
    assert.deepEqual(await labels('groups:\n  a:\n    resources:\n      - an‸'), ['Patient/ann']);
    assert.deepEqual(await labels('global:\n  Patient: ‸'), [
      'http://example.org/fhir/StructureDefinition/Core',
    ]);
  });

  it('still offers packages, and the keys of their long form', async () => {
    assert.ok((await labels('dependencies:\n  ‸')).includes('hl7.fhir.us.core'));
    assert.ok((await labels('dependencies:\n  a.b:\n    ‸')).includes('version'));
  });

  it('offers nothing in prose, in a comment, or after a whole value', async () => {
    const places = [
      'title: ‸',
      'description: |\n  ‸',
      '# ‸',
      'status: # ‸',
      'status:‸',
      'FSHOnly: true‸',
      'releaseLabel: STU‸',
      'constructor:\n  ‸',
    ];
    for (const source of places) assert.deepEqual(await labels(source), [], source);
  });

  it('explains keys and values', () => {
    assert.match(hover('fhir‸Version: 4.0.1'), /^fhirVersion\n[^]*builds on[^]*4\.3\.0: FHIR R4B/);
    assert.match(hover('fhirVersion: 4.‸3.0'), /^4\.3\.0: FHIR R4B/);
    assert.match(hover('instanceOptions:\n  "set‸Id": always'), /their name as their/);
    assert.match(hover('parameters:\n  path-res‸ource: more'), /resources/);
    assert.match(hover('dependencies:\n  hl7.fhir.us.c‸ore: 6.1.0'), /US Core/);
    for (const source of [
      'title: sta‸tus',
      'nothi‸ng: 1',
      '# sta‸tus: draft',
      'description: |\n  sta‸tus: x',
      '‸',
    ])
      assert.equal(hover(source), undefined, source);
  });

  it('answers at every place of an odd text', async () => {
    const text = ' a:\n\t- - "b: [\n? c\n:\n- \n"\nmenu: {x: [,]}\n---\n  #\npages:\n - a.md: \'\r\n';
    for (let at = 0; at <= text.length; at++) {
      const source = `${text.slice(0, at)}‸${text.slice(at)}`;
      hover(source);
      for (const { textEdit } of await offers(source))
        assert.equal(textEdit.range.start.line, textEdit.range.end.line);
    }
  });

  it('warns of a property that does not exist, and mends only its letter case', () => {
    const { problems } = parseConfiguration(`${config()}dependancies:\ninstanceOptions:\n  setID: always\n`);
    assert.deepEqual(
      problems.map(({ message, fixes }) => [/mean "(\w+)"/.exec(message)[1], fixes.length]),
      [
        ['dependencies', 0],
        ['setId', 1],
      ],
    );
  });
});
