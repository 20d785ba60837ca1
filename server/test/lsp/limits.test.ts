import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {
  A,
  at,
  B,
  BAD,
  cleanUpAfterEach,
  codes,
  edit,
  errorLines,
  errors,
  guide,
  profileJson,
} from './fixture';

const MEGABYTE = 1024 * 1024;
const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('');
const chain = (depth) =>
  `Profile: Deep\nParent: Patient\n* insert R1\n${lines(depth - 1, (n) => `RuleSet: R${n + 1}\n* insert R${n + 2}\n`)}RuleSet: R${depth}\n* name MS\n`;

describe('limits', () => {
  cleanUpAfterEach();

  /** The errors of a file, once it is seen that another file is still checked and that memory stayed in bounds. */
  async function errorsOf(text, prepare = () => {}) {
    const root = guide({ [A]: BAD, [B]: text });
    prepare(path.join(root, B));
    const editor = await edit(root);
    const found = errors(await editor.pull(B));
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
    if (process.platform === 'linux') {
      const [, peak] = /VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${editor.server.pid}/status`, 'utf8'));
      assert.ok(peak * 1024 < 1024 * MEGABYTE, `${peak} kB`);
    }
    return found;
  }

  it('does not read a file of more than 50 MB', async () => {
    const found = await errorsOf('', (file) => fs.truncateSync(file, 50 * MEGABYTE + 1));
    assert.deepEqual(codes(found), ['file-too-large']);
    assert.match(found[0].message, /50 MB/);
  });

  it('does not check an open text of more than 50 MB, and checks it again once it is smaller', async () => {
    const editor = await edit(guide({ [A]: '' }));
    editor.type(A, `${BAD}// ${'é'.repeat(25 * MEGABYTE)}`);
    assert.deepEqual(codes(await editor.pull(A)), ['file-too-large']);
    editor.type(A, BAD);
    assert.deepEqual(errorLines(await editor.pull(A)), [2]);
  });

  it('follows rule sets 100 deep, and no deeper', async () => {
    assert.deepEqual(await errorsOf(chain(100)), []);
    const found = await errorsOf(chain(101));
    assert.deepEqual(errorLines(found), [2]);
    assert.match(found[0].message, /100/);
  });

  it('refuses a chain of 5,000 rule sets once', async () => {
    assert.deepEqual(errorLines(await errorsOf(chain(5000))), [2]);
  });

  it('follows 200 ancestors, and refuses a longer chain or circle once', async () => {
    const parents = (count, last) =>
      lines(count, (n) => `Profile: P${n}\nParent: ${n === count - 1 ? last : `P${n + 1}`}\n`);
    // Patient has two ancestors of its own.
    assert.deepEqual(await errorsOf(parents(198, 'Patient')), []);
    for (const text of [parents(199, 'Patient'), parents(3000, 'Patient'), parents(3000, 'P0')]) {
      const found = await errorsOf(text);
      assert.deepEqual(codes(found), ['limit-exceeded']);
      assert.match(found[0].message, /200/);
    }
  });

  it('checks a chain or a circle of 1,000 extensions that look into each other', async () => {
    for (const last of ['Last', 'E0']) {
      const link = (n) =>
        `Extension: E${n}\n* extension contains ${n < 999 ? `E${n + 1}` : last} named e 0..1\n* extension[e].url MS\n`;
      const editor = await edit(guide({ [A]: `${lines(1000, link)}Extension: Last\n* nmae MS` }));
      const found = (await editor.pull(A)).filter(({ source }) => source === 'fsh');
      assert.deepEqual(
        codes(found).filter((code) => /^(internal|unknown)/.test(code)),
        ['unknown-element'],
      );
    }
  });

  it('stops an item at 1,000,000 expanded rules', async () => {
    const doubling = lines(40, (n) => `RuleSet: R${n}\n* insert R${n + 1}\n* insert R${n + 1}\n`);
    const found = await errorsOf(
      `Profile: Wide\nParent: Patient\n* insert R0\n${doubling}RuleSet: R40\n* name MS\n`,
    );
    assert.deepEqual([errorLines(found), codes(found)], [[2], ['limit-exceeded']]);
    assert.match(found[0].message, /1,000,000/);
  });

  it('stops a rule set whose argument doubles at each step', async () => {
    const doubling = lines(60, (n) => `RuleSet: R${n}(a)\n* insert R${n + 1}({a}{a})\n`);
    const found = await errorsOf(
      `Profile: Long\nParent: Patient\n* insert R0(x)\n${doubling}RuleSet: R60(a)\n* ^title = "{a}"\n`,
    );
    assert.deepEqual(errorLines(found), [2]);
  });

  it('follows a path of 256 segments, and no longer', async () => {
    const profile = (segments) =>
      `Profile: Far\nParent: Questionnaire\n* ${'item.'.repeat(segments - 1)}text MS\n`;
    assert.deepEqual(await errorsOf(profile(256)), []);
    for (const segments of [257, 100_000]) {
      const found = await errorsOf(profile(segments));
      assert.deepEqual(errorLines(found), [2]);
      assert.match(found[0].message, /256/);
    }
  });

  it('allocates nothing for name[999999999]', async () => {
    const found = await errorsOf(
      'Instance: far\nInstanceOf: Patient\n* name[999999999].text = "A"\n* nmae.text = "B"\n',
    );
    assert.ok(errorLines(found).includes(3));
  });

  it('keeps text from FSH and from definitions as text in hovers', async () => {
    const markup = '<img src=x> ![i](http://127.0.0.1/i.png) [run](command:quit) <command:quit>';
    const editor = await edit(
      guide({
        'input/resources/other.json': profileJson('Other', { title: markup, description: markup }),
        [A]: `Profile: Own\nParent: Other\nTitle: "${markup}"\nDescription: "${markup}"\nProfile: Child\nParent: Own\n`,
      }),
    );
    for (const line of [1, 5]) {
      const { value } = (await editor.ask('hover', A, at(line, 9))).contents;
      assert.match(value, /run/);
      assert.doesNotMatch(value.replace(/\\./g, '_'), /<img|!\[|\]\(command:|<command:/);
    }
  });
});
