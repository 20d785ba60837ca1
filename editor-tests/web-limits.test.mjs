// VS Code for the Web where the registry, the browser's storage or the workspace does not allow everything.
import assert from 'node:assert/strict';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';
import { startWebEditor } from './web/editor.mjs';
import { addDependentProfile, CROSS_VERSION, CROSS_VERSION_ARCHIVE } from './web/guides.mjs';
import { startRegistry } from './web/registry.mjs';

const OWN_SLIP = /pulse\.fsh:3:3 unknown-element/;
const SLIP_IN_DEPENDENCY = /pulse\.fsh:5:.*"type"/;

/** The example guide with a dependency, which a registry of the suite's own has. */
function useDependentGuide(suite, { settings, allowsPages = true, ...options }) {
  const state = {};
  useVsCode(suite, {
    async prepare(sandbox) {
      addDependentProfile(sandbox);
      sandbox.addDependency(CROSS_VERSION.id, CROSS_VERSION.version);
      state.registry = await startRegistry(CROSS_VERSION.id, CROSS_VERSION.version, CROSS_VERSION_ARCHIVE);
      state.registry.allowsPages = allowsPages;
    },
    start: (sandbox) =>
      startWebEditor(sandbox, {
        ...options,
        settings: { ...settings, 'fshLanguageServer.browser.packageRegistry': state.registry.url },
      }),
    async started(code) {
      state.code = code;
      await code.open('input/fsh/pulse.fsh');
    },
  });
  suite.afterAll(() => state.registry?.stop());
  return state;
}

async function isCheckedWithoutDependency(code) {
  await code.hasDiagnostic(OWN_SLIP);
  await code.hasDiagnostic(/sushi-config\.yaml.* dependency-missing/);
  await code.lacksDiagnostic(/pulse\.fsh:[45]:/);
}

describe('a download in the browser', function () {
  const state = useDependentGuide(this, { allowsPages: false });
  const download = () => state.code.command('FSH: Download Dependencies');

  it('says that the registry refuses, and checks the rest', async () => {
    await state.code.showsStatus(`${CROSS_VERSION.id} missing`, 'CORS');
    await isCheckedWithoutDependency(state.code);
  });

  it('says that the storage is full, and checks the rest', async () => {
    state.registry.allowsPages = true;
    await state.code.limitStorage(1);
    await download();
    await state.code.showsStatus(`${CROSS_VERSION.id} missing`, 'storage is full');
    await isCheckedWithoutDependency(state.code);
  });

  it('succeeds once there is room, and no longer says so', async () => {
    await state.code.limitStorage(undefined);
    await download();
    await state.code.hasDiagnostic(SLIP_IN_DEPENDENCY);
    await eventually(async () =>
      assert.doesNotMatch(await state.code.showsStatus('packages loaded'), /missing|storage/),
    );
  });

  it('deletes the stored packages', async () => {
    state.registry.allowsPages = false;
    await state.code.command('FSH: Delete the Stored Packages');
    await isCheckedWithoutDependency(state.code);
  });
});

describe('a browser whose storage is off', function () {
  const [ALLOW, BLOCK] = [1, 2];
  // VS Code itself does not start without storage. Its extensions run under another origin.
  const profile = {
    default_content_setting_values: { cookies: BLOCK },
    content_settings: { exceptions: { cookies: { 'localhost,*': { setting: ALLOW } } } },
  };
  const state = useDependentGuide(this, { profile });

  it('says so, and checks the rest', async () => {
    await state.code.showsStatus(`${CROSS_VERSION.id} missing`, 'storage is off');
    await isCheckedWithoutDependency(state.code);
  });
});

describe('a read-only repository in Restricted Mode', function () {
  const state = useDependentGuide(this, {
    asRepository: true,
    settings: { 'security.workspace.trust.enabled': true, 'security.workspace.trust.startupPrompt': 'never' },
  });

  it('is checked, and nothing is downloaded', async () => {
    await state.code.showsStatus(`${CROSS_VERSION.id} missing`, 'Nothing is downloaded in Restricted Mode');
    await isCheckedWithoutDependency(state.code);
    assert.equal(await state.code.api(() => globalThis.vscode.workspace.isTrusted), false);
    assert.deepEqual(state.registry.requests, []);
  });

  it('gets its dependency once it is trusted', async () => {
    await state.code.command('Workspaces: Manage Workspace Trust');
    await state.code.click(
      state.code.page.locator('.workspace-trust-editor').getByRole('button', { name: /^Trust/ }),
    );
    await state.code.hasDiagnostic(SLIP_IN_DEPENDENCY);
  });
});
