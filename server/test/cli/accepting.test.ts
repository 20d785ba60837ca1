import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { WATCHING } from '../lsp/editor';
import {
  A,
  actionsFor,
  applied,
  B,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  edit,
  eventually,
  guide,
  write,
} from '../lsp/fixture';
import { run } from './run';

const BASELINE = 'fsh-baseline.txt';
const patient = (name, ...rules) =>
  `Instance: ${name}\nInstanceOf: Patient\n${rules.map((rule) => `${rule}\n`).join('')}`;
const WOMAN = '* gender = #woman';
const PIGEON = ['* telecom', '  * value = "1"', '  * system = #pigeon'];

async function shown(root) {
  const { stdout } = await run(root, ['check', '--format', 'json']);
  return JSON.parse(stdout).filter(({ severity }) => severity !== 'info');
}
const places = async (root) => (await shown(root)).map(({ file, line }) => `${path.basename(file)}:${line}`);
const warningsIn = async (editor, file) => (await editor.pull(file)).filter(({ severity }) => severity === 2);

describe('an fsh-ignore comment', () => {
  cleanUpAfterEach();
  let code;
  before(async () => ([{ code }] = await shown(guide({ [A]: patient('ann', WOMAN) }))));

  it('accepts a finding in the rule below it, with its indented rules, or in the item', async () => {
    const ignore = `// fsh-ignore ${code}: a local code`;
    const root = guide({
      [A]: patient('ann', ignore, ...PIGEON, WOMAN),
      [B]: `${ignore}\n${patient('bea', WOMAN, ...PIGEON)}${patient('cy', `${WOMAN} ${ignore}`, ...PIGEON)}`,
    });
    assert.deepEqual(await places(root), ['a.fsh:7', 'b.fsh:13']);
    assert.match((await run(root, ['check'])).stdout, /4 findings are accepted/);
  });

  it('gets a warning where it accepts nothing, and never accepts an error', async () => {
    const root = guide({
      [A]: patient(
        'ann',
        `// fsh-ignore ${code}: old`,
        '* gender = #female',
        '// fsh-ignore',
        '* name.text = "// fsh-ignore x"',
      ),
      [B]: patient('bea', '// fsh-ignore unknown-element: no', '* nmae.text = "Bea"'),
    });
    const found = await shown(root);
    assert.deepEqual(codes(found), ['unused-ignore', 'unused-ignore', 'unused-ignore', 'unknown-element']);
    assert.match(found[2].message, /since it is an error/);
  });

  it('is the last quick fix, and not a preferred one, in FSH and in a page', async () => {
    const page = 'input/pagecontent/index.md';
    const files = {
      [A]: patient('ann', '* gender = #femal'),
      [page]: '### Home\n\nSee\n[Ann](Patient-an.html).\n',
    };
    const full = `${config().replace(/FSHOnly.*\n/, '')}id: example.ward\nname: Ward\nstatus: draft\nversion: 0.1.0\n`;
    const editor = await edit(guide({ ...files, [CONFIG]: full }));
    for (const [file, text] of Object.entries(files)) {
      const [warning] = await warningsIn(editor, file);
      const actions = (await actionsFor(editor, file, warning)).filter(({ kind }) => kind === 'quickfix');
      assert.ok(actions.length > 1);
      assert.deepEqual([/fsh-ignore/.test(actions.at(-1).title), actions.at(-1).isPreferred], [true, false]);
      editor.type(file, applied(text, actions.at(-1).edit.changes[editor.uri(file)]));
      assert.deepEqual(await warningsIn(editor, file), []);
    }
  });
});

describe('the end of the report', () => {
  cleanUpAfterEach();

  it('counts the findings by code, and says what was not checked and why', async () => {
    const profile =
      'Profile: Sexed\nParent: Patient\n* maritalStatus from http://other.test/ValueSet/absent (required)\n';
    const example =
      'Instance: cy\nInstanceOf: Sexed\n* maritalStatus = http://terminology.hl7.org/CodeSystem/v3-MaritalStatus#M\n';
    const { stdout } = await run(guide({ [A]: patient('ann', WOMAN, ...PIGEON), [B]: profile + example }), [
      'check',
    ]);
    assert.match(stdout, /By code:\n +2 code-outside-binding\n/);
    assert.match(
      stdout,
      /Not checked:\n +1 The binding to .*absent: no loaded package has the value set\nChecked 2 files/,
    );
  });
});

describe('a baseline', () => {
  cleanUpAfterEach();
  const stored = (root) => fs.readFileSync(path.join(root, BASELINE), 'utf8');

  it('hides the old warnings after they have moved, and shows a new one of the same kind', async () => {
    const root = guide({ [A]: patient('ann', WOMAN, ...PIGEON) });
    assert.equal((await run(root, ['check', '--fail-on', 'warning'])).status, 1);
    assert.equal((await run(root, ['check', '--update-baseline'])).status, 0);
    write(root, {
      [A]: '',
      [B]: `\n\n${patient('ann', ...PIGEON, '* active = true', WOMAN.replace(' = ', '  = '))}`,
    });
    const { status, stdout } = await run(root, ['check', '--fail-on', 'warning']);
    assert.deepEqual([status, /2 findings are accepted/.test(stdout)], [0, true]);
    write(root, { [A]: patient('bea', WOMAN) });
    assert.deepEqual(await places(root), ['a.fsh:3']);
  });

  it('never holds a missing package', async () => {
    const root = guide({ [A]: patient('ann', WOMAN), [CONFIG]: config('4.0.1', 'example.absent: 1.0.0') });
    await run(root, ['check', '--update-baseline']);
    assert.doesNotMatch(stored(root), /dependency/);
    assert.deepEqual(codes(await shown(root)), ['dependency-missing']);
  });

  it('is read in format 1, whatever the wording of the release that wrote it', async () => {
    const sample = fs.readFileSync(path.join(__dirname, 'samples/fsh-baseline-1.txt'), 'utf8');
    for (const text of [sample, `\ufeff${sample.replaceAll('\n', '\r\n')}`])
      assert.deepEqual(await places(guide({ [A]: patient('ann', WOMAN, ...PIGEON), [BASELINE]: text })), [
        'a.fsh:6',
      ]);
  });

  it('gets an error and is not overwritten where it is damaged or newer', async () => {
    for (const [text, message] of [
      ['# fsh-baseline 2\n', /newer than this release/],
      ['# fsh-baseline 1\n<<<<<<< HEAD\n', /line 2 is a conflict marker/],
      ['', /its first line/],
    ]) {
      const root = guide({ [A]: patient('ann'), [BASELINE]: text });
      const [checked, updated] = [
        await run(root, ['check']),
        await run(root, ['check', '--update-baseline']),
      ];
      assert.deepEqual([checked.status, updated.status, stored(root)], [1, 2, text]);
      assert.match(checked.stdout, message);
      assert.match(updated.stderr, message);
    }
  });

  it('is followed by the editor, which says how many are accepted', async () => {
    const root = guide({ [A]: patient('ann', WOMAN) });
    const editor = await edit(root, { capabilities: { workspace: WATCHING.workspace } });
    const pushed = () => editor.pushed(A).filter(({ severity }) => severity === 2).length;
    await eventually(() => assert.equal(pushed(), 1));
    await run(root, ['check', '--update-baseline']);
    editor.changedOnDisk(BASELINE);
    await eventually(() =>
      assert.deepEqual([pushed(), editor.sent('fsh/status').at(-1).projects[0].accepted], [0, 1]),
    );
  });
});
