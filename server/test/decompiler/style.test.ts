import assert from 'node:assert/strict';
import { cleanUpAfterEach } from '../lsp/fixture';
import { rewritten } from './round-trip';

const ALIASES = { 'input/fsh/aliases.fsh': 'Alias: LNC = http://loinc.org\n' };
const PULSE = `Profile: Pulse
Parent: Observation
Id: pulse
* extension contains Posture named posture 0..1 MS
* status = #final (exactly)
* code = LNC#8867-4
* subject 1..1 MS
* subject only Reference(Patient)
* subject obeys pulse-1
* bodySite from http://hl7.org/fhir/ValueSet/body-site (extensible)
* component ^slicing.discriminator.type = #pattern
* component ^slicing.discriminator.path = "code"
* component ^slicing.rules = #open
* component contains
    rhythm 0..1 and
    force 0..*
* component[rhythm].code = LNC#8884-9
* component[force].code = LNC#44974-4

Invariant: pulse-1
Description: "It is a literal reference"
Severity: #error
Expression: "reference.exists()"

Mapping: PulseToLegacy
Source: Pulse
Target: "http://example.org/legacy"
Id: legacy
* subject -> "PID"
`;
const POSTURE = `Extension: Posture
Id: posture
Context: Observation
* value[x] only string
`;
const DEFINITIONS = { ...ALIASES, 'input/fsh/pulse.fsh': `${PULSE}\n${POSTURE}` };

describe('the FSH of an import', () => {
  cleanUpAfterEach();

  it('has the plain rules that an author wrote, with the aliases of the guide', async () => {
    const { files } = await rewritten(`${PULSE}\n${POSTURE}`, ALIASES);
    assert.deepEqual(files, {
      'input/fsh/profiles/Pulse.fsh': PULSE,
      'input/fsh/extensions/Posture.fsh': POSTURE,
    });
  });

  for (const [kind, fsh] of Object.entries({
    'a logical model':
      'Logical: Bed\nId: bed\n* number 1..1 integer "Its number"\n* ward 0..1 BackboneElement "Its ward"\n* ward.name 0..* string "A name" "As on the door"\n',
    'a complex extension':
      'Extension: Stay\nId: stay\nContext: Patient, "name.first()"\n* extension contains\n    bed 1..1 and\n    days 0..1\n* extension[bed].value[x] only string\n* extension[days].value[x] only integer\n',
    'a code system':
      'CodeSystem: Colors\nId: colors\n* #red "Red" "As blood"\n  * #"dark red" "Dark red"\n* #blue\n',
    'a value set':
      'ValueSet: Signs\nId: signs\n* LNC#8867-4 "Heart rate"\n* include codes from system LNC where parent = #LP43571-6\n* exclude LNC#8884-9\n',
  }))
    it(`gives ${kind} back as it was written`, async () => {
      assert.equal((await rewritten(fsh, ALIASES)).fsh, fsh);
    });

  it('makes an example an instance of its profile, with its slices, and without what that implies', async () => {
    const fsh = `Instance: resting
InstanceOf: Pulse
Usage: #example
* extension[posture].valueString = "lying"
* component[rhythm].valueString = "regular"
* component[force][0].valueString = "weak"
* component[force][+].valueString = "strong"
* subject = Reference(ann)
`;
    const ann = { 'input/fsh/ann.fsh': 'Instance: ann\nInstanceOf: Patient\n' };
    assert.equal((await rewritten(fsh, { ...DEFINITIONS, ...ann })).fsh, fsh);
  });

  it("gives the usual aliases, and keeps a code system's name for it", async () => {
    const { files } = await rewritten(`Profile: Sick
Parent: Condition
* clinicalStatus from http://hl7.org/fhir/ValueSet/condition-clinical
* clinicalStatus = http://terminology.hl7.org/CodeSystem/condition-clinical#active
* code = http://snomed.info/sct#386661006
* bodySite from http://hl7.org/fhir/ValueSet/condition-clinical
Instance: ann
InstanceOf: Patient`);
    assert.deepEqual(files['input/fsh/aliases.fsh'].match(/\$\S+/g), [
      '$condition-clinical',
      '$condition-clinical-vs',
      '$sct',
    ]);
  });

  it('moves repeated metadata into a rule set, and leaves out what the configuration gives', async () => {
    const metadata = '* ^date = "2020"\n* ^publisher = "Ward 7"\n* ^copyright = "CC0"\n';
    const { files } = await rewritten(
      ['A', 'B', 'C'].map((name) => `Profile: ${name}1\nParent: Patient\n${metadata}`).join(''),
    );
    assert.equal(files['input/fsh/rulesets.fsh'], `RuleSet: CommonMetadata\n${metadata}`);
    assert.equal(
      files['input/fsh/profiles/A1.fsh'],
      'Profile: A1\nParent: Patient\nId: A1\n* insert CommonMetadata\n',
    );
  });

  it('gives a rule set to an extension that marks many elements', async () => {
    const elements = 'identifier active name telecom gender birthDate address photo contact link'.split(' ');
    const marks = elements.map((path) => `* ${path} ^extension[Core].valueBoolean = true\n`).join('');
    const core = { 'input/fsh/core.fsh': 'Extension: Core\n* value[x] only boolean\n' };
    const { fsh } = await rewritten(`Profile: Marked\nParent: Patient\n${marks}`, core);
    assert.equal(fsh.match(/\^extension/g).length, 1);
    assert.equal(fsh.match(/^\* \w+ insert \w+$/gm).length, elements.length);
  });

  it('refers by its id to a structure that a rule renames, since SUSHI forgets its declared name', async () => {
    const { fsh } = await rewritten(`CodeSystem: Zone
Id: zones
Extension: Other
Id: zone-extension
* ^name = "Zone"
Profile: Placed
Parent: Patient
* extension contains zone-extension named zone 0..1`);
    assert.match(fsh, /^Extension: ZoneExtension$[^]*^\* \^name = "Zone"$/m);
    assert.match(fsh, /contains zone-extension named zone/);
  });

  it('puts each item where the guide keeps its kind', async () => {
    const guide = { 'input/fsh/sd/a.fsh': 'Profile: Old\nParent: Patient\n', 'input/fsh/sd/Fresh.fsh': '' };
    const { files } = await rewritten('Profile: Fresh\nParent: Patient\n', guide);
    assert.deepEqual(Object.keys(files), ['input/fsh/sd/Fresh-2.fsh']);
  });
});
