import assert from 'node:assert/strict';
import { elementTree } from '../../src/features/element-tree';
import { open } from '../marked';

const PROFILES = `Profile: Base1
Parent: Observation
* status MS

RuleSet: Coded
* code.text 1..1

Profile: Own‸
Parent: Base1
* subject only Reference(Patient)
* component ^slicing.discriminator.type = #value
* component ^slicing.discriminator.path = "code"
* component ^slicing.rules = #open
* component contains upper 1..1
* component[upper] insert Coded
`;

function treeOf(marked) {
  const { project, uri, position } = open(marked);
  const nodes = (...path) => elementTree(project, uri, position, path.length > 0 ? path : undefined)?.nodes;
  /** The node that these labels lead to, with the labels below it. */
  return (...labels) => {
    let node = nodes()?.[0];
    const path = [node?.id];
    for (const label of labels) path.push((node = nodes(...path).find((one) => one.label === label)).id);
    return node && { ...node, below: nodes(...path).map(({ label }) => label) };
  };
}

describe('the element tree', () => {
  it('starts at the root, and shows the facts of each element', () => {
    const at = treeOf(PROFILES);
    assert.deepEqual([at().label, at().changed, at().changedBelow], ['Observation', false, true]);
    const { flags, cardinality, types, binding, hasChildren } = at('status');
    assert.deepEqual(
      [flags, cardinality, types, binding, hasChildren],
      [['MS', '?!', 'SU'], '1..1', 'code', 'ObservationStatus (required)', false],
    );
    assert.equal(at('subject').types, 'Reference(Patient)');
  });

  it('marks what this item changed, and leads to the nearest rule', () => {
    const at = treeOf(PROFILES);
    const marks = (node) => [node.changed, node.changedBelow, node.location?.range.start.line];
    assert.deepEqual(marks(at('subject')), [true, false, 9]);
    assert.deepEqual(marks(at('status')), [false, false, 2]);
    assert.deepEqual(marks(at('note')), [false, false, undefined]);
    assert.deepEqual(marks(at('component', 'component:upper')), [true, true, 13]);
    assert.deepEqual(marks(at('component', 'component:upper', 'code', 'text')), [true, false, 5]);
  });

  it("leads to an element's main rule, and not to its last caret rule", () => {
    const at = treeOf(`Profile: P‸\nParent: Patient
* name ^short = "A"\n* name obeys a\n* name 1..1\n* name MS\n* name ^comment = "B"
* gender ^short = "C"\n* gender ^comment = "D"
* extension contains patient-birthPlace named born 0..1\n* extension[born] 1..1`);
    const lineOf = (...labels) => at(...labels).location.range.start.line;
    assert.deepEqual([lineOf('name'), lineOf('gender'), lineOf('extension', 'extension:born')], [4, 7, 9]);
  });

  it('gives the rows that lead to the element at the cursor', () => {
    const rowsAt = (rules) => {
      const { project, uri, position } = open(PROFILES.replace('‸', '') + rules);
      return elementTree(project, uri, position)
        .atCursor.slice(1)
        .map(({ label }) => label);
    };
    assert.deepEqual(rowsAt('* component[upper].code MS‸'), ['component', 'component:upper', 'code']);
    assert.deepEqual(rowsAt('* compo‸nent[upper].code MS'), ['component']);
    assert.deepEqual(rowsAt('* note\n  * text\n    * ^sho‸rt = "A"'), ['note', 'text']);
    assert.deepEqual(rowsAt('* component contains a 0..1 and\n    ‸b 0..1'), ['component', 'component:b']);
    assert.deepEqual(rowsAt('* component contains a 0..1‸'), ['component', 'component:a']);
    assert.deepEqual(rowsAt('* note.te‸'), ['note']);
    assert.deepEqual(rowsAt('* note MS\n‸'), []);
  });

  it('says where a new rule about an element goes', () => {
    const at = treeOf(`${PROFILES}* method 0..0 // Gone\n\n// Next\nValueSet: V`);
    const { location, text } = at('component', 'component:upper', 'value[x]').newRule;
    assert.deepEqual(
      [location.range.start, text],
      [{ line: 15, character: 21 }, '\n* component[upper].value[x] '],
    );
    assert.deepEqual([at().newRule, at('method').newRule], [undefined, undefined]);
  });

  it('shows sub-extensions with their values', () => {
    const at = treeOf('Extension: E‸\n* extension contains a 0..1\n* extension[a].value[x] only code');
    assert.deepEqual(at('extension').below, ['extension:a']);
    assert.deepEqual(
      [at('extension', 'extension:a').types, at('extension', 'extension:a').isSlice],
      ['code', true],
    );
  });

  it('follows a model that holds itself only as far as it is asked', () => {
    const at = treeOf('Logical: Node‸\n* child 0..* Node "A child"\n* child.child 0..1');
    assert.deepEqual(
      [at().label, at('child').changed, at('child', 'child', 'child').below],
      ['Node', true, ['child']],
    );
  });

  it('is absent for other items', () => {
    assert.equal(treeOf('Instance: i‸\nInstanceOf: Patient')(), undefined);
    assert.equal(treeOf('ValueSet: V‸')(), undefined);
  });
});
