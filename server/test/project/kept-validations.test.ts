import assert from 'node:assert/strict';
import { findingsIn } from '../../src/features/findings';
import { Findings } from '../../src/project/findings/findings';
import { Inspection } from '../../src/validation/inspection';
import { open, URI } from '../marked';

const UUID = 'urn:uuid:0b8e2b5c-6a0e-4f0b-9a57-3c1f4d2e7a1';
const GUIDE = `
Invariant: k-1
Description: "The other is active"
Severity: #error
Expression: "link.empty() or link.other.resolve().active"

Profile: Linked
Parent: Patient
* obeys k-1
* name.family ^maxLength = 5

Profile: Pack
Parent: Bundle
* entry.resource only Linked

Instance: pack
InstanceOf: Pack
* type = #collection
${['ann', 'bea', 'cat'].map((name, at) => `* entry[+].fullUrl = "${UUID}${at}"\n* entry[=].resource = ${name}`).join('\n')}

Instance: ann
InstanceOf: Linked
Usage: #inline
* link.type = #seealso
* link.other.reference = "${UUID}1"

Instance: bea
InstanceOf: Linked
Usage: #inline
* active = true

Instance: cat
InstanceOf: Linked
Usage: #inline
* name.family = "Featherstone"
* maritalStatus = http://terminology.hl7.org/CodeSystem/v3-MaritalStatus#M "Wed"
* managingOrganization.reference = "Organization/nowhere"
`;

function start(text) {
  const { project } = open(text);
  const findings = new Findings(project, project.onFault);
  const shown = () => findingsIn(findings, URI).map(({ diagnostic }) => diagnostic);
  return { project, shown };
}

describe('a bundle that is validated again', () => {
  const { enter } = Inspection.prototype;
  let walked = [];
  before(() => {
    Inspection.prototype.enter = function (node, rules) {
      if (node.isResource) walked.push(node.text('id'));
      enter.call(this, node, rules);
    };
  });
  after(() => void (Inspection.prototype.enter = enter));

  /** The resources that are walked after the edits. The findings must be those of a fresh start. */
  function walkedAfter(...texts) {
    const { project, shown } = start(GUIDE);
    assert.equal(shown().length, 3);
    walked = [];
    const found = texts.map((text) => (project.setText(URI, text), shown()));
    const ids = walked.filter((id) => /^[a-z]/.test(id));
    assert.deepEqual(found.at(-1), start(texts.at(-1)).shown());
    return ids;
  }

  it('walks only the entry that changed', () => {
    assert.deepEqual(walkedAfter(GUIDE.replace('#seealso', '#refer')), ['pack', 'ann']);
  });

  it('also walks an entry whose invariant looked into that one', () => {
    assert.deepEqual(walkedAfter(GUIDE.replace('active = true', 'active = false')), ['pack', 'ann', 'bea']);
  });

  it('walks all of them once their profile changes', () => {
    assert.deepEqual(walkedAfter(GUIDE.replace('= 5', '= 50')), ['pack', 'ann', 'bea', 'cat']);
  });

  it('walks nothing when only the texts of their profile change', () => {
    const described = (text) =>
      GUIDE.replace('* obeys', `Description: "${text}"\n* name.family ^short = "${text}"\n* obeys`);
    const typo = described('b').replace('* obeys', '* qname MS\n* obeys');
    assert.deepEqual(walkedAfter(described('a'), described('b'), described('c')), []);
    assert.deepEqual(
      walkedAfter(described('a'), described('b'), typo, described('b')),
      walkedAfter(described('b'), typo, described('b')),
    );
  });

  it('follows the references of an entry that it does not walk', () => {
    assert.deepEqual(walkedAfter(GUIDE.replace(`fullUrl = "${UUID}2"`, `fullUrl = "${UUID}3"`)), ['pack']);
  });

  it('walks nothing after a typo and its removal', () => {
    assert.deepEqual(walkedAfter(GUIDE.replace('* type', '* qtype'), GUIDE), []);
  });
});
