import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { run } from '../cli/run';
import { at, cleanUpAfterEach, CONFIG, edit, folder, profileJson, write } from '../lsp/fixture';
import { configWith, FSH, INDEX, PROFILE, WARD, wardFolder } from '../pages/ward';
import { elementsOf, shownText, tagged, textOf } from './reading';

const MORE = `
Logical: Tree
* branch 0..* BackboneElement "Branch"
  * branch 0..* contentReference #Tree.branch "More"

Instance: all
InstanceOf: Bundle
* type = #collection
* entry[0].resource = ann
* entry[1].resource = bea

Instance: bea
InstanceOf: Patient
Usage: #inline
* link.other = Reference(ann)
* link.type = #seealso
`;

const read = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

/** Each link and source of the site that leads to no file, or to no anchor there. */
function brokenLinks(site) {
  return fs
    .readdirSync(site)
    .filter((name) => name.endsWith('.html'))
    .flatMap((name) => {
      const attributesIn = (file) => elementsOf(read(site, file), () => true).map(({ attribs }) => attribs);
      const isSound = ([file, anchor]) =>
        fs.existsSync(path.join(site, file)) &&
        (!anchor || attributesIn(file || name).some(({ id }) => id === anchor));
      const addresses = attributesIn(name)
        .flatMap(({ href, src }) => href ?? src ?? [])
        .filter((address) => !/^(https?|data):/.test(address));
      return addresses
        .filter((address) => !isSound(address.split('#').map(decodeURIComponent)))
        .map((address) => `${name}: ${address}`);
    });
}

describe('the preview command', () => {
  cleanUpAfterEach();

  it("writes a site with the Publisher's names, the menu and a search, and no broken link", async () => {
    const root = wardFolder({
      [CONFIG]: configWith('menu:\n  Home: index.html\n  More:\n    Usage: usage.html\n    QA: qa.html\n'),
      [FSH]: WARD[FSH] + MORE,
      [INDEX]: `![](bed.png) ![](gone.png) [a](${PROFILE}-definitions.html#Patient.name) [b](package.tgz) [c](${PROFILE}.json) [d](gone.html) [e](<a b.html>) [f](artifacts.html#2) [g](artifacts.html#structures-logical-models)`,
      'input/pagecontent/a b.md': 'Spaced.',
      'input/images/bed.png': 'bed',
    });
    assert.equal((await run(root, ['preview', '--out', 'site'])).status, 0);
    const site = path.join(root, 'site');
    const pages = fs.readdirSync(site).filter((name) => name.endsWith('.html'));
    assert.deepEqual(pages.sort(), [
      'Bundle-all.html',
      'Patient-ann.html',
      'StructureDefinition-Tree.html',
      `${PROFILE}.html`,
      'a b.html',
      'artifacts.html',
      'index.html',
      'toc.html',
      'usage.html',
    ]);
    for (const name of pages) assert.match(shownText(read(site, name)), /Preview, not the published guide/);
    assert.deepEqual(tagged(tagged(read(site, 'usage.html'), 'nav')[0], 'a').map(textOf), ['Home', 'Usage']);
    assert.match(read(site, 'fsh-preview-index.js'), /"title":"Ward Patient"/);
    assert.match(read(site, 'index.html'), new RegExp(`href="${PROFILE}.html#Patient.name"`));
    assert.deepEqual(brokenLinks(site), []);
    fs.rmSync(path.join(site, 'bed.png'));
    assert.deepEqual(brokenLinks(site), ['index.html: bed.png']);
  });

  it('replaces and removes only the files that it wrote', async () => {
    const root = wardFolder({ 'site/index.html': 'Mine', 'site/notes.txt': 'Mine' });
    const refused = await run(root, ['preview', '--out', 'site']);
    assert.equal(refused.status, 2);
    assert.match(refused.stderr, /index\.html, which no preview wrote/);
    assert.deepEqual(fs.readdirSync(path.join(root, 'site')), ['index.html', 'notes.txt']);

    fs.rmSync(path.join(root, 'site/index.html'));
    await run(root, ['preview', '--out', 'site']);
    write(root, { [FSH]: 'Profile: Other\nParent: Patient\n* nmae 1..1\n' });
    fs.appendFileSync(path.join(root, 'site/.fsh-preview'), '../ig.ini\n');
    const again = await run(root, ['preview', '--out', 'site']);
    assert.equal(again.status, 1);
    assert.match(again.stderr, /removed 2 old files[^]*1 error/);
    assert.match(shownText(read(root, 'site/StructureDefinition-Other.html')), /Other is incomplete/);
    assert.deepEqual([read(root, 'site/notes.txt'), read(root, 'ig.ini')], ['Mine', WARD['ig.ini']]);
  });

  it('follows no link out of the guide', async () => {
    const outside = folder({ secret: 'The secret' });
    const root = wardFolder({ [INDEX]: '{% include linked.md %} ![](linked.png)' });
    for (const name of ['pagecontent/linked.md', `pagecontent/${PROFILE}-intro.md`, 'images/linked.png'])
      fs.symlinkSync(path.join(outside, 'secret'), path.join(root, 'input', name));
    await run(root, ['preview', '--out', 'site']);
    assert.match(
      shownText(read(root, 'site/index.html')),
      /Not in the preview linked\.md.*Image: linked\.png/,
    );
    for (const name of fs.readdirSync(path.join(root, 'site')))
      assert.doesNotMatch(read(root, 'site', name), /The secret/);
  });

  it('needs a guide, and a folder outside its sources', async () => {
    for (const [root, args, message] of [
      [wardFolder(), [], /needs --out/],
      [wardFolder(), ['--out', 'input/images'], /among the guide's sources/],
      [folder({ 'a.fsh': '' }), ['a.fsh', '--out', 'site'], /no sushi-config\.yaml/],
    ]) {
      const { status, stderr } = await run(root, ['preview', ...args]);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});

describe('the request fsh/preview', () => {
  cleanUpAfterEach();

  it('answers for the text as it is typed, in FSH and in a page', async () => {
    const editor = await edit(wardFolder());
    const shown = async (file) =>
      shownText(
        (await editor.request('fsh/preview', { textDocument: { uri: editor.uri(file) }, ...at(0, 0) })).html,
      );
    editor.type(FSH, 'Profile: P\nParent: Patient\n* name 2..7\n');
    editor.type(INDEX, 'Not {{ "saved" }}');
    assert.match(await shown(FSH), /2\.\.7/);
    assert.match(await shown(INDEX), /Not saved/);
  });

  it('leads from a cross-version URL to its page, where the package is cached but not declared', async () => {
    const url = 'http://hl7.org/fhir/3.0/StructureDefinition/extension-Patient.animal';
    const cached = '.fhir/packages/hl7.fhir.uv.xver-r3.r4#1.0.0/package';
    const home = folder({
      [`${cached}/package.json`]: JSON.stringify({ name: 'hl7.fhir.uv.xver-r3.r4', version: '1.0.0' }),
      [`${cached}/animal.json`]: profileJson('Animal', {
        ...{ url, kind: 'complex-type', type: 'Extension', differential: { element: [] } },
        baseDefinition: 'http://hl7.org/fhir/StructureDefinition/Extension',
      }),
    });
    const fsh = `Profile: P\nParent: Patient\n* extension contains ${url} named animal 0..1\n`;
    const editor = await edit(wardFolder({ [FSH]: fsh }), { home });
    const ask = (page) =>
      editor.request('fsh/preview', { textDocument: { uri: editor.uri(FSH) }, ...at(2, 3), page });
    const link = tagged((await ask(undefined)).html, 'a').find((one) => textOf(one) === url);
    assert.equal((await ask(link.attribs['data-page'])).title, 'Animal');
  });
});
