import assert from 'node:assert/strict';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Range } from 'vscode-languageserver-types';
import { inlayHints } from '../../src/features/inlay-hints';
import { open } from '../marked';

/** Hints are written as <…>. */
function check(hinted, settings = {}, range = Range.create(0, 0, 99, 0)) {
  const { project, uri, document } = open(hinted.replace(/<.*?>/g, ''));
  const hints = inlayHints(project, uri, range, { softIndexes: true, argumentNames: true, ...settings });
  const edits = hints.map(({ position, label }) => ({
    range: Range.create(position, position),
    newText: `<${label}>`,
  }));
  assert.equal(TextDocument.applyEdits(document, edits), hinted);
}

const PATIENT = 'Instance: p\nInstanceOf: Patient\n';
const NAME = 'RuleSet: Name(family, given)\n* name[+].family = "{family}"\n* name[=].given = "{given}"\n';

describe('inlay hints', () => {
  it('count soft indexes', () => {
    check(
      `${PATIENT}* name[+<0>]\n  * given[+<0>] = "a"\n  * given[+<1>] = "b"\n* name[+<1>].text = "c"\n* name[=<1>].family = "d"`,
    );
  });

  it('list what an index in a rule set comes to', () => {
    check(`RuleSet: R\n* name[+<0, 1, 2, …>].text = "a"\n${PATIENT}${'* insert R\n'.repeat(4)}`);
  });

  it('name arguments, unless they say it themselves', () => {
    check(`${NAME}${PATIENT}* insert Name(<family:>A, <given:>[[B, C]])\n* insert Name(family, <given:>D)`, {
      softIndexes: false,
    });
  });

  it('keep to the settings and the range', () => {
    check(`${NAME}${PATIENT}* insert Name(A, B)`, { softIndexes: false, argumentNames: false });
    check(`${PATIENT}* name[+].text = "a"\n* name[+<1>].text = "b"`, {}, Range.create(3, 0, 4, 0));
  });
});
