import assert from 'node:assert/strict';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { LSPErrorCodes, Range } from 'vscode-languageserver';
import {
  A,
  actionsFor,
  applied,
  at,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  CONFIG,
  config,
  edit,
  GOOD,
  guide,
  homeWith,
} from './fixture';

const RULES =
  'RuleSet: Titled(title)\n* ^title = "{title}"\n\nProfile: Own\nParent: Patient\n* insert Titled(Mine)\n* name 1..*\n';
const WHOLE = { range: Range.create(0, 0, 99, 0) };

describe('requests', () => {
  cleanUpAfterEach();

  it('completes, describes the chosen item, and hovers', async () => {
    const editor = await edit(guide({ [A]: GOOD }));
    const { items } = await editor.ask('completion', A, at(2, 4));
    const described = await editor.request(
      'completionItem/resolve',
      items.find(({ label }) => label === 'name'),
    );
    assert.equal(described.documentation.kind, 'markdown');
    const { contents } = await editor.ask('hover', A, at(2, 3));
    assert.equal(contents.kind, 'markdown');
    assert.match(contents.value.replaceAll('\\', ''), /1\.\.\*/);
  });

  it('offers to turn ^context rules into the keyword', async () => {
    const text = 'Extension: E\n* ^context.type = #element\n* ^context.expression = "Patient"\n';
    const editor = await edit(guide({ [A]: text }));
    const [action] = await editor.ask('codeAction', A, {
      range: Range.create(1, 4, 1, 4),
      context: { diagnostics: [] },
    });
    assert.equal(applied(text, action.edit.changes[editor.uri(A)]), 'Extension: E\nContext: Patient\n');
  });

  it('gives a plain client no snippets, no Markdown and a flat outline', async () => {
    const editor = await edit(guide({ [A]: `${GOOD}\nPro` }), { capabilities: {} });
    for (const position of [at(2, 4), at(4, 3)]) {
      const { items } = await editor.ask('completion', A, position);
      const { documentation } = await editor.request('completionItem/resolve', items[0]);
      assert.notEqual(documentation?.kind, 'markdown');
      for (const { insertTextFormat, textEdit } of items) {
        assert.notEqual(insertTextFormat, 2);
        assert.ok(textEdit.range);
        assert.doesNotMatch(textEdit.newText, /\$\{?\d/);
      }
    }
    assert.equal((await editor.ask('hover', A, at(2, 3))).contents.kind, 'plaintext');
    const [{ name, location }] = await editor.ask('documentSymbol', A);
    assert.deepEqual([name, location.uri], ['Core', editor.uri(A)]);
  });

  it('completes dependencies in the configuration', async () => {
    const editor = await edit(guide(), { home: homeWith('example.base', '1.0.0') });
    editor.type(CONFIG, config('4.0.1', 'example.b'));
    const { items } = await editor.ask('completion', CONFIG, at(4, 11));
    const { textEdit } = items.find(({ label }) => label === 'example.base');
    assert.match(applied(config('4.0.1', 'example.b'), [textEdit]), /\n {2}example\.base:/);
  });

  it('offers quick fixes with their edits, and only the kinds that are asked for', async () => {
    const editor = await edit(
      guide({ [A]: BAD, [B]: 'Instance: one\nInstanceOf: Patient\n* gender = male\n' }),
    );
    const [diagnostic] = await editor.pull(A);
    const [action] = await actionsFor(editor, A, diagnostic);
    assert.deepEqual([action.kind, action.diagnostics], ['quickfix', [diagnostic]]);
    assert.equal(applied(BAD, action.edit.changes[editor.uri(A)]), GOOD);
    const kinds = async (only) =>
      (await editor.ask('codeAction', B, { ...WHOLE, context: { diagnostics: [], only } })).map(
        ({ kind }) => kind,
      );
    assert.deepEqual(
      [await kinds(['refactor']), await kinds(['source.fixAll'])],
      [['refactor.extract'], ['source.fixAll.fsh']],
    );
  });

  it('navigates and renames across files, and gives the reason for a refusal', async () => {
    const editor = await edit(guide({ [A]: GOOD, [B]: CHILD }));
    assert.equal((await editor.ask('definition', B, at(1, 9)))[0].uri, editor.uri(A));
    const uses = await editor.ask('references', A, { ...at(0, 10), context: { includeDeclaration: false } });
    assert.deepEqual(uses, [{ uri: editor.uri(B), range: Range.create(1, 8, 1, 12) }]);
    assert.equal((await editor.ask('documentHighlight', B, at(1, 9))).length, 1);
    const { changes } = await editor.ask('rename', A, { ...at(0, 10), newName: 'Stem' });
    assert.equal(applied(CHILD, changes[editor.uri(B)]), 'Profile: Child\nParent: Stem\n');
    await assert.rejects(editor.ask('prepareRename', A, at(1, 9)), { code: LSPErrorCodes.RequestFailed });
    assert.equal(
      (await editor.request('workspace/symbol', { query: 'Child' }))[0].location.uri,
      editor.uri(B),
    );
    const [item] = await editor.ask('prepareTypeHierarchy', A, at(0, 10));
    const [parent] = await editor.request('typeHierarchy/supertypes', { item });
    const [child] = await editor.request('typeHierarchy/subtypes', { item });
    assert.deepEqual([parent.name, child.name], ['Patient', 'Child']);
    assert.equal(
      (await editor.request('typeHierarchy/supertypes', { item: parent }))[0].name,
      'DomainResource',
    );
  });

  it('refuses to rename while a file that may use the name cannot be read', async () => {
    const root = guide({ [A]: GOOD, [B]: CHILD });
    fs.truncateSync(`${root}/${B}`, 51 * 1024 * 1024);
    const editor = await edit(root);
    await assert.rejects(
      editor.ask('rename', A, { ...at(0, 10), newName: 'Stem' }),
      /b\.fsh could not be read/,
    );
  });

  it("opens a package's definition at the element, as a read-only file or by its own scheme", async () => {
    const root = guide({ [A]: 'Instance: one\nInstanceOf: Patient\n* gender = #male\n' });
    const selected = (text, { start, end }) =>
      text.split('\n')[start.line].slice(start.character, end.character);
    const [file] = await (await edit(root)).ask('definition', A, at(2, 3));
    assert.equal(selected(fs.readFileSync(fileURLToPath(file.uri), 'utf8'), file.range), 'Patient.gender');
    assert.equal(fs.statSync(fileURLToPath(file.uri)).mode & 0o222, 0);

    const options = { initializationOptions: { definitionScheme: true } };
    const [{ uri, range }] = await (await edit(root, options)).ask('definition', A, at(2, 3));
    assert.match(uri, /^fsh-definition:.*\.json$/);
    const restarted = await edit(root, options);
    assert.equal(selected(await restarted.request('fsh/definitionText', { uri }), range), 'Patient.gender');
    assert.equal(
      await restarted.request('fsh/definitionText', { uri: 'fsh-definition:/none/none.json' }),
      null,
    );
  });

  it('gives tokens, signatures and hints, and heeds the settings for hints', async () => {
    const editor = await edit(guide({ [A]: RULES }));
    assert.ok((await editor.ask('semanticTokens/full', A)).data.length > 0);
    assert.match((await editor.ask('signatureHelp', A, at(5, 17))).signatures[0].label, /title/);
    assert.equal((await editor.ask('inlayHint', A, WHOLE)).length, 1);
    const settings = { fshLanguageServer: { inlayHints: { argumentNames: false } } };
    editor.notify('workspace/didChangeConfiguration', { settings });
    assert.deepEqual(await editor.ask('inlayHint', A, WHOLE), []);
  });

  it('formats, folds and selects', async () => {
    const untidy = GOOD.replace('* name', '*   name');
    const editor = await edit(guide({ [A]: untidy }));
    assert.equal(applied(untidy, await editor.ask('formatting', A)), GOOD);
    assert.equal(applied(untidy, await editor.ask('rangeFormatting', A, WHOLE)), GOOD);
    assert.equal((await editor.ask('foldingRange', A))[0].startLine, 0);
    assert.ok((await editor.ask('selectionRange', A, { positions: [at(2, 5).position] }))[0].parent);
  });

  it("answers the requests of the extension's views", async () => {
    const editor = await edit(guide({ [A]: RULES }));
    assert.match((await editor.ask('fsh/expandedFsh', A, at(6, 3))).text, /\^title = "Mine"/);
    const { nodes } = await editor.ask('fsh/elementTree', A, at(6, 3));
    assert.ok(nodes.some(({ changed, changedBelow }) => changed || changedBelow));
    assert.match(await editor.ask('fsh/documentationUrl', A, at(4, 9)), /^https?:.*patient/i);
    const { name, kind, projectRoot } = await editor.ask('fsh/itemAt', A, at(6, 3));
    assert.deepEqual([name, kind, projectRoot], ['Own', 'Profile', editor.uri('.')]);
  });

  it('answers with nothing for a file that it does not have, and for a place past the end', async () => {
    const editor = await edit(guide({ [A]: GOOD }));
    for (const file of ['input/fsh/none.fsh', 'notes.txt', 'other:thing']) {
      assert.deepEqual([await editor.ask('hover', file, at(0, 0)), await editor.pull(file)], [null, []]);
    }
    assert.equal(await editor.ask('hover', A, at(999, 999)), null);
  });
});
