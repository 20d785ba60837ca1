import assert from 'node:assert/strict';
import { A, actionsFor, applied, at, cleanUpAfterEach, CONFIG, config, edit, errors, guide } from './fixture';

const URL = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.triggeredBy';
const PACKAGE = 'hl7.fhir.uv.xver-r5.r4';
const HEAD = 'Profile: Triggered\nParent: Observation\n';

describe('cross-version help', () => {
  cleanUpAfterEach();

  /** What each quick fix of the file's first problem makes of another file's text. */
  async function outcomes(editor, file, changedFile, text) {
    const [problem] = await editor.pull(file);
    const actions = await actionsFor(editor, file, problem);
    return actions.map(({ edit }) => applied(text, edit.changes[editor.uri(changedFile)] ?? []));
  }

  it('names the extension for an element of another version, and writes its contains rule', async () => {
    const text = `${HEAD}* triggeredBy MS\n`;
    const editor = await edit(guide({ [A]: text }));
    const [{ message }] = errors(await editor.pull(A));
    assert.match(message, /R5/);
    assert.ok(message.includes(URL));
    const fixed = (await outcomes(editor, A, A, text)).find((result) =>
      /\* extension contains .* named triggeredBy/.test(result),
    );
    assert.ok(fixed?.includes(URL));
  });

  it('completes the URLs of elements that the version lacks, marked as needing the package', async () => {
    const line = '* extension contains http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.tr';
    const editor = await edit(guide({ [A]: HEAD + line }));
    const { items } = await editor.ask('completion', A, at(2, line.length));
    const item = items.find(({ textEdit }) => textEdit?.newText.split(' ')[0] === URL);
    assert.ok(JSON.stringify([item.detail, item.labelDetails]).includes(PACKAGE));
  });

  it("adds the dependency, and keeps the configuration's comments and layout", async () => {
    const before = `# Mine\n${config()}dependencies:\n    # Kept\n    hl7.terminology.r4:   7.0.1 # too\n\n# End\n`;
    const editor = await edit(
      guide({ [CONFIG]: before, [A]: `${HEAD}* extension contains ${URL} named by 0..*\n` }),
    );
    const after = (await outcomes(editor, A, CONFIG, before)).find((result) => result !== before);
    assert.equal(after.replace(/^ {4}hl7\.fhir\.uv\.xver-r5\.r4: \S+\n/m, ''), before);
    editor.type(CONFIG, after);
    assert.deepEqual(errors(await editor.pull(A)), []);
  });

  it('replaces the old hl7.fhir.extensions.r5', async () => {
    const before = config('4.0.1', 'hl7.fhir.extensions.r5: 4.0.1 # old');
    const editor = await edit(guide({ [CONFIG]: before }));
    const [after] = await outcomes(editor, CONFIG, CONFIG, before);
    assert.match(after, /\n {2}hl7\.fhir\.uv\.xver-r5\.r4: \S+ # old\n$/);
  });
});
