import path from 'node:path';
import { ROOT } from '../../scripts/toolchain.mjs';
import { startVsCode } from './hosts.mjs';
import { Sandbox } from './sandbox.mjs';

/**
 * Gives a mocha suite one VS Code for all its tests, on a copy of `guide` (the example by default).
 * `prepare(sandbox)` runs before it starts, and `started(workbench)` after. A failed test leaves a screenshot.
 */
export function useVsCode(suite, { guide, settings, prepare, started, start = startVsCode }) {
  let sandbox, code;
  suite.timeout(300_000);

  suite.beforeAll(async function () {
    this.timeout(900_000);
    sandbox = new Sandbox(guide);
    await prepare?.(sandbox);
    code = await start(sandbox, { settings });
    await started(code);
  });

  suite.afterEach(async function () {
    if (this.currentTest.state !== 'failed') return;
    const name = `${this.currentTest.title.replace(/\W+/g, '-')}.png`;
    await code.page.screenshot({ path: path.join(ROOT, '.vscode-test', name) });
  });

  suite.afterAll(async () => {
    await code?.close();
    sandbox?.remove();
  });
}
