import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { version } from '../../../package.json';
import {
  A,
  B,
  BAD,
  CHILD,
  cleanUpAfterEach,
  codes,
  CONFIG,
  config,
  folder,
  GOOD,
  guide,
  preloading,
} from '../lsp/fixture';
import { run } from './run';

const ABSENT = config('4.0.1', 'example.absent: 1.0.0');
const json = async (root, ...args) =>
  JSON.parse((await run(root, ['check', '--format', 'json', ...args])).stdout);
const places = (findings) => findings.map(({ file, line }) => `${file}:${line}`);

describe('the command line', () => {
  cleanUpAfterEach();

  it('answers --help and --version', async () => {
    assert.deepEqual(await run(folder(), ['--version']), { status: 0, stdout: `${version}\n`, stderr: '' });
    const { status, stdout } = await run(folder(), ['--help']);
    assert.equal(status, 0);
    assert.match(stdout, /--stdio[^]*check \[DIR\][^]*format PATH/);
  });

  it('exits with 2 and names the cause when it cannot work', async () => {
    const root = folder({ 'empty/notes.txt': '', [`bare/${A}`]: GOOD });
    const causes = [
      [[], /Usage/],
      [['chek'], /no command "chek"/],
      [['check', '--fromat'], /--fromat/],
      [['check', '--format', 'constructor'], /no format "constructor"/],
      [['check', 'nowhere'], /nowhere does not exist/],
      [['check', 'empty'], /no sushi-config.yaml/],
      [['check', 'bare'], /no sushi-config.yaml/],
      [['check', 'empty/notes.txt'], /not a \.fsh file/],
      [['check', '--disable', 'no-such-code'], /no-such-code/],
      [['check', '--disable', 'config-syntax'], /only warnings/],
    ];
    for (const [args, cause] of causes) {
      const { status, stdout, stderr } = await run(root, args);
      assert.deepEqual([status, stdout], [2, ''], args.join(' '));
      assert.match(stderr, cause);
      assert.doesNotMatch(stderr, /^\s+at /m);
    }
  });
});

describe('check', () => {
  cleanUpAfterEach();

  it('exits with 0 where there are only warnings', async () => {
    const { status, stdout } = await run(guide({ [CONFIG]: ABSENT, [A]: GOOD }), ['check']);
    assert.equal(status, 0);
    assert.match(stdout, /^sushi-config.yaml:5:3: warning: [^]*Checked 1 file: 0 errors, 1 warning\.\n$/);
  });

  it('exits with 1 and underlines the fault, with no colour in a pipe', async () => {
    const { status, stdout } = await run(guide({ [A]: BAD }), ['check']);
    assert.equal(status, 1);
    const [heading, line, underline] = stdout.split('\n');
    assert.match(heading, /^input.fsh.a\.fsh:3:3: error: .*nmae.* \[[a-z-]+\]$/);
    assert.deepEqual([line, underline], ['    3 | * nmae 1..*', '      |   ^^^^']);
  });

  it('uses colour on a terminal, unless NO_COLOR is set', async () => {
    const [root, env] = [guide({ [A]: BAD }), preloading('process.stdout.isTTY = true;')];
    assert.ok((await run(root, ['check'], { env })).stdout.includes('\x1b[1;31merror'));
    assert.ok(!(await run(root, ['check'], { env: { ...env, NO_COLOR: '1' } })).stdout.includes('\x1b'));
  });

  it('reads no late library that the guide does not need', async () => {
    const env = preloading("process.on('exit', () => console.error(Object.keys(require.cache).join()));");
    const { stderr } = await run(guide({ [A]: GOOD }), ['check'], { env });
    assert.match(stderr, /cli\.js/);
    assert.doesNotMatch(stderr, /dist.lib/);
  });

  it('keeps the underline in place after tabs and wide letters, and cuts a long line', async () => {
    const text = `Profile: Core\nParent: Patient\n* name\t/* 患者 */ and nmae MS // ${'x'.repeat(500)}\n`;
    const [, line, underline] = (await run(guide({ [A]: text }), ['check'])).stdout.split('\n');
    assert.equal(underline.indexOf('^'), line.indexOf('nmae') + 2);
    assert.match(line, /^.{100,150}…$/);
  });

  it('gives JSON that counts from 1', async () => {
    const [{ code, message, ...place }, ...others] = await json(folder(), guide({ [A]: BAD }));
    assert.deepEqual(place, { file: A, line: 3, column: 3, endLine: 3, endColumn: 7, severity: 'error' });
    assert.match(`${code} ${message}`, /^[a-z-]+ .*nmae/);
    assert.deepEqual(others, []);
  });

  it('gives SARIF', async () => {
    const { stdout } = await run(guide({ 'input/fsh/a b.fsh': BAD }), ['check', '--format', 'sarif']);
    const log = JSON.parse(stdout);
    const [{ tool, results }] = log.runs;
    assert.deepEqual([log.version, results.length, results[0].level], ['2.1.0', 1, 'error']);
    assert.equal(tool.driver.rules[results[0].ruleIndex].id, results[0].ruleId);
    assert.deepEqual(results[0].locations[0].physicalLocation, {
      artifactLocation: { uri: 'input/fsh/a%20b.fsh' },
      region: { startLine: 3, startColumn: 3, endLine: 3, endColumn: 7 },
    });
  });

  it('describes its rules in SARIF, and doubles braces', async () => {
    const { stdout } = await run(guide({ [A]: 'Profile: Core\nParent: {0}\n' }), [
      'check',
      '--format',
      'sarif',
    ]);
    const [{ tool, results }] = JSON.parse(stdout).runs;
    assert.match(results[0].message.text, /[^{]\{\{0\}\}[^}]/);
    const { shortDescription, help, defaultConfiguration } = tool.driver.rules[results[0].ruleIndex];
    assert.match(shortDescription.text, /^[A-Z][^*`\n]+\.$/);
    assert.match(help.markdown, /Wrong:[^]*```fsh/);
    assert.deepEqual(defaultConfiguration, { level: 'error' });
  });

  it("gives GitHub's annotations, escaped", async () => {
    const { stdout } = await run(guide({ 'input/fsh/a,100%.fsh': BAD }), ['check', '--format', 'github']);
    assert.match(
      stdout,
      /^::error file=input\/fsh\/a%2C100%25.fsh,line=3,endLine=3,col=3,endColumn=7,title=[a-z-]+::.*\n$/,
    );
  });

  it('lets no control character reach the terminal', async () => {
    const root = guide({ [A]: 'Profile: Core\nParent: \x1b[2J\x9b\x07\u202eGone\n' });
    for (const format of ['text', 'json', 'sarif', 'github']) {
      const { status, stdout, stderr } = await run(root, ['check', '--format', format]);
      assert.equal(status, 1);
      assert.doesNotMatch((stdout + stderr).replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
    }
  });

  it('turns warnings off by code', async () => {
    const root = guide({ [CONFIG]: Buffer.from(`\ufeff${ABSENT}`, 'utf16le') });
    assert.deepEqual(codes(await json(root, '--disable', 'file-encoding')), ['dependency-missing']);
    assert.deepEqual(await json(root, '--disable', 'file-encoding,dependency-missing'), []);
  });

  it('checks each guide in a folder, a part of one guide, or a lone file', async () => {
    const root = folder({
      ...{ [`one/${CONFIG}`]: config(), [`one/${A}`]: BAD, [`one/${B}`]: CHILD },
      ...{ [`two/${CONFIG}`]: config(), [`two/${B}`]: CHILD, 'loose/lone.fsh': BAD },
    });
    assert.deepEqual(places(await json(root)), [`one/${A}:3`, `two/${B}:2`]);
    assert.deepEqual(places(await json(root, 'one/input/fsh')), ['a.fsh:3']);
    assert.deepEqual(await json(root, `one/${B}`), []);
    assert.deepEqual(places(await json(root, 'loose/lone.fsh')), ['lone.fsh:3']);
    assert.deepEqual(places(await json(root, 'loose')), ['lone.fsh:3']);
  });

  it('reports a broken configuration at its line', async () => {
    assert.deepEqual(places(await json(guide({ [CONFIG]: `${config()}title: a: b\n`, [A]: GOOD }))), [
      `${CONFIG}:4`,
    ]);
  });

  it('does not wait on a pipe that is named like a source', async function () {
    if (process.platform === 'win32') this.skip();
    const root = guide({ [A]: GOOD });
    execFileSync('mkfifo', [path.join(root, B)]);
    assert.deepEqual(codes(await json(root)), ['file-unreadable']);
  });
});

describe('check --fix', () => {
  cleanUpAfterEach();
  const SLIPPED = 'Instance: one\nInstanceOf: Observation\n* status = final\n* code.text = “A”\n';
  const REPAIRED = 'Instance: one\nInstanceOf: Observation\n* status = #final\n* code.text = "A"\n';
  const asWindows = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;

  it('applies the unambiguous fixes, keeps how the file is saved, and reports the rest', async () => {
    const root = guide({ [A]: asWindows(SLIPPED), [B]: 'Profile: Child\nParent: Zzzzzzzz\n' });
    assert.deepEqual(places(await json(root, '--fix')), [`${B}:2`]);
    assert.equal(fs.readFileSync(path.join(root, A), 'utf8'), asWindows(REPAIRED));
    assert.deepEqual(fs.readdirSync(path.join(root, 'input/fsh')), ['a.fsh', 'b.fsh']);
  });

  it('writes nothing if one of the files is not UTF-8', async () => {
    const root = guide({
      [A]: SLIPPED,
      [B]: Buffer.from(`\ufeff${SLIPPED.replace('one', 'two')}`, 'utf16le'),
    });
    const { status, stderr } = await run(root, ['check', '--fix']);
    assert.equal(status, 2);
    assert.match(stderr, /b\.fsh is not saved as UTF-8/);
    assert.equal(fs.readFileSync(path.join(root, A), 'utf8'), SLIPPED);
  });
});
