import assert from 'node:assert/strict';
import { cleanUpAfterEach, CONFIG } from '../lsp/fixture';
import { configWith, openWard, PROFILE } from './ward';

describe('what the configuration says of the site', () => {
  cleanUpAfterEach();

  it('passes where each name is right', async () => {
    const config = configWith(`menu:
  More:
    Usage: new-tab usage.html#first-steps
    FHIR: external {{site.data.fhir.path}}index.html
pages:
  index.md:
    usage.md:
      title: Usage
  artifacts.html:
groups:
  People:
    resources: [WardPatient, Patient/ann, Patient/bob]
resources:
  Patient/bob:
    exampleCanonical: WardPatient
global:
  Patient: http://example.org/fhir/StructureDefinition/ward-patient|1.0.0
parameters:
  path-resource: input/more
  excludettl: true
publisher:
  name: Ward
  url: http://example.org
`);
    const bob = '{"resourceType":"Patient","id":"bob"}';
    assert.deepEqual((await openWard({ [CONFIG]: config, 'input/examples/bob.json': bob })).marks(), []);
  });

  for (const [code, lines, wrong, right] of [
    ['broken-link', 'menu:\n  More:\n    Usage: "new-tab @"\n', 'Usage.html', 'usage.html'],
    [
      'broken-link',
      'description: >\n  See\n  [it](@).\n',
      'StructureDefinition-WardPatient.html',
      `${PROFILE}.html`,
    ],
    ['page-missing', 'pages:\n  index.md:\n  @:\n', 'usage.xml', 'usage.md'],
    [
      'group-member',
      'groups:\n  People:\n    resources:\n      - @\n',
      PROFILE,
      'StructureDefinition/ward-patient',
    ],
    ['listed-resource', 'resources:\n  @:\n    name: Ann\n', 'Patient/Ann', 'Patient/ann'],
    ['guide-parameter', 'parameters:\n  @: true\n', 'excludeTTL', 'excludettl'],
    [
      'guide-url',
      'url: @\n',
      'http://example.org/fhir',
      'http://example.org/fhir/ImplementationGuide/example.ward',
    ],
    [
      'guide-jurisdiction',
      'packageId: hl7.fhir.us.ward\njurisdiction: @\n',
      'urn:iso:std:iso:3166#CA',
      'urn:iso:std:iso:3166#US',
    ],
  ]) {
    it(`gives ${code} for ${wrong}, and offers ${right}`, async () => {
      const { marks, fixed } = await openWard({ [CONFIG]: configWith(lines.replace('@', wrong)) });
      const own = marks().filter(({ file }) => file === CONFIG);
      assert.deepEqual(
        own.map((mark) => [mark.code, mark.text]),
        [[code, wrong]],
      );
      assert.equal(fixed(CONFIG)[0], configWith(lines.replace('@', right)));
    });
  }

  it('marks nothing while the YAML is broken', async () => {
    const config = configWith('pages:\n  gone.md:\n title: [\n');
    assert.deepEqual((await openWard({ [CONFIG]: config })).marks(), []);
  });

  it('marks the template in ig.ini where ignoreWarnings.txt is missing', async () => {
    const { marks } = await openWard({ 'input/ignoreWarnings.txt': undefined });
    assert.deepEqual(
      marks().map(({ file, code }) => [file, code]),
      [['ig.ini', 'ignore-warnings']],
    );
  });
});
