import assert from 'node:assert/strict';
import { diagnosticsOf } from '../../src/features/diagnostics';
import { exampleSubject, newExample } from '../../src/features/new-example';
import { Findings } from '../../src/project/findings/findings';
import { open } from '../marked';

function exampleOf(fsh, release = 'r4') {
  const { project, uri, position } = open(fsh, { release });
  return newExample(new Findings(project, project.onFault), exampleSubject(project, uri, position));
}

function hinted(fsh) {
  const { project, uri, document } = open(fsh);
  return diagnosticsOf(project, uri)
    .filter(({ code }) => code === 'todo-value')
    .map(({ range }) => document.getText(range));
}

describe('an example of a Bundle', () => {
  for (const release of ['r4', 'r5']) {
    for (const rule of ['* type = #document', '']) {
      it(`that is a document has a timestamp and a Composition, in ${release} with "${rule}"`, () => {
        const { text, faults } = exampleOf(`Profile: ‸D\nParent: Bundle\n${rule}`, release);
        assert.match(text, /\* timestamp = "[^]*\* entry.resource = composition-example/);
        assert.deepEqual(faults, []);
      });
    }
  }

  it('that is a message starts with a MessageHeader', () => {
    const { text, faults } = exampleOf('Profile: ‸M\nParent: Bundle\n* type = #message');
    assert.match(text, /\* entry.resource = message-header-example/);
    assert.deepEqual(faults, []);
  });
});

describe('a TODO', () => {
  it('has a hint wherever an example has one', () => {
    const profile =
      'Profile: ‸P\nParent: Patient\n* text 1..\n* identifier 1..\n* photo.data 1..\n* photo 1..\n';
    const { text } = exampleOf(profile);
    assert.deepEqual(hinted(profile + text), [
      '"<div xmlns=\\"http://www.w3.org/1999/xhtml\\">TODO</div>"',
      '"https://address.invalid/TODO"',
      '"TODO"',
      '"VE9ETw=="',
    ]);
  });

  it('has none in a sentence, in a comment, or as a code of the guide', () => {
    const fsh = 'Instance: i\nInstanceOf: Basic\nTitle: "A TODO list" // TODO\n* code = #TODO\n';
    assert.deepEqual(hinted(fsh), ['TODO']);
    assert.deepEqual(hinted(`${fsh}CodeSystem: C\n* #TODO "To do"`), []);
  });
});
