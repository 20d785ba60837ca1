import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import MarkdownIt from 'markdown-it';
import { Header } from 'tar';
import { A, cleanUpAfterEach, CONFIG, config, folder, guide, write } from '../lsp/fixture';
import { run } from './run';

const OLD = 'Profile: Core\nParent: Patient\n* name MS\n\nInstance: ann\nInstanceOf: Core\n* active = true\n';
const NEW = 'Profile: Core\nParent: Patient\n* name MS\n* birthDate 1..1\n';
const NAMED = `id: example.ward\nversion: 1.0.0\n${config()}`;
const MANIFEST = JSON.stringify({ name: 'example.ward', version: '1.0.0', fhirVersions: ['4.0.1'] });

const git = (cwd, ...args) =>
  execFileSync('git', ['-c', 'user.name=Ann', '-c', 'user.email=ann@example.org', ...args], {
    cwd,
    encoding: 'utf8',
  });

function tarball(files, statedSize?) {
  const blocks = Object.entries(files).flatMap(([name, text]) => {
    const header = new Header({ path: name, size: statedSize ?? text.length, type: 'File' });
    header.encode();
    return [header.block, Buffer.from(text.padEnd(Math.ceil(text.length / 512) * 512, '\0'))];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

describe('diff', () => {
  cleanUpAfterEach();

  it('gives the same change against a folder, a tarball, a cached package and a git revision', async () => {
    const [top, home] = [folder({ [`ward é/${CONFIG}`]: NAMED, [`ward é/${A}`]: OLD }), folder()];
    const [root, old] = [
      path.join(top, 'ward é'),
      guide({ [CONFIG]: NAMED, [A]: `\ufeff${OLD.replaceAll('\n', '\r\n')}` }),
    ];
    await run(root, ['pack', '--out', '../old.tgz', '--install'], { home });
    for (const args of [
      ['init', '-q'],
      ['add', '.'],
      ['commit', '-qm', 'First'],
      ['tag', 'v1'],
    ])
      git(top, ...args);
    write(root, { [A]: NEW });
    const before = git(top, 'status', '--porcelain');
    for (const against of [old, '../old.tgz', 'example.ward#dev', 'git:v1']) {
      const { status, stdout, stderr } = await run(root, ['diff', '--against', against, '--format', 'json'], {
        home,
      });
      assert.deepEqual([status, stderr], [0, ''], against);
      const [{ examples, ...change }, ...others] = JSON.parse(stdout);
      assert.deepEqual([examples.map(({ example }) => example), others], [['Patient/ann'], []]);
      assert.deepEqual(change, {
        ...{
          definition: 'Core',
          url: 'http://example.org/fhir/StructureDefinition/Core',
          element: 'Patient.birthDate',
        },
        ...{ property: 'cardinality', old: '0..1', new: '1..1', impact: 'breaking', undecided: false },
        message: 'Core.birthDate: The cardinality changes from 0..1 to 1..1.',
        ...{ file: A, line: 4, dependency: null, affects: [] },
      });
    }
    assert.equal(git(top, 'status', '--porcelain'), before);
  });

  it('fails for a breaking change only where it is asked to', async () => {
    const [old, now] = [guide({ [A]: OLD }), guide({ [A]: NEW })];
    const broken = await run(now, ['diff', '--against', old, '--fail-on', 'breaking']);
    assert.equal(broken.status, 1);
    assert.match(
      broken.stdout,
      /^Breaking changes\n {2}Core \(profile\)\n {4}birthDate: .* input.fsh.a\.fsh:4\n {6}The old example Patient\/ann now fails/,
    );
    assert.equal((await run(old, ['diff', '--against', now, '--fail-on', 'breaking'])).status, 0);
  });

  it("keeps an author's text as text in the change log", async () => {
    const title = '<b>*a*</b> [b](c) {{ d }} `e` _f_';
    const { stdout } = await run(guide({ [A]: `${NEW}* ^title = "${title}"` }), [
      'diff',
      '--against',
      guide({ [A]: NEW }),
      '--format',
      'markdown',
    ]);
    const markdown = new MarkdownIt({ html: true });
    assert.ok(markdown.render(stdout).includes(markdown.utils.escapeHtml(title)), stdout);
    assert.doesNotMatch(stdout, /\{[{%]/);
  });

  it('refuses an old release that it cannot use, and says why', async () => {
    const whole = tarball({ 'package/package.json': MANIFEST });
    const top = folder({
      [`new/${CONFIG}`]: config(),
      [`r5/${CONFIG}`]: config('5.0.0'),
      [`broken/${CONFIG}`]: 'canonical: [',
      'empty/notes.txt': '',
      'cut.tgz': whole.subarray(0, 40),
      'stu3.tgz': tarball({ 'package/package.json': MANIFEST.replace('4.0.1', '3.0.2') }),
      'bad.tgz': tarball({ 'package/package.json': MANIFEST, 'package/ValueSet-a.json': '{"resourceType":' }),
      'outside.tgz': tarball({ 'package/package.json': MANIFEST, '../escaped.json': '{}' }),
      'large.tgz': tarball({ 'package/package.json': MANIFEST }, 2 ** 31),
    });
    for (const args of [
      ['init', '-q'],
      ['commit', '-qm', 'First', '--allow-empty'],
    ])
      git(top, ...args);
    const before = fs.readdirSync(top);
    for (const [against, expected] of Object.entries({
      nowhere: /no file or folder nowhere/,
      empty: /holds no sushi-config\.yaml/,
      'empty/notes.txt': /is not a \.tgz file/,
      broken: /configuration of broken has an error/,
      r5: /r5 is for FHIR 5\.0\.0, and the guide for FHIR 4\.0\.1/,
      'stu3.tgz': /is for FHIR 3\.0\.2/,
      'cut.tgz': /cut off or damaged/,
      'bad.tgz': /damaged: .*ValueSet-a\.json/,
      'outside.tgz': /points outside the package/,
      'large.tgz': /more than 1 GB/,
      'example.ward#1.0.0': /not in the package cache/,
      '-x#1': /neither a file nor a package/,
      'git:v9': /no such tag, branch or commit/,
      'git:HEAD': /has no sushi-config\.yaml/,
      'git:--help': /no name of a tag/,
      'git:HEAD; touch made': /no such tag, branch or commit/,
    })) {
      const { status, stdout, stderr } = await run(top, ['diff', 'new', `--against=${against}`]);
      assert.deepEqual([status, stdout], [2, ''], against);
      assert.match(stderr, expected);
    }
    assert.deepEqual([fs.readdirSync(top), fs.readdirSync(path.join(top, 'new'))], [before, [CONFIG]]);
  });
});
