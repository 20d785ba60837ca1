import assert from 'node:assert/strict';
import { cleanUpAfterEach, CONFIG } from '../lsp/fixture';
import { configWith, FSH, INDEX, iniWith, openWard, PROFILE, USAGE, WARD } from './ward';

const markedIn = async (text, files = {}) => (await openWard({ [INDEX]: text, ...files })).marked();
const links = (targets) => targets.map((target) => `[a](${target})`).join('\n\n');

describe('the links of a page', () => {
  cleanUpAfterEach();

  it('passes each kind of address that the site has', async () => {
    const targets = [
      ...[
        'usage.html',
        './usage.html#first-steps',
        '#top',
        '#',
        'artifacts.html#structures-resource-profiles',
      ],
      ...[
        `${PROFILE}.html`,
        `${PROFILE}.profile.json.html`,
        `${PROFILE}-definitions.html#Patient.deceasedBoolean`,
      ],
      ...['Patient-ann.json', 'bed.png', 'package.tgz', 'examples.json.zip', 'mailto:a@example.com'],
      ...[
        'http://example.org/fhir',
        'http://example.org/fhir/StructureDefinition/ward-patient',
        'https://example.com/x',
      ],
      ...['{{site.data.fhir.path}}patient.html', '{{ page.name }}', 'usage.html "A title"', '<usage.html>'],
    ];
    assert.deepEqual(await markedIn(links(targets)), []);
  });

  for (const [wrong, right] of [
    ['StructureDefinition-WardPatient.html', `${PROFILE}.html`],
    ['Profile-ward-patient-definitions.html#Patient.name', `${PROFILE}-definitions.html#Patient.name`],
    ['Patient/ann', 'Patient-ann.html'],
    ['StructureDefinition-ward-patent.html', `${PROFILE}.html`],
    [`${PROFILE}-definitions.html#Patient.nmae`, `${PROFILE}-definitions.html#Patient.name`],
    ['Usage.html#first-steps', 'usage.html#first-steps'],
    ['usage', 'usage.html'],
    ['usag.html', 'usage.html'],
    ['usage.html#First Steps', 'usage.html#first-steps'],
    ['input/images/bed.png', 'bed.png'],
    ['../package.tgz', 'package.tgz'],
    ['http://example.org/fhir/usage.html', 'usage.html'],
    ['www.example.com/a', 'https://www.example.com/a'],
    ['ann@example.com', 'mailto:ann@example.com'],
    ['{{site.data.fhir.path}}Patient.html', '{{site.data.fhir.path}}patient.html'],
  ]) {
    it(`marks ${wrong}, and offers ${right}`, async () => {
      const { marked, fixed } = await openWard({ [INDEX]: `See [it](${wrong}).\n` });
      assert.deepEqual(marked(), [wrong]);
      assert.equal(fixed(INDEX)[0], `See [it](${right}).\n`);
    });
  }

  it('follows Kramdown in what is a link', async () => {
    const inert = [
      '`[a](no.html)` \\[a](no.html) <!-- [a](no.html) --> {% comment %}[a](no.html){% endcomment %}',
      '```\n[a](no.html)\n```',
      '    [a](no.html)',
      '<div>\n\n[a](no.html)\n\n</div>',
      '[unused]: no.html',
    ];
    const live = [
      '[a](1 1.html) <span>[a](2.html)</span> [![a](3.png)](4(4).html) [a][Used]',
      '<div markdown="1">\n[a](5.html)\n</div>',
      '- item\n\n    [a](6.html)',
      '| a |\n|---|\n| [a](7.html) |',
      "<table>\n\n<tr><td><a href='8.html'>a</a></td></tr></table>",
      '{% unless excludexml %}[a](9.html){% endunless %}',
      '[used]: 10.html',
    ];
    const expected = [
      '1 1.html',
      '2.html',
      '3.png',
      '4(4).html',
      ...[5, 6, 7, 8, 9, 10].map((n) => `${n}.html`),
    ];
    const text = [...inert, ...live].join('\n\n');
    assert.deepEqual(await markedIn(text), expected);
    assert.deepEqual(await markedIn(`\ufeff${text.replaceAll('\n', '\r\n')}`), expected);
  });

  it('knows the anchors of headings, of HTML and of includes', async () => {
    const usage =
      '### Über *Größe*\n\n### A & B\n\n### Twice\n\n### Twice\n\n### Beds {#bed-list}\n\nText\n{: #marked}\n\n' +
      '<a name="night"> </a>\n\n<h3>In HTML</h3>\n\n{% include more.md %}\n\n###Unspaced\n';
    const anchors = [
      'über-größe',
      'a--b',
      'a-b',
      'twice-1',
      'bed-list',
      'marked',
      'night',
      'in-html',
      'included',
    ];
    const text = links([...anchors, 'twice-2', 'unspaced'].map((anchor) => `usage.html#${anchor}`));
    const files = { [USAGE]: usage, 'input/includes/more.md': '### Included\n' };
    assert.deepEqual(await markedIn(text, files), ['usage.html#twice-2', 'usage.html#unspaced']);
    assert.deepEqual(await markedIn(text, { ...files, [USAGE]: '### {{ title }}\n' }), []);
  });

  it('marks a link in an include once, and only where a page shows it', async () => {
    const { marks } = await openWard({
      [INDEX]:
        '[a][one]\n\n{% include list.md %}\n\n```\n{% include code.md %}\n```\n{% include img.html img="cot.png" %}',
      [USAGE]: '[a][one]\n\n{% include list.md %}\n',
      'input/includes/list.md': '[one]: 1.html\n[two]: 2.html\n',
      'input/includes/code.md': '[a](3.html)',
      'input/includes/unused.md': '[a](4.html)',
      'input/includes/img.html': '<img src="{{include.img}}"/>',
    });
    assert.deepEqual(
      marks().map(({ file, text }) => [file, text]),
      [
        ['input/includes/list.md', '1.html'],
        [INDEX, 'cot.png'],
      ],
    );
  });

  it("passes the Publisher's fragments and the drawings of PlantUML, and marks other includes", async () => {
    const names = [
      `${PROFILE}-diff.xhtml`,
      'list-simple-profiles.xhtml',
      'flow.svg',
      'StructureDefinition-WardPatient-diff.xhtml',
      'gone.svg',
    ];
    const text = names.map((name) => `{% include ${name} %}`).join('\n');
    const files = { 'input/images-source/a.plantuml': '@startuml flow\n@enduml\n' };
    assert.deepEqual(await markedIn(text, files), names.slice(3));
  });

  it('says nothing of what an unread template may give, and counts it', async () => {
    const text = links(['license.html', 'Usage.html', 'Patient-bob.html']);
    const files = { [INDEX]: text, 'ig.ini': iniWith('example.template#1.0.0') };
    const { guide, uri, marked } = await openWard(files);
    assert.deepEqual(marked(), ['Usage.html', 'Patient-bob.html']);
    assert.deepEqual(guide.pages.uncheckedIn(uri(INDEX)), ['template']);
    const unpacked = { ...files, 'template/package/package.json': '{"name":"example.template"}' };
    assert.equal((await openWard(unpacked)).marked()[0], 'license.html');
    assert.equal(
      (await openWard({ ...unpacked, 'template/content/license.html': '' })).marked()[0],
      'Usage.html',
    );
  });

  it('says nothing of an example whose profile is in a missing package', async () => {
    const files = {
      [CONFIG]: configWith('dependencies:\n  example.gone: 1.0.0\n'),
      [FSH]: 'Instance: bob\nInstanceOf: Foreign\n',
    };
    assert.deepEqual(await markedIn(links(['Patient-bob.html', 'Patient-cy.html']), files), [
      'Patient-cy.html',
    ]);
  });

  it('offers to list a page that "pages" leaves out', async () => {
    const pages = 'pages:\n  index.md:\n    title: Home # first\n\n# The rest\n';
    const { fixed } = await openWard({ [INDEX]: '[a](usage.html)', [CONFIG]: configWith(pages) });
    assert.deepEqual(fixed(INDEX), [configWith(pages.replace('first\n', 'first\n  usage.md:\n'))]);
  });

  it('checks nothing in a project that publishes no guide', async () => {
    assert.deepEqual(await markedIn('[a](gone.html)', { [CONFIG]: configWith('FSHOnly: true\n') }), []);
  });

  for (const [text, mark] of [
    ['<div>a</div>', '<div>'],
    ['<div xmlns="http://www.w3.org/1999/xhtml"><p>a<br></p></div>', '<br>'],
    ['<div xmlns="http://www.w3.org/1999/xhtml"><h2>a</h2></div>', '<h2>'],
  ]) {
    it(`marks ${mark} in the XHTML ${text}`, async () => {
      assert.deepEqual(await markedIn('', { 'input/pagecontent/beds.xml': text }), [mark]);
    });
  }
});

describe('the links of FSH', () => {
  cleanUpAfterEach();

  it('are checked in Markdown and narratives, and not in plain strings', async () => {
    const fsh = `Profile: Bed
Parent: Location
Description: """
  See [1.html](1.html) and [FHIR](datatypes.html#string).
  """
* name ^short = "[a](no.html)"
* name ^definition = "A \\"bed\\": [a](2.html)"

CodeSystem: Beds
* #cot "Cot" "[a](3.html)"

Instance: round
InstanceOf: Observation
Description: "[a](4.html)"
* code.text = "[a](no.html)"
* note.text = "[a](5.html)"
* text.div = "<div xmlns='http://www.w3.org/1999/xhtml'><img src='6.png'/></div>"
`;
    const { marked } = await openWard({ 'input/fsh/more.fsh': fsh });
    assert.deepEqual(marked().sort(), ['1.html', '2.html', '3.html', '4.html', '5.html', '6.png']);
  });

  it('get one warning in a rule set, however many items insert it', async () => {
    const inserting = (name) => `Profile: ${name}\nParent: Patient\n* insert Legal\n`;
    const { marks, fixed } = await openWard({
      'input/fsh/rules.fsh': 'RuleSet: Legal\n* ^copyright = "[a](Usage.html)"\n',
      [FSH]: WARD[FSH] + inserting('One') + inserting('Two'),
    });
    assert.deepEqual(
      marks().map(({ file }) => file),
      ['input/fsh/rules.fsh'],
    );
    assert.deepEqual(fixed('input/fsh/rules.fsh'), ['RuleSet: Legal\n* ^copyright = "[a](usage.html)"\n']);
  });
});
