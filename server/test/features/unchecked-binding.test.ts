import assert from 'node:assert/strict';
import { bindingLines } from '../../src/features/cards/element-card';
import { open } from '../marked';

function linesFor(rule) {
  const { project, uri } = open(`Profile: P\nParent: Location\n${rule}\n`);
  const { model } = project;
  const root = model.trees.open(model.definitionOf(project.file(uri).declarations.at(-1)));
  return JSON.stringify(bindingLines(model, root.child('physicalType')));
}

describe('the hover of a binding', () => {
  it('says where its codes cannot be checked, if it restricts them', () => {
    const missing = '* physicalType from http://other.test/ValueSet/rooms';
    assert.match(linesFor(missing), /Not checked offline.*no loaded package has the value set/);
    assert.doesNotMatch(linesFor(`${missing} (preferred)`), /Not checked/);
    assert.doesNotMatch(linesFor('* physicalType from AdministrativeGender'), /Not checked/);
  });
});
