// The build task, and what SUSHI would say of the configuration.
import assert from 'node:assert/strict';
import { useVsCode } from './support/suite.mjs';
import { eventually } from './support/workbench.mjs';

const GUIDE =
  'id: example.sleep\nname: Sleep\ncopyrightYear: 2026+\nreleaseLabel: ci-build\nmenu:\n  Artifacts: artifacts.html\n';

describe('VS Code, building a guide', function () {
  let sandbox, code;
  useVsCode(this, {
    prepare(made) {
      sandbox = made;
      const config = 'guide/sushi-config.yaml';
      sandbox.write(config, sandbox.read(config).replace('FSHOnly: true\n', GUIDE));
      sandbox.write('guide/input/includes/menu.xml', '<ul xmlns="http://www.w3.org/1999/xhtml"></ul>');
    },
    started: (workbench) => (code = workbench),
  });

  it('warns of the menu where a file takes its place', async () => {
    await code.open('sushi-config.yaml');
    await code.command('View: Focus Problems');
    await code.shows(code.page.locator('.markers-panel'), '"menu" is ignored');
  });

  it("offers our build before SUSHI's", async () => {
    await code.offersBuildTask('SUSHI: build');
    assert.match(await code.choices.first().innerText(), /FSH: build/);
    await code.press('Escape');
  });

  // This editor has no terminal to run a process in, so the test stops at the definition.
  it('writes the definition of the task into tasks.json', async () => {
    await code.answers(() => code.command('Tasks: Configure Default Build Task'), code.choices, 'FSH: build');
    await code.press('Enter');
    await eventually(() =>
      assert.deepEqual(JSON.parse(sandbox.read('guide/.vscode/tasks.json')).tasks, [
        {
          type: 'fsh-build',
          problemMatcher: [],
          label: 'FSH: build',
          group: { kind: 'build', isDefault: true },
        },
      ]),
    );
  });
});
