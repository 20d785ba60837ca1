import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readDiagram } from '../../src/guide/pages/plantuml';
import { readPage } from '../../src/guide/pages/read-page';
import { cleanUpAfterEach, CONFIG, folder } from '../lsp/fixture';
import { configWith, FSH, INDEX, openWard, USAGE, WARD } from './ward';

describe('bad input in pages', function () {
  this.timeout(120_000);
  cleanUpAfterEach();

  it('finds the one broken link at the end of 5 MB', async () => {
    const text =
      `${'Some words, and [a link](usage.html#first-steps), in a paragraph. '.repeat(10)}\n\n`.repeat(7600);
    assert.ok(text.length > 5e6);
    assert.deepEqual((await openWard({ [INDEX]: `${text}[a](gone.html)` })).marked(), ['gone.html']);
  });

  it('marks 10,000 broken links, and searches for only so many of them', async () => {
    const numbers = Array.from({ length: 10_000 }, (_, index) => index);
    const { marks } = await openWard({
      [INDEX]: numbers.map((n) => `[a](usage.html#Step-${n})`).join('\n'),
      [USAGE]: numbers.map((n) => `### Step ${n}`).join('\n'),
    });
    const messages = marks().map(({ message }) => message);
    assert.equal(messages.length, 10_000);
    assert.equal(messages.filter((message) => message.includes('Did you mean')).length, 200);
  });

  // Read in quadratic time, any of these would take hours.
  for (const unit of [
    '[',
    '[a](',
    '` `` ',
    '<a href="',
    '<div>\n\n',
    '<!--',
    '{{',
    '{% if a %}',
    '{% raw %}',
    '> ',
    '{:',
  ]) {
    it(`reads ${JSON.stringify(unit)} repeated for half a megabyte`, () => {
      const text = `[a](first.html)\n\n${unit.repeat(500_000 / unit.length)}`;
      assert.equal(readPage(text, 'markdown').links[0].target, 'first.html');
    });
  }

  for (const unit of ['[[', '[[a', '[[ ', "/'", ' ', '\n', '[[a.html#'])
    it(`reads a drawing with ${JSON.stringify(unit)} repeated for half a megabyte`, () => {
      const text = `[[first.html]]\n${unit.repeat(500_000 / unit.length)}`;
      assert.equal(readDiagram(text).links[0].target, 'first.html');
    });

  it('marks Liquid that is not closed, once', async () => {
    for (const tag of ['{{', '{%', '{% if a %}', '{% comment %}', '{% endfor %}'])
      assert.deepEqual((await openWard({ [INDEX]: `a ${tag} b ${tag} c` })).marked(), [tag]);
  });

  it('marks one include of a circle, and still checks its links', async () => {
    const { marked } = await openWard({
      [INDEX]: '{% include a.md %}',
      'input/includes/a.md': '{% include b.md %}',
      'input/includes/b.md': '[a](gone.html) {% include a.md %}',
    });
    assert.deepEqual(marked(), ['gone.html', 'a.md']);
  });

  it('answers for a chain of includes that doubles at each step, and for a menu that holds itself', async () => {
    const chain = Array.from({ length: 300 }, (_, n) => [
      `input/includes/${n}.md`,
      `{% include ${n + 1}.md %}`.repeat(2),
    ]);
    const { marked } = await openWard({
      ...Object.fromEntries(chain),
      [INDEX]: '{% include 0.md %} [a](gone.html)',
      [CONFIG]: configWith('menu: &m\n  A: *m\n  B: *m\n'),
    });
    assert.deepEqual(marked().sort(), ['99.md', '99.md', 'gone.html']);
  });

  it('accepts each of 20,000 findings by its own comment, and marks the one comment that accepts none', async () => {
    const accepted = (target) => `<!-- fsh-ignore broken-link: known -->\n[a](${target}.html)\n\n`;
    const text = `${accepted('gone').repeat(20_000)}${accepted('usage')}[a](lost.html)`;
    const { guide, uri } = await openWard({ [INDEX]: text });
    const shown = guide.acceptance.shown(uri(INDEX), 'findings');
    assert.deepEqual(
      shown.map(({ code, range }) => `${code} ${range.start.line}`),
      ['broken-link 60003', 'unused-ignore 60000'],
    );
  });

  it('reads no file outside the guide', async function () {
    if (process.platform === 'win32') this.skip();
    const outside = folder({ 'notes.md': '[a](gone.html)' });
    const files = {
      [INDEX]: '{% include linked.md %} {% include away/notes.md %} {% include ../../../notes.md %}',
    };
    const { guide, marked } = await openWard({ ...files, 'input/includes/own.md': '' }, (root) => {
      fs.symlinkSync(path.join(outside, 'notes.md'), path.join(root, 'input/includes/linked.md'));
      fs.symlinkSync(outside, path.join(root, 'input/includes/away'));
    });
    assert.deepEqual(marked(), ['away/notes.md', '../../../notes.md']);
    assert.equal(guide.pages.view.site.files.textOf('input/includes/linked.md'), undefined);
  });
});

describe('the work for pages', () => {
  cleanUpAfterEach();

  it('reads no page for the FSH verdict, and none again after an edit of the FSH', async () => {
    const { guide, uri, marked } = await openWard({ [INDEX]: '[a](StructureDefinition-ward-patient.html)' });
    const { files } = guide.host;
    const [read, names] = [files.read.bind(files), []];
    files.read = (each) => (names.push(path.basename(each)), read(each));
    for (const each of guide.uris()) guide.diagnostics(each);
    assert.deepEqual(
      names.filter((name) => name.endsWith('.md')),
      [],
    );
    assert.deepEqual(marked(), []);
    assert.ok(names.includes('index.md'));
    const outline = guide.pages.view.site.files.outlineOf(INDEX);
    guide.takeStale();

    guide.setOpenText(uri(FSH), WARD[FSH].replace('On a ward', 'In a bed'));
    assert.ok(!guide.takeStale().includes(uri(INDEX)));
    guide.setOpenText(uri(FSH), WARD[FSH].replace('ward-patient', 'in-patient'));
    assert.ok(guide.takeStale().includes(uri(INDEX)));
    assert.deepEqual(marked(), ['StructureDefinition-ward-patient.html']);
    assert.equal(guide.pages.view.site.files.outlineOf(INDEX), outline);
  });
});
