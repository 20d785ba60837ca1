import assert from 'node:assert/strict';
import { describeElement, describePackages, explainEmptyTree, projectOf, withoutLinks } from '../src/wording';

describe('the texts of the client', () => {
  const project = (root) => ({ root, fhirVersion: '4.0.1', packages: [] });
  const packages = (...states) => states.map((state, index) => ({ id: `p${index}`, version: '1', state }));

  it('finds the innermost project, by whole folder names', () => {
    const projects = ['file:///a', 'file:///a/b/', 'untitled:1'].map(project);
    assert.equal(projectOf('file:///a/b/x.fsh', projects), projects[1]);
    assert.equal(projectOf('file:///a/bc/x.fsh', projects), projects[0]);
    assert.equal(projectOf('untitled:1', projects), projects[2]);
    assert.equal(projectOf('file:///ab/x.fsh', projects), undefined);
  });

  it('names one missing package and counts several', () => {
    assert.equal(describePackages(packages('built-in', 'loaded')), '2 packages loaded');
    assert.equal(describePackages(packages('loaded', 'missing')), '1 package loaded, p1 missing');
    assert.equal(describePackages(packages('damaged', 'missing')), '0 packages loaded, 2 missing or damaged');
  });

  it('leaves out the columns that an element lacks', () => {
    const node = { flags: ['MS'], cardinality: '1..1', types: 'code', binding: 'Gender (required)' };
    assert.equal(describeElement(node), '1..1 MS · code · Gender (required)');
    assert.equal(describeElement({ flags: [], cardinality: '0..*', types: '' }), '0..*');
  });

  it('says why a tree is empty', () => {
    assert.match(explainEmptyTree([{ hasChildren: false, changed: true }], false), /Check the Parent/);
    assert.match(explainEmptyTree([{ hasChildren: true }], true), /changes no element/);
    assert.equal(explainEmptyTree([{ hasChildren: true }], false), undefined);
    assert.equal(explainEmptyTree([{ hasChildren: true, changedBelow: true }], true), undefined);
  });

  it('keeps a name from becoming a link', () => {
    assert.equal(withoutLinks('[a](command:b)'), '[a] (command:b)');
  });
});
