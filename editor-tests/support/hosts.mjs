// Starts a real VS Code with the packaged extension installed: the desktop one, or code-server in Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { packExtension } from '../../scripts/packaging.mjs';
import { findOnPath, install, run } from '../../scripts/toolchain.mjs';
import { CODE_SERVER, installCodeServer, TESTS } from './install-code-server.mjs';
import { Workbench } from './workbench.mjs';

const DESKTOP_VERSION = '1.100.3';
export const SETTINGS = {
  'chat.commandCenter.enabled': false,
  'editor.minimap.enabled': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'git.enabled': false,
  'security.workspace.trust.enabled': false,
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'workbench.reduceMotion': 'on',
  'workbench.startupEditor': 'none',
};
export const QUIET_CHROMIUM = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];
const OFFLINE_CHROMIUM = [...QUIET_CHROMIUM, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];

const profileOf = (sandbox) => [
  '--user-data-dir',
  sandbox.path('user'),
  '--extensions-dir',
  sandbox.path('extensions'),
];

async function downloadDesktop() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (process.env.FSH_OFFLINE === '1' || !hasDisplay) return undefined;
  const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
  return downloadAndUnzipVSCode(DESKTOP_VERSION).catch((error) => {
    console.error(`Could not download VS Code, so code-server stands in: ${error.message}`);
  });
}

async function startDesktop(executablePath, sandbox, vsix, viewport) {
  const { runVSCodeCommand } = await import('@vscode/test-electron');
  const { _electron } = await import('playwright-core');
  await runVSCodeCommand([...profileOf(sandbox), '--install-extension', vsix], { version: DESKTOP_VERSION });
  const flags = ['--no-sandbox', '--skip-welcome', '--skip-release-notes', '--use-inmemory-secretstorage'];
  const args = [...flags, ...profileOf(sandbox), sandbox.guide];
  const application = await _electron.launch({ executablePath, args, env: sandbox.env });
  const page = await application.firstWindow();
  await page.setViewportSize(viewport);
  // A plain close would wait for an answer about unsaved files.
  return new Workbench(page, () => application.evaluate(({ app }) => app.exit()).catch(() => {}));
}

async function addressOf(server) {
  for await (const line of createInterface({ input: server.stdout })) {
    const address = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
    if (address) return address[0];
  }
  throw new Error('code-server ended before it listened.');
}

async function startCodeServer(sandbox, vsix, viewport) {
  const executablePath = findOnPath('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath) throw new Error('The editor tests need chromium on the PATH.');
  installCodeServer();
  const env = { ...sandbox.env, EXTENSIONS_GALLERY: '{}' };
  const entry = [
    path.join(CODE_SERVER, 'out/node/entry.js'),
    '--config',
    sandbox.path('config.yaml'),
    ...profileOf(sandbox),
  ];
  run(process.execPath, [...entry, '--install-extension', vsix], { env });

  const flags =
    '--bind-addr 127.0.0.1:0 --auth none --disable-telemetry --disable-update-check --disable-workspace-trust --disable-proxy';
  // In a process group of its own, so that its children end with it.
  const server = spawn(process.execPath, [...entry, ...flags.split(' ')], {
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit');
  const kill = () =>
    server.exitCode === null && server.signalCode === null && process.kill(-server.pid, 'SIGKILL');
  process.once('exit', kill);
  const address = await addressOf(server);
  server.stdout.resume();

  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath, args: OFFLINE_CHROMIUM });
  const page = await browser.newPage({ viewport, locale: 'en-US' });
  await page.goto(`${address}/?folder=${encodeURIComponent(sandbox.guide)}`, { timeout: 120_000 });
  return new Workbench(page, async () => {
    await browser.close();
    kill();
    await ended;
  });
}

let packed;

/** The .vsix is made once for all the suites of a run. */
export function packedExtension() {
  if (packed) return packed;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-vsix-'));
  process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return (packed = packExtension(folder));
}

/** Opens the sandbox's guide. */
export async function startVsCode(sandbox, { settings = {}, viewport = { width: 1280, height: 800 } } = {}) {
  install(TESTS);
  const vsix = await packedExtension();
  sandbox.write('user/User/settings.json', { ...SETTINGS, ...settings });
  const desktop = await downloadDesktop();
  const workbench = await (desktop
    ? startDesktop(desktop, sandbox, vsix, viewport)
    : startCodeServer(sandbox, vsix, viewport));
  await workbench.ready();
  return workbench;
}
