// Starts VS Code for the Web with the packaged extension. Its server only serves files: no Node runs the extension.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { findOnPath } from '../../scripts/toolchain.mjs';
import { packedExtension, QUIET_CHROMIUM, SETTINGS } from '../support/hosts.mjs';
import { eventually, Workbench } from '../support/workbench.mjs';
import { BUILDS, installWebEditor, WEB_TESTS } from './install.mjs';

// The extension host and webviews have subdomains of their own.
const ONLY_THIS_MACHINE =
  '--host-resolver-rules=MAP localhost 127.0.0.1, MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';

const PROBE = path.join(WEB_TESTS, 'probe');

/** Puts the probe among the extensions of the VS Code that `startVsCode` starts, where it runs on Node. */
export const addProbe = (sandbox) => fs.cpSync(PROBE, sandbox.path('extensions/probe'), { recursive: true });

/** Where the probe shows a folder as a read-only repository. */
export const REPOSITORY = { scheme: 'vscode-vfs', authority: 'github', path: '/owner/guide' };

class WebWorkbench extends Workbench {
  /** The names of the files of dist/data that have been fetched. */
  fetchedData = [];

  constructor(page, close) {
    super(page, close);
    this.webview = page.frameLocator('iframe.webview').frameLocator('#active-frame');
    page.on('request', (request) =>
      this.fetchedData.push(...(/\/dist\/data\/(.*)/.exec(request.url())?.slice(1) ?? [])),
    );
  }

  /** The worker that runs the extensions, where the probe has put VS Code's API in the global `vscode`. */
  extensionHost() {
    return eventually(async () => {
      for (const worker of this.page.workers())
        if (await worker.evaluate(() => 'vscode' in globalThis).catch(() => false)) return worker;
      throw new Error('The probe extension is not active.');
    });
  }

  async api(work, argument) {
    return (await this.extensionHost()).evaluate(work, argument);
  }

  /** Quick Open cannot search the test server's files. */
  async open(path) {
    await this.api(async (inFolder) => {
      const { Uri, window, workspace } = globalThis.vscode;
      await window.showTextDocument(Uri.joinPath(workspace.workspaceFolders[0].uri, inFolder));
    }, path);
    await this.editor.and(this.page.locator(`.focused[data-uri$="/${path}"]`)).waitFor();
  }

  configure(settings) {
    return this.api(async (entries) => {
      for (const [name, value] of entries)
        await globalThis.vscode.workspace.getConfiguration().update(name, value, true);
    }, Object.entries(settings));
  }

  /** Each as `path:line:column code message`, sorted. */
  diagnostics() {
    return this.api(() =>
      globalThis.vscode.languages
        .getDiagnostics()
        .flatMap(([uri, all]) =>
          all
            .filter(({ source }) => source === 'fsh')
            .map(
              ({ range: { start }, code, message }) =>
                `${uri.path.slice(1)}:${start.line + 1}:${start.character + 1} ${code.value ?? code} ${message}`,
            ),
        )
        .sort(),
    );
  }

  hasDiagnostic(pattern) {
    return eventually(async () => assert.match((await this.diagnostics()).join('\n'), pattern));
  }

  lacksDiagnostic(pattern) {
    return eventually(async () => assert.doesNotMatch((await this.diagnostics()).join('\n'), pattern));
  }

  /** Sets the browser's quota for the extensions' origin. Undefined gives the usual one back. */
  async limitStorage(quotaSize) {
    const origin = await this.api(() => globalThis.origin);
    this.devTools ??= await this.page.context().newCDPSession(this.page);
    await this.devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize });
    // Chromium goes by the old quota for up to half a minute.
    await eventually(async () => assert.equal(await this.api(canStore), quotaSize === undefined));
  }
}

/** Runs in the extension host. */
function canStore() {
  return new Promise((resolve) => {
    const opening = globalThis.indexedDB.open('probe');
    opening.onupgradeneeded = () => opening.result.createObjectStore('values');
    opening.onerror = () => resolve(false);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('values', 'readwrite');
      transaction.objectStore('values').put('x'.repeat(1000), 'key');
      transaction.oncomplete = () => resolve(true);
      transaction.onabort = () => resolve(false);
    };
  });
}

async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function unpackExtension(sandbox) {
  for (const [name, bytes] of Object.entries(unzipSync(fs.readFileSync(await packedExtension())))) {
    fs.mkdirSync(path.dirname(sandbox.path(`vsix/${name}`)), { recursive: true });
    fs.writeFileSync(sandbox.path(`vsix/${name}`), bytes);
  }
  return sandbox.path('vsix/extension');
}

/**
 * Opens the sandbox's guide. Edits stay in the tab's memory. `beforeOpening(page)` can watch or change what loads.
 * `asRepository` opens it read-only, and `profile` adds to the browser's preferences.
 */
export async function startWebEditor(sandbox, { settings = {}, beforeOpening, asRepository, profile } = {}) {
  const executablePath = findOnPath('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('The editor tests need chromium on the PATH.');
  const [commit, extension, port] = [installWebEditor(), await unpackExtension(sandbox), await freePort()];
  const server = spawn(
    process.execPath,
    [
      path.join(WEB_TESTS, 'node_modules/@vscode/test-web/out/server/index.js'),
      ...`--browser none --quality stable --commit ${commit} --esm --host 127.0.0.1 --port ${port}`.split(
        ' ',
      ),
      ...['--testRunnerDataDir', BUILDS, '--extensionPath', extension],
      ...['--extensionPath', PROBE, sandbox.guide],
    ],
    { stdio: ['ignore', 'ignore', 'inherit'] },
  );
  process.once('exit', () => server.kill());
  await eventually(() => fetch(`http://127.0.0.1:${port}/`));

  // Without this, a webview's service worker may not register.
  sandbox.write('browser/Default/Preferences', { profile: { cookie_controls_mode: 0, ...profile } });
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launchPersistentContext(sandbox.path('browser'), {
    executablePath,
    args: [...QUIET_CHROMIUM, ONLY_THIS_MACHINE],
    viewport: { width: 1280, height: 800 },
    locale: 'en-US',
  });
  const code = new WebWorkbench(browser.pages()[0], async () => {
    await browser.close();
    server.kill();
  });
  await configureWorkbench(code.page, { ...SETTINGS, ...settings }, asRepository);
  await beforeOpening?.(code.page);
  await code.page.goto(`http://localhost:${port}/`, { timeout: 120_000 });
  await code.ready();
  return code;
}

/** The test server has no options for settings or for trust, so they go into the page that it serves. */
function configureWorkbench(page, settings, asRepository) {
  const options = {
    configurationDefaults: settings,
    enableWorkspaceTrust: settings['security.workspace.trust.enabled'],
    ...(asRepository && { folderUri: REPOSITORY }),
  };
  return page.addInitScript((added) => {
    const { document } = globalThis;
    // The page is parsed by then, and its modules have not run.
    document.addEventListener('readystatechange', () => {
      const { dataset } = document.getElementById('vscode-workbench-web-configuration') ?? {};
      if (dataset) dataset.settings = JSON.stringify({ ...JSON.parse(dataset.settings), ...added });
    });
  }, options);
}
