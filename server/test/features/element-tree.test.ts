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
