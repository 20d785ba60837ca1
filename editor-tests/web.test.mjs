// The packaged extension in VS Code for the Web, on ips. The tests run in order: later ones use the stored package.
import assert from 'node:assert/strict';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';
import { startWebEditor } from './web/editor.mjs';
import { addFaults, CROSS_VERSION, CROSS_VERSION_ARCHIVE, findingsOfCheck, IPS } from './web/guides.mjs';
import { startRegistry } from './web/registry.mjs';

const URL_START = 'http://hl7.org/fhir/5.0/StructureDefinition/extension-Observation.tr';
const SCRATCH_FILE = 'input/fsh/scratch.fsh';
const SCRATCH = `Extension: Nickname
Context: Patient.contact
* value[x] only string

Profile: Pulse
Parent: Observation
* status MS
`;

describe('VS Code for the Web', function () {
  let sandbox, code, registry;
  useVsCode(this, {
    guide: IPS,
    start: startWebEditor,
    async prepare(created) {
      sandbox = created;
      addFaults(sandbox);
      sandbox.write('guide/input/fsh/scratch.fsh', SCRATCH);
      sandbox.write('guide/loose/bob.json', { resourceType: 'Patient', id: 'bob', active: true });
      registry = await startRegistry(CROSS_VERSION.id, CROSS_VERSION.version, CROSS_VERSION_ARCHIVE);
    },
    async started(workbench) {
      code = workbench;
      await code.configure({ 'fshLanguageServer.browser.packageRegistry': registry.url });
    },
  });
  after(() => registry?.stop());

  afterEach(async () => {
    assert.deepEqual(
      (await code.textsOf(code.notifications)).filter((text) => text.includes('fault')),
      [],
    );
    await code.press('Escape', 'Escape');
    await code.api(async () => {
      const { commands, window } = globalThis.vscode;
      while (window.tabGroups.all.some(({ tabs }) => tabs.length > 0)) {
        await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
        await commands.executeCommand('workbench.action.focusFirstEditorGroup');
      }
    });
  });

  const textOf = (name) =>
    code.api(
      (file) =>
        globalThis.vscode.workspace.textDocuments.find(({ uri }) => uri.path.endsWith(file)).getText(),
      name,
    );

  async function openAt(name, line, column) {
    await code.open(name);
    await code.goTo(line, column);
  }

  it('finds the same as check, with the data of R4 alone', async () => {
    const expected = findingsOfCheck(sandbox).map(
      ({ file, line, column, code, message }) => `${file}:${line}:${column} ${code} ${message}`,
    );
    for (const file of ['zz é #1.fsh', 'slip.md', 'slip.xml'])
      assert.ok(
        expected.some((each) => each.includes(`/${file}:`)),
        file,
      );
    await eventually(async () => assert.deepEqual(await code.diagnostics(), expected.sort()));
    assert.deepEqual([...new Set(code.fetchedData)].sort(), ['r4-automatic.bin', 'r4-core.bin']);
  });

  it('shows an error for a wrong Context, and a quick fix mends it', async () => {
    await openAt(SCRATCH_FILE, 2, 22);
    await code.type('t');
    await code.press('Escape');
    await code.hasDiagnostic(/scratch\.fsh:2:.*conttact/);
    await code.editor.locator('.squiggly-error').waitFor();
    const firstFix = code.page.locator('.action-widget .monaco-list-row.focused');
    await code.answers(() => code.press('ControlOrMeta+Period'), firstFix, 'contact');
    await code.press('Enter');
    await code.shows(code.editor, 'Context: Patient.contact');
    await code.lacksDiagnostic(/conttact/);
  });

  it('hovers, and goes to a definition in the core', async () => {
    await openAt(SCRATCH_FILE, 7, 5);
    await code.showsHover('status', '1..1', 'code');
    await code.press('Escape');
    await code.goTo(6, 12);
    await code.press('F12');
    await code.page.locator('.monaco-editor[data-uri^="fsh-definition"]').waitFor();
  });

  it('renames an item in files that are not open', async () => {
    const edited = await code.api(async () => {
      const { commands, workspace, Position, Uri } = globalThis.vscode;
      const uri = Uri.joinPath(workspace.workspaceFolders[0].uri, 'input/fsh/profiles/PatientUvIps.fsh');
      const document = await workspace.openTextDocument(uri);
      const position = document.positionAt(document.getText().indexOf('PatientUvIps') + 1);
      const edit = await commands.executeCommand(
        'vscode.executeDocumentRenameProvider',
        uri,
        new Position(position.line, position.character),
        'Traveller',
      );
      return edit.entries().map(([each]) => `${each.scheme}:${each.path}`);
    });
    assert.ok(edited.includes('vscode-test-web:/input/fsh/zz é #1.fsh'), edited.join());
  });

  it('follows a file that is made and deleted outside an editor', async () => {
    const inFolder = (isMade) =>
      code.api(async (makes) => {
        const { workspace, Uri } = globalThis.vscode;
        const folder = Uri.joinPath(workspace.workspaceFolders[0].uri, 'input/fsh/new');
        if (!makes) return workspace.fs.delete(folder, { recursive: true });
        await workspace.fs.writeFile(
          Uri.joinPath(folder, 'made.fsh'),
          new TextEncoder().encode('Profile: Made\nParent: Pulse\n* staus MS\n'),
        );
      }, isMade);
    await inFolder(true);
    await code.hasDiagnostic(/new\/made\.fsh:3:3 .*staus/);
    await inFolder(false);
    await code.lacksDiagnostic(/made\.fsh/);
  });

  it('shows the JSON', async () => {
    await openAt(SCRATCH_FILE, 5);
    await code.command('FSH: Show JSON');
    await code.shows(code.page.locator('.monaco-editor[data-uri^="fsh-json"]'), '"name": "Pulse"');
  });

  it('opens the preview, which follows the typing', async () => {
    await openAt(SCRATCH_FILE, 8);
    await code.command('FSH: Show Preview');
    await code.shows(code.webview.locator('h1'), 'Pulse');
    await code.typeAsAuthor('* note 2..7');
    await code.shows(code.webview.locator('.panel:visible tr[data-row="Observation.note"]'), '2..7');
  });

  it('converts JSON to FSH', async () => {
    await code.open('loose/bob.json');
    await code.command('FSH: Convert to FSH');
    await code.shows(
      code.page.locator('.monaco-editor[data-uri^="untitled"]'),
      'InstanceOf: Patient',
      '* active = true',
    );
  });

  it("asks for a diagnostic's entry in the manual", async () => {
    const [anchor, page] = await code.api(async () => {
      const { commands, languages, workspace } = globalThis.vscode;
      // This build of VS Code has no Markdown preview for the browser.
      let shown;
      commands.registerCommand('markdown.showPreviewToSide', (uri) => void (shown = uri));
      const { target } = languages
        .getDiagnostics()
        .flatMap(([, all]) => all)
        .find((each) => each.code?.value === 'unused-alias').code;
      await commands.executeCommand(target.path, ...JSON.parse(target.query));
      return [shown.fragment, new TextDecoder().decode(await workspace.fs.readFile(shown))];
    });
    assert.equal(anchor, 'unused-alias');
    assert.match(page, /^### unused-alias$/m);
  });

  it('offers no command that needs a process', async () => {
    await code.open(SCRATCH_FILE);
    await code.press('F1');
    await code.input.fill('>FSH: JSON');
    assert.doesNotMatch(await code.shows(code.choices, 'Show JSON'), /SUSHI/);
    assert.deepEqual(
      await code.api(async () => (await globalThis.vscode.tasks.fetchTasks()).map(({ name }) => name)),
      [],
    );
  });

  it('completes a cross-version URL from the registry', async () => {
    await openAt(SCRATCH_FILE, 8);
    await code.typeAsAuthor(`* extension contains ${URL_START}`);
    await eventually(() => assert.ok(registry.requests.includes('/archive.tgz')));
    // Only an entry from the package, and no guess, has this title.
    await eventually(async () => {
      const offers = await code.api(async () => {
        const { commands, window } = globalThis.vscode;
        const { document, selection } = window.activeTextEditor;
        return JSON.stringify(
          (
            await commands.executeCommand(
              'vscode.executeCompletionItemProvider',
              document.uri,
              selection.active,
            )
          ).items,
        );
      });
      assert.match(offers, /Cross-version Extension `R5.Observation.triggeredBy`/);
    });
    await code.press('Escape');
    await code.answers(() => code.press('Control+Space'), code.suggestions, 'triggeredBy');
    await code.press('Tab');
    await eventually(async () => assert.ok((await textOf(SCRATCH_FILE)).includes(`${URL_START}iggeredBy`)));
    await eventually(async () =>
      assert.ok(
        (await textOf('sushi-config.yaml')).includes(`${CROSS_VERSION.id}: ${CROSS_VERSION.version}`),
      ),
    );
  });

  it('still has the dependency and the definitions after a reload, with the registry stopped', async () => {
    registry.stop();
    const dependency = `dependencies:\n  ${CROSS_VERSION.id}: ${CROSS_VERSION.version}\n`;
    sandbox.write(
      'guide/sushi-config.yaml',
      sandbox.read('guide/sushi-config.yaml').replace(/dependencies:\r?\n/, dependency),
    );
    const rules = `* extension contains ${URL_START}iggeredBy named cause 0..1\n* extension[cause].extension[typ] MS\n`;
    sandbox.write('guide/input/fsh/scratch.fsh', SCRATCH + rules);
    code.fetchedData.length = 0;
    await code.reload();
    await code.hasDiagnostic(/scratch\.fsh:9:.*"type"/);
    await code.lacksDiagnostic(/dependency-missing/);
    await code.open(SCRATCH_FILE);
    assert.doesNotMatch(await code.showsStatus('packages loaded'), /missing/);
    assert.deepEqual(code.fetchedData, []);
  });
});
