import assert from 'node:assert/strict';
import { cleanUpAfterEach, folder } from '../lsp/fixture';
import { FSH, INDEX, USAGE } from '../pages/ward';
import { assertJson, built } from './built';

const PROFILE = 'http://example.org/fhir/StructureDefinition/ward-patient';
const R5 = 'fhirVersion: 5.0.0\n';
const r5 = (path) => `http://hl7.org/fhir/5.0/StructureDefinition/extension-ImplementationGuide.${path}`;
const referencesIn = ({ definition }) => definition.resource.map(({ reference }) => reference.reference);

describe('the ImplementationGuide', () => {
  cleanUpAfterEach();

  it('of a plain guide has its resources by name, and its pages', async () => {
    assertJson((await built()).json, {
      resourceType: 'ImplementationGuide',
      id: 'example.ward',
      url: 'http://example.org/fhir/ImplementationGuide/example.ward',
      ...{
        version: '1.0.0',
        name: 'Ward',
        status: 'draft',
        packageId: 'example.ward',
        fhirVersion: ['4.0.1'],
      },
      definition: {
        resource: [
          {
            reference: { reference: 'Patient/ann' },
            name: 'Ann',
            description: 'A patient.',
            exampleCanonical: PROFILE,
          },
          {
            reference: { reference: 'StructureDefinition/ward-patient' },
            name: 'Ward Patient',
            description: 'On a ward.',
            exampleBoolean: false,
          },
        ],
        page: {
          ...{ nameUrl: 'toc.html', title: 'Table of Contents', generation: 'html' },
          page: [
            { nameUrl: 'index.html', title: 'Home', generation: 'markdown' },
            { nameUrl: 'usage.html', title: 'Usage', generation: 'markdown' },
          ],
        },
        parameter: [
          { code: 'copyrightyear', value: '2026+' },
          { code: 'releaselabel', value: 'ci-build' },
        ],
      },
    });
  });

  it('takes codes, quantities and contacts in their short forms', async () => {
    const { json } = await built(`publisher: [{ name: A, email: a@b.c }, { name: B }]
jurisdiction: urn:iso:std:iso:3166|2#CH "The \\"Swiss\\""
useContext: { code: '#age', valueQuantity: "18 'a'" }
global: { Patient: WardPatient }
copyrightLabel: Ours
`);
    assertJson(
      [json.publisher, json.contact, json.jurisdiction, json.useContext, json.global, json.extension],
      [
        'A',
        [{ name: 'A', telecom: [{ system: 'email', value: 'a@b.c' }] }, { name: 'B' }],
        [{ coding: [{ code: 'CH', system: 'urn:iso:std:iso:3166', version: '2', display: 'The "Swiss"' }] }],
        [
          {
            code: { code: 'age' },
            valueQuantity: { value: 18, system: 'http://unitsofmeasure.org', code: 'a' },
          },
        ],
        [{ type: 'Patient', profile: PROFILE }],
        [{ url: r5('copyrightLabel'), valueString: 'Ours' }],
      ],
    );
  });

  it('has the texts that are not standard YAML as SUSHI reads them', async () => {
    const { json } = await built(
      'title: % of beds\ndescription: |\r\n  a\r\n\t\r\n  b\r\n\t\r\ncopyright: c\n\t\n  d\n',
    );
    assert.deepEqual([json.title, json.description, json.copyright], ['% of beds', 'a\n\t\nb\n', 'c\nd']);
  });

  it('finds the URL and the latest version of each dependency', async () => {
    const home = folder({
      '.fhir/packages/a.b#1.2.0/package/package.json': '{"canonical":"http://a"}',
      '.fhir/packages/a.b#1.2.0/package/ImplementationGuide-own.json': JSON.stringify({
        ...{ resourceType: 'ImplementationGuide', id: 'own', url: 'http://a/ImplementationGuide/own' },
        ...{ packageId: 'a.b', version: '1.2.0' },
      }),
      '.fhir/packages/c-d#2.0.0/package/package.json': '{"canonical":"http://c"}',
    });
    const declared =
      'a.b: latest, old@npm:c-d: { version: 2.0.0, reason: Why }, hl7.terminology.r4: { id: tx, version: 7.0.1 }';
    assertJson((await built(`dependencies: { ${declared} }\n`, {}, home)).json.dependsOn, [
      { packageId: 'a.b', version: '1.2.0', uri: 'http://a/ImplementationGuide/own', id: 'a_b' },
      {
        packageId: 'old@npm:c-d',
        version: '2.0.0',
        uri: 'http://c',
        id: 'c_d_old',
        extension: [{ url: r5('dependsOn.reason'), valueMarkdown: 'Why' }],
      },
      {
        id: 'tx',
        packageId: 'hl7.terminology.r4',
        version: '7.0.1',
        uri: 'http://terminology.hl7.org/ImplementationGuide/hl7.terminology',
      },
    ]);
  });

  it('has the order of "resources" or "groups" where one of them lists all', async () => {
    const both = ['StructureDefinition/ward-patient', 'Patient/ann'];
    assert.deepEqual(referencesIn((await built('resources: { WardPatient: {}, ann: {} }\n')).json), both);
    const { json } = await built(
      'groups: { a: { resources: [WardPatient] }, b: { name: B, resources: [ann] } }\n',
    );
    assert.deepEqual(referencesIn(json), both);
    assert.deepEqual(
      json.definition.resource.map(({ groupingId }) => groupingId),
      ['a', 'b'],
    );
    assertJson(json.definition.grouping, [
      { id: 'a', name: 'a' },
      { id: 'b', name: 'B' },
    ]);
    assert.deepEqual(referencesIn((await built('resources: { Patient/ann: omit }\n')).json), [both[0]]);
  });

  it("has SUSHI's order of building among equal names", async () => {
    const items = [
      'Instance: all\nInstanceOf: Bundle\nTitle: "X"\n* type = #collection\n* entry.resource = held',
      'Instance: held\nInstanceOf: Patient\nTitle: "X"',
      'Extension: Early\nTitle: "X"',
      'Extension: Late\nTitle: "X"',
      'Profile: Child\nParent: Base1\nTitle: "X"',
      'Profile: Base1\nParent: Patient\nTitle: "X"\n* extension contains Late named late 0..1',
    ];
    const { json } = await built('', { [FSH]: items.join('\n\n') });
    assert.deepEqual(
      referencesIn(json).map((each) => each.split('/')[1]),
      ['Base1', 'Child', 'Late', 'Early', 'held', 'all'],
    );
  });

  it("lists a model's instance as a Binary, and no custom resource", async () => {
    const fsh =
      'Logical: Form\n* a 0..1 string "a"\n\nInstance: f\nInstanceOf: Form\n\nResource: Thing\n\nInstance: t\nInstanceOf: Thing\n';
    const { json } = await built('', { [FSH]: fsh });
    assert.deepEqual(referencesIn(json), ['Binary/f', 'StructureDefinition/Form']);
    assert.equal(json.definition.resource[0].extension[0].valueCode, 'application/fhir+json');
    assertJson(json.definition.parameter.at(-1), { code: 'autoload-resources', value: 'false' });
  });

  it('lists the predefined resources that the Publisher finds', async () => {
    const { json } = await built('parameters: { path-resource: input/more/* }\n', {
      [FSH]: '',
      'input/examples/a.xml': '<Patient xmlns="http://hl7.org/fhir"><id value="a"/></Patient>',
      'input/examples/deep/b.json': '{"resourceType":"Patient","id":"b"}',
      'input/more/deep/c.json': '{"resourceType":"ValueSet","id":"c","title":"C","description":"D"}',
    });
    assertJson(json.definition.resource, [
      { reference: { reference: 'Patient/a' }, name: 'a', exampleBoolean: true },
      { reference: { reference: 'ValueSet/c' }, description: 'D', exampleBoolean: false, name: 'C' },
    ]);
  });

  it('makes pages of files, the numbered ones first', async () => {
    const names = [
      '10_last.md',
      '2_state-of-theArt.xml',
      'Zeta.md',
      'alpha.md',
      'Patient-ann-intro.md',
      'a.png',
    ];
    const files = Object.fromEntries(names.map((name) => [`input/pagecontent/${name}`, '']));
    const { json } = await built('', { ...files, [INDEX]: undefined, [USAGE]: undefined });
    assert.deepEqual(
      json.definition.page.page.map(({ title }) => title),
      ['State of the Art', 'Last', 'Alpha', 'Zeta'],
    );
  });

  it("has R5's elements in R5, and extensions for them in R4", async () => {
    const more =
      'pages: { a.md: { b.xml: { title: B, sourceString: s } } }\nparameters: { path-pages: p, "http://s#c": 1 }\n';
    const [{ definition: four }, { definition: five }] = [
      (await built(more)).json,
      (await built(R5 + more)).json,
    ];
    assertJson(four.page.page[0].page, [
      {
        nameUrl: 'b.html',
        title: 'B',
        generation: 'html',
        extension: [{ url: r5('definition.page.source'), valueString: 's' }],
      },
    ]);
    assertJson(five.page.page, [
      {
        title: 'A',
        generation: 'markdown',
        page: [{ title: 'B', generation: 'html', name: 'b.html', sourceString: 's' }],
        name: 'a.html',
        sourceUrl: 'a.html',
      },
    ]);
    assert.deepEqual(
      five.parameter.slice(1).map(({ code }) => `${code.system}#${code.code}`),
      [
        'http://hl7.org/fhir/tools/CodeSystem/ig-parameters#releaselabel',
        'http://hl7.org/fhir/guide-parameter-code#path-pages',
        'http://s#c',
      ],
    );
    assert.deepEqual(
      [five.resource[0].isExample, five.resource[0].profile, five.resource[1].isExample],
      [true, [PROFILE], false],
    );
  });
});

describe('the other generated files', () => {
  cleanUpAfterEach();

  it('has a menu with escaped labels, and the link references', async () => {
    const { text } = await built('menu:\n  Q & <A>:\n    Spec: new-tab http://hl7.org/fhir\n');
    assert.equal(
      text('includes/menu.xml').split('\n\n')[1],
      `<ul xmlns="http://www.w3.org/1999/xhtml" class="nav navbar-nav">
  <li class="dropdown">
    <a data-toggle="dropdown" href="index.html" class="dropdown-toggle">Q &amp; &lt;A&gt;
      <b class="caret"></b>
    </a>
    <ul class="dropdown-menu">
      <li>
        <a target="_blank" href="http://hl7.org/fhir">Spec</a>
      </li>
    </ul>
  </li>
</ul>`,
    );
    assert.equal(
      text('includes/fsh-link-references.md'),
      '[ann]: Patient-ann.html\n[WardPatient]: StructureDefinition-ward-patient.html',
    );
  });

  it('has an index in which an item ends where its last token starts', async () => {
    const fsh =
      '// One\nValueSet: V\nDescription: """\n  Long\n  """\n\nInstance: ann\nInstanceOf: Patient\n* active = true\n// End\n';
    for (const written of [fsh, fsh.replaceAll('\n', '\r\n')])
      assert.equal(
        (await built('', { [FSH]: written })).text('fsh-index.txt'),
        `Output File       Name  Type      FSH File  Lines
Patient-ann.json  ann   Instance  ward.fsh  7 - 9
ValueSet-V.json   V     ValueSet  ward.fsh  2 - 3`,
      );
  });
});
