// Pages through the language server.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { WATCHING } from '../lsp/editor';
import { applied, cleanUpAfterEach, codes, CONFIG, edit, eventually, write } from '../lsp/fixture';
import { configWith, FSH, INDEX, PROFILE, USAGE, WARD, wardFolder } from './ward';

const INTRO = `input/pagecontent/${PROFILE}-intro.md`;
const RENAMING = {
  ...WATCHING,
  workspace: {
    ...WATCHING.workspace,
    workspaceEdit: { documentChanges: true, resourceOperations: ['rename'] },
  },
};

async function start(files, capabilities = RENAMING) {
  const root = wardFolder(files);
  const editor = await edit(root, { capabilities });
  /** Opens the file with this text, and asks at its "‸". */
  const askAt = (method, file, marked, more = {}) => {
    const text = marked.replace('‸', '');
    editor.type(file, text);
    const position = TextDocument.create('', '', 0, text).positionAt(marked.indexOf('‸'));
    return editor.ask(method, file, { position, ...more });
  };
  const nameOf = (uri) => decodeURIComponent(uri.slice(editor.uri('.').replace(/\/$/, '').length + 1));
  const after = ({ changes = {}, documentChanges = [] }) => {
    const inFiles = documentChanges.flatMap(({ textDocument, edits }) =>
      edits ? [[textDocument.uri, edits]] : [],
    );
    const texts = [...Object.entries(changes), ...inFiles].map(([uri, edits]) => [
      nameOf(uri),
      applied({ ...WARD, ...files }[nameOf(uri)], edits),
    ]);
    return Object.fromEntries(texts);
  };
  return { root, editor, askAt, nameOf, after };
}

describe('pages in an editor', () => {
  cleanUpAfterEach();

  it('follows the FSH, other pages and the disk', async () => {
    const { root, editor } = await start({
      [INDEX]: `[a](${PROFILE}.html) [b](usage.html#first-steps) ![c](cot.png)`,
    });
    const shows = (...expected) => eventually(() => assert.deepEqual(codes(editor.pushed(INDEX)), expected));
    await shows('broken-link');
    write(root, { 'input/images/cot.png': '' });
    editor.changedOnDisk('input/images/cot.png');
    await shows();
    editor.type(USAGE, '### Next steps\n');
    await shows('broken-anchor');
    editor.close(USAGE);
    await shows();
    editor.type(FSH, WARD[FSH].replace('ward-patient', 'in-patient'));
    await shows('broken-link');
    editor.close(FSH);
    await shows();
    editor.type(CONFIG, configWith('pages:\n  index.md:\n'));
    await shows('broken-link');
    fs.rmSync(path.join(root, INDEX));
    editor.changedOnDisk(INDEX);
    await shows();
  });

  it('leaves Markdown outside the folders of pages alone', async () => {
    const { editor, askAt } = await start({ 'README.md': '', 'docs/input/pagecontent/notes.md': '' });
    for (const file of ['README.md', 'docs/input/pagecontent/notes.md']) {
      assert.deepEqual((await askAt('completion', file, '[a](gone.html) [b](‸'))?.items ?? [], []);
      assert.equal(await askAt('hover', file, '[a](us‸age.html) [b](gone.html)'), null);
      assert.deepEqual(await editor.pull(file), []);
    }
  });

  it('completes addresses, images, anchors, elements and includes', async () => {
    const { askAt } = await start({ 'input/includes/note.md': '' });
    const offers = async (file, text) =>
      (await askAt('completion', file, text))?.items.map(({ label }) => label);
    assert.deepEqual(await offers(INDEX, '![a](‸)'), ['bed.png']);
    assert.deepEqual(await offers(INDEX, '### Own\n\n<a href="#‸'), ['own']);
    assert.ok((await offers(INDEX, `[a](${PROFILE}‸`)).includes(`${PROFILE}-definitions.html`));
    assert.ok(
      (await offers(INDEX, `[a](${PROFILE}-definitions.html#Patient.contact.‸`)).includes(
        'Patient.contact.name',
      ),
    );
    assert.ok((await offers(INDEX, '{% include n‸ %}')).includes('note.md'));
    assert.ok((await offers(CONFIG, configWith('menu:\n  Ann: Pa‸\n'))).includes('Patient-ann.html'));
    assert.ok((await offers(FSH, WARD[FSH].replace('On a ward', '[a](us‸)'))).includes('usage.html'));
    assert.equal(await offers(INDEX, 'Plain words ‸'), undefined);
    const { items } = await askAt('completion', INDEX, '[a](us‸ge.html#top) and');
    assert.equal(
      applied('[a](usge.html#top) and', [items.find(({ label }) => label === 'usage.html').textEdit]),
      '[a](usage.html#top) and',
    );
  });

  it('hovers and follows a link', async () => {
    const { editor, askAt, nameOf } = await start({ [USAGE]: 'Text\n\n### First <b>steps</b>\n' });
    assert.match((await askAt('hover', INDEX, `[a](‸${PROFILE}.html)`)).contents.value, /On a ward/);
    assert.match((await askAt('hover', INDEX, '[a](us‸age.html#first-steps)')).contents.value, /First steps/);
    const [{ uri, range }] = await askAt('definition', INDEX, '[a](us‸age.html#first-steps)');
    assert.deepEqual([nameOf(uri), range.start.line], [USAGE, 2]);
    assert.deepEqual(
      (await editor.ask('documentLink', INDEX)).map(({ target }) => target),
      [`${editor.uri(USAGE)}#L3,1`],
    );
  });

  it('lists the pages that link to an item among its references', async () => {
    const { askAt, nameOf } = await start({
      [INDEX]: `[a](${PROFILE}-definitions.html) [b](Patient-ann.html)`,
      [USAGE]: '[WardPatient]\n\n{% include fsh-link-references.md %}',
    });
    const places = await askAt('references', FSH, WARD[FSH].replace('WardPatient', 'Ward‸Patient'), {
      context: { includeDeclaration: false },
    });
    assert.deepEqual(
      places.map(({ uri }) => nameOf(uri)),
      [FSH, INDEX, USAGE],
    );
  });

  const naming = (id) => ({
    [INDEX]: `[a](StructureDefinition-${id}.html#top) \`http://example.org/fhir/StructureDefinition/${id}\`
{% include StructureDefinition-${id}-diff.xhtml %} {% fragment StructureDefinition/${id} JSON %}
[theirs](http://example.com/${PROFILE}.html)`,
    [INTRO]: `[a](./StructureDefinition-${id}-definitions.html)`,
    [CONFIG]: configWith(
      `menu:\n  A: StructureDefinition-${id}.html\ndescription: "[a](StructureDefinition-${id}.html)"\n`,
    ),
    [FSH]: WARD[FSH].replace('ward-patient', id).replace('A patient.', `[a](StructureDefinition-${id}.html)`),
  });
  const renameId = (askAt) =>
    askAt('rename', FSH, naming('ward-patient')[FSH].replace('ward-patient', 'ward‸-patient'), {
      newName: 'in-patient',
    });

  it('renames an id in links, includes, the menu and the name of its introduction', async () => {
    const { editor, askAt, nameOf, after } = await start(naming('ward-patient'));
    const result = await renameId(askAt);
    assert.deepEqual(after(result), naming('in-patient'));
    const { oldUri, newUri } = result.documentChanges.at(-1);
    assert.deepEqual([oldUri, newUri].map(nameOf), [INTRO, INTRO.replace('ward-', 'in-')]);
    assert.deepEqual(editor.sent('window/showMessage'), []);
  });

  it('names the introduction that an editor cannot rename', async () => {
    const { editor, askAt, after } = await start(naming('ward-patient'), WATCHING);
    assert.deepEqual(after(await renameId(askAt)), naming('in-patient'));
    assert.match(editor.sent('window/showMessage')[0].message, /-intro\.md still names ward-patient/);
  });

  it("renames a name in SUSHI's and the Publisher's short links", async () => {
    const text =
      '[WardPatient], [it][wardpatient] and [[[WardPatient]]]\n\n{% include fsh-link-references.md %}';
    const { askAt, after } = await start({ [INDEX]: text });
    const result = await askAt('rename', FSH, WARD[FSH].replace('WardPatient', 'Ward‸Patient'), {
      newName: 'InPatient',
    });
    assert.equal(after(result)[INDEX], text.replace(/wardpatient/gi, 'InPatient'));
  });

  it('mends the links to a page, an image and an include whose files are renamed', async () => {
    const files = (page, image, include) => ({
      [INDEX]: `[a](./${page}.html#first-steps) ![b](${image}) {% include ${include} %}`,
      [CONFIG]: configWith(`menu:\n  Usage: ${page}.html\npages:\n  index.md:\n  ${page}.md:\n`),
    });
    const { editor, after } = await start({
      ...files('usage', 'bed.png', 'parts/note.md'),
      'input/includes/parts/note.md': '',
    });
    const renames = [
      [USAGE, 'input/pagecontent/how-to.md'],
      ['input/images/bed.png', 'input/images/ward/the bed.png'],
      ['input/includes/parts', 'input/includes/shared'],
    ].map(([from, to]) => ({ oldUri: editor.uri(from), newUri: editor.uri(to) }));
    const result = await editor.request('workspace/willRenameFiles', { files: renames });
    assert.deepEqual(after(result), files('how-to', 'ward/the%20bed.png', 'shared/note.md'));
  });
});
