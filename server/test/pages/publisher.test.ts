// What the Publisher reports beyond a link that leads nowhere.
import assert from 'node:assert/strict';
import { hover } from '../../src/features/hover';
import { cleanUpAfterEach, CONFIG } from '../lsp/fixture';
import { configWith, FSH, INDEX, iniWith, openWard, PROFILE, WARD } from './ward';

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

  it('knows the groups of artifacts.html where a template of the guide only adds files', async () => {
    const link = 'artifacts.html#structures-logical-models';
    const files = {
      [INDEX]: `[a](${link}) [b](artifacts.html#structures-resource-profiles)`,
      'ig.ini': iniWith('#look'),
      'look/package/package.json': '{"base":"fhir.base.template"}',
    };
    assert.deepEqual((await openWard(files)).marked(), [link]);
    assert.deepEqual((await openWard({ ...files, 'look/scripts/own.xslt': '' })).marked(), []);
  });

  it("marks a publisher's address under the canonical, unless a dependency may be published there", async () => {
    const marked = async (site) => {
      const more = `publisher:\n  name: W\n  url: ${site}/fhir/team\ndependencies:\n  example.absent: 1.0.0\n`;
      return (await openWard({ [CONFIG]: configWith(more).replace('http://example.org', site) })).marked();
    };
    assert.deepEqual(await marked('http://example.org'), ['http://example.org/fhir/team']);
    assert.deepEqual(await marked('http://ward.test'), []);
  });

  it('points a link that was copied from the specification back at it, whatever the template', async () => {
    const text = (base) => `[a](${base}datatypes.html#Coding) [b](library.html) [c](downloads.html)`;
    const files = { [INDEX]: text(''), 'ig.ini': iniWith('example.template#1.0.0') };
    assert.deepEqual((await openWard(files)).fixed(INDEX), [text('http://hl7.org/fhir/R4/')]);
    const { marked } = await openWard({ ...files, [INDEX]: '[a](encounter-definitions.html#Encounter)' });
    assert.deepEqual(marked(), ['encounter-definitions.html#Encounter']);
  });

  it('marks a link to validator.pack, which the Publisher makes but rejects links to', async () => {
    const text = (name) => `[a](${name})`;
    assert.deepEqual((await openWard({ [INDEX]: text('validator.pack') })).fixed(INDEX), [
      text('package.tgz'),
    ]);
  });

  it("marks a dependency's uri that is no URL", async () => {
    const marked = async (uri) => {
      const more = `dependencies:\n  example.absent:\n    uri: ${uri}\n    version: 1.0.0\n`;
      return (await openWard({ [CONFIG]: configWith(more) })).marked();
    };
    assert.deepEqual(await marked('example.absent'), ['example.absent']);
    assert.deepEqual(await marked('http://ward.test/ImplementationGuide/absent'), []);
  });

  it('marks a misspelt type before the id of an instance whose own type is not known', async () => {
    const { marked } = await openWard({
      [FSH]: 'Instance: far\nInstanceOf: AbsentProcedure\n',
      [INDEX]: '[a](Procedure-far.html) [b](OProcedure-far.html)',
    });
    assert.deepEqual(marked(), ['OProcedure-far.html']);
  });

  it('names a folder of images that has the wrong letter case', async function () {
    if (process.platform !== 'linux') this.skip();
    const { marks } = await openWard({ [INDEX]: '![a](cot.png)', 'input/Images/cot.png': '' });
    assert.match(marks()[0].message, /is in input\/Images, but the Publisher reads input\/images/);
  });

  it('checks the links of a PlantUML drawing that a page includes', async () => {
    const source = 'input/images-source/flow.plantuml';
    const drawing = (id) => `@startuml\nA -> B: [[StructureDefinition-${id}.html{tip} Patient]]
' [[gone.html]]\n/' [[gone.html]] '/\nB -> A: [[ usage.html#first-steps]] [[$page]] [[https://example.com/a.html]]\n@enduml\n`;
    const files = { [INDEX]: '<div>{% include flow.svg %}</div>', [source]: drawing('WardPatient') };
    assert.deepEqual((await openWard(files)).fixed(source), [drawing('ward-patient')]);
    assert.deepEqual((await openWard({ ...files, [INDEX]: '' })).marked(), []);
    const withMacro = `!define SHOW(WardPatient) a\n${files[source]}`;
    assert.deepEqual((await openWard({ ...files, [source]: withMacro })).marked(), []);
  });
});

describe('the Markdown of a predefined resource', () => {
  cleanUpAfterEach();

  const markdown = (page) => `See [a](usage.html) and [b](${page}.html).`;
  const formats = {
    'input/resources/beds.json': (page) =>
      JSON.stringify({ resourceType: 'ValueSet', id: 'beds', status: 'draft', description: markdown(page) }),
    'input/resources/beds.xml': (page) =>
      `<ValueSet xmlns="http://hl7.org/fhir"><id value="beds"/><status value="draft"/><description value="${markdown(page)}"/></ValueSet>`,
  };

  for (const [name, text] of Object.entries(formats))
    it(`has its links checked in ${name}`, async () => {
      const { guide, uri, fixed, marked } = await openWard({ [name]: text('Index') });
      assert.deepEqual(fixed(name), [text('index')]);
      guide.setOpenText(uri(name), text('index'));
      assert.deepEqual(marked(), []);
    });

  it('is checked again when the target goes', async () => {
    const [[name, text]] = Object.entries(formats);
    const { guide, uri, marked } = await openWard({ [name]: text(PROFILE) });
    assert.deepEqual(marked(), []);
    guide.takeStale();
    guide.setOpenText(uri(FSH), WARD[FSH].replace('ward-patient', 'in-patient'));
    assert.ok(guide.takeStale().includes(uri(name)));
    assert.deepEqual(marked(), [`${PROFILE}.html`]);
  });
});

describe('two resources with one title', () => {
  cleanUpAfterEach();

  const OTHER = 'input/fsh/other.fsh';
  const bob = (title) => `Instance: bob\nInstanceOf: Patient\nTitle: "${title}"\n`;
  const files = { 'ig.ini': iniWith('fhir2.base.template#current'), [OTHER]: bob('Ann') };

  it('are marked only with the template that rejects them', async () => {
    assert.deepEqual((await openWard(files)).marked(), ['"Ann"', '"Ann"']);
    assert.deepEqual((await openWard({ ...files, 'ig.ini': iniWith() })).marked(), []);
  });

  it('pass where one is inline, or is listed under another title', async () => {
    for (const change of [
      { [OTHER]: `${bob('Ann')}Usage: #inline\n` },
      { [OTHER]: 'Profile: P\nParent: Patient\nTitle: "Ann"\n* ^title = "Other"\n' },
      { [CONFIG]: configWith('resources:\n  Patient/bob:\n    name: Bob\n') },
    ])
      assert.deepEqual((await openWard({ ...files, ...change })).marked(), []);
  });

  it('make the other file stale when they come or go, and not at other edits', async () => {
    const { guide, uri, marked } = await openWard({ ...files, [OTHER]: bob('Bob') });
    const isStaleAfter = (title) => {
      marked();
      guide.takeStale();
      guide.setOpenText(uri(OTHER), bob(title));
      guide.findingDiagnostics(uri(OTHER));
      return guide.takeStale().includes(uri(FSH));
    };
    assert.deepEqual(['Bobby', 'Ann', 'Bob'].map(isStaleAfter), [false, true, true]);
    assert.deepEqual(marked(), []);
  });
});

describe('validation, as in the Publisher', () => {
  cleanUpAfterEach();

  const warnings = async (fsh, config = '') => {
    const { guide, uri } = await openWard({ [FSH]: fsh, [CONFIG]: configWith(config) });
    const shown = guide.findingDiagnostics(uri(FSH)).filter(({ severity }) => severity === 2);
    return shown.map(({ code, range }) => `${code} ${range.start.line + 1}`);
  };

  it('marks a binding to a well-known code system that no package holds', async () => {
    const bound = (url) => warnings(`Profile: P\nParent: Condition\n* code from ${url} (required)\n`);
    assert.deepEqual(await bound('http://loinc.org'), ['wrong-target 3']);
    assert.deepEqual(await bound('http://hl7.org/fhir/sid/icd-10'), ['wrong-target 3']);
    assert.deepEqual(await bound('http://loinc.org/vs'), []);
  });

  it("marks a binding to an unknown value set only under the guide's canonical", async () => {
    const bound = (site, config) =>
      warnings(`Profile: P\nParent: Condition\n* code from ${site}/fhir/ValueSet/gone (required)\n`, config);
    assert.deepEqual(await bound('http://example.org'), ['unresolved-canonical 3']);
    assert.deepEqual(await bound('http://ward.test'), []);
    assert.deepEqual(await bound('http://example.org', 'FSHOnly: true\n'), []);
  });

  it('marks an unknown profile of a type, unless a package is missing', async () => {
    const fsh =
      'Profile: P\nParent: Patient\n* address ^type[0].profile = "http://ward.test/StructureDefinition/a"\n';
    assert.deepEqual(await warnings(fsh), ['unresolved-canonical 3']);
    assert.deepEqual(await warnings(fsh, 'dependencies:\n  example.absent: 1.0.0\n'), []);
  });

  it('marks a copied narrative that says that it is generated', async () => {
    const narrated = (words) => `Instance: a\nInstanceOf: Patient\n* text.status = #generated
* text.div = "<div xmlns=\\"http://www.w3.org/1999/xhtml\\"><b>${words}</b></div>"\n`;
    assert.deepEqual(await warnings(narrated('Generated Narrative: Patient')), ['invalid-narrative 4']);
    assert.deepEqual(await warnings(narrated('Generated Narrative'), 'FSHOnly: true\n'), []);
    assert.deepEqual(await warnings(narrated('Ann')), []);
  });

  it('marks a reference that no missing package can explain', async () => {
    const fsh = `Instance: a\nInstanceOf: Patient\n* generalPractitioner[0].reference = "Practitioner/gone"
* generalPractitioner[1].reference = "Practitioner/far"\n* generalPractitioner[2] = Reference(far)
Instance: far\nInstanceOf: AbsentPractitioner\n`;
    assert.deepEqual(await warnings(fsh, 'dependencies:\n  example.absent: 1.0.0\n'), [
      'unresolved-reference 3',
    ]);
  });

  it('marks a list whose minimum is lower than that of its slices together', async () => {
    const weight = 'Profile: P\nParent: http://hl7.org/fhir/StructureDefinition/bodyweight\n';
    assert.deepEqual(await warnings(`${weight}Profile: Q\nParent: P\n`), ['invalid-constraint 2']);
    assert.deepEqual(await warnings(`${weight}* code.coding 1..\n`), []);
    assert.deepEqual(await warnings(weight, 'FSHOnly: true\n'), []);
    const sliced = (rule) => `Profile: P\nParent: Patient\n* identifier ^slicing.discriminator.type = #value
* identifier ^slicing.discriminator.path = "system"\n* identifier ^slicing.rules = #open
* identifier contains a 0..1\n* identifier[a] ${rule}\n* identifier[a].system = "http://ward.test"\n`;
    assert.deepEqual(await warnings(sliced('^min = 1')), ['invalid-constraint 7']);
    assert.deepEqual(await warnings(sliced('1..1')), []);
  });

  it('marks an unknown system under fhir.org/guides', async () => {
    const fsh = 'ValueSet: V\n* codes from system http://fhir.org/guides/ward/CodeSystem/beds\n';
    assert.deepEqual(await warnings(fsh), ['wrong-system 2']);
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
