import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { cleanUpAfterEach, folder } from '../lsp/fixture';
import { INDEX, PROFILE } from '../pages/ward';
import { classed, elementsOf, keysIn, previewing, shownText, tagged, textOf } from './reading';

const pageWith = async (text, files = {}) =>
  (await previewing(undefined, { [INDEX]: text, ...files })).at('', { file: INDEX }).html;
const attributes = (html, tag, name) =>
  tagged(tagged(html, 'main')[0], tag).map(({ attribs }) => attribs[name]);

describe('the preview of a page', () => {
  cleanUpAfterEach();

  it("has the guide's includes, images and site.data.fhir values", async () => {
    const html = await pageWith(
      '{% include figure.html img="bed.png" %}\n\nSee [it]({{site.data.fhir.path}}patient.html) in {{ site.data.fhir.ig.version }}.\n',
      {
        'input/includes/figure.html': '<div>\n\n    <img src="{{include.img}}"/>\n</div>',
        'input/images/bed.png': 'bed',
      },
    );
    assert.deepEqual(attributes(html, 'img', 'src'), ['data:image/png;base64,YmVk']);
    assert.deepEqual(attributes(html, 'a', 'href'), ['http://hl7.org/fhir/R4/patient.html']);
    assert.match(shownText(html), /See it in 1\.0\.0\./);
  });

  it('draws the fragments that it can, and labels the others', async () => {
    const html = await pageWith(
      `{% include ${PROFILE}-snapshot.xhtml %}\n\n{% include ip-statements.xhtml %}\n\n{% sql select 1 %}\n\n[WardPatient]\n\n{% include fsh-link-references.md %}`,
    );
    assert.ok(keysIn(html).includes('Patient.name'));
    assert.deepEqual(classed(html, 'gap').map(textOf), [
      'Not in the preview ip-statements.xhtml',
      'Not in the preview {% sql select 1 %}',
    ]);
    assert.equal(attributes(html, 'a', 'href').at(-1), `${PROFILE}.html`);
  });

  it("reads Kramdown's attributes and table of contents, and tells the heading at the cursor", async () => {
    const { at } = await previewing(undefined, {
      [INDEX]:
        '* Contents\n{:toc}\n\n### One {#first}\n\n|a|\n|-|\n|b|\n{:.grid}\n\n### Two words\n\nMind.\n{:.stu-note}\n',
    });
    const { html, anchor } = at('Mind', { file: INDEX });
    assert.deepEqual(attributes(html, 'a', 'href'), ['#first', '#two-words']);
    assert.deepEqual(classed(html, 'stu-note').map(textOf), ['Mind.']);
    assert.doesNotMatch(shownText(html), /\{/);
    assert.equal(anchor, 'two-words');
  });

  it("reads Kramdown's tables with no heading, and its footnotes", async () => {
    const html = await pageWith('|a|*b*|\n|c\\|d|e|\n\n|f|g|\n|-|\n|h|i|\n\nSo[^why].\n\n[^why]: Because.\n');
    assert.deepEqual(tagged(html, 'td').map(textOf), ['a', 'b', 'c|d', 'e', 'h', 'i']);
    assert.deepEqual(tagged(html, 'th').map(textOf), ['f', 'g']);
    assert.deepEqual(attributes(html, 'a', 'href'), ['#fn:why']);
    assert.deepEqual(elementsOf(html, ({ attribs }) => attribs.id === 'fn:why').map(textOf), [
      'why Because.',
    ]);
  });

  it('gives a heading in XHTML its anchor, and tells it at the cursor', async () => {
    const file = 'input/pagecontent/beds.xml';
    const { at } = await previewing(undefined, {
      [file]: '<div><h3>Beds &amp; <i>cots</i></h3><p>Mind.</p></div>',
    });
    const { html, anchor } = at('Mind', { file });
    assert.equal(anchor, 'beds-cots');
    assert.equal(elementsOf(html, ({ attribs }) => attribs.id === anchor).length, 1);
  });

  it('lists the profiles from site.data.structuredefinitions', async () => {
    const html = await pageWith(
      '{% assign all = site.data.structuredefinitions | where: "kind", "resource" %}{% for sd in all %}[{{sd.title}}]({{sd.path}}) of {{sd.basename}}{% endfor %}',
    );
    assert.match(shownText(html), /Ward Patient of Patient$/);
    assert.deepEqual(attributes(html, 'a', 'href'), [`${PROFILE}.html`]);
  });

  for (const [what, text, notice] of [
    ['a half-typed tag', '{% if', /without its Liquid/],
    ['an include of itself', '{% include index.md %}', /includes itself/],
    ['a loop without end', '{% for a in (1..1000000000) %}x{% endfor %}', /without its Liquid/],
    ['an unknown dependency', '{{ site.data.fhir.ver.gone }}', /has site\.data\.fhir\.ver\.gone/],
    ["the Publisher's own data", '{{ site.data.pages }}', /Only the Publisher has site\.data\.pages/],
  ])
    it(`keeps its text with ${what}, and says what is missing`, async () => {
      const shown = shownText(await pageWith(`Still here. ${text}`));
      assert.match(shown, /Still here/);
      assert.match(shown, notice);
    });

  it('runs and loads nothing of what an author writes', async () => {
    const active =
      "<script>planted()</script><img src=x onerror=planted()><img src='https://example.org/planted.png'><a href=' javascript:planted()'>a</a> [b](javascript:planted()) ![c](https://example.org/planted.png) " +
      "<p style='background:url(planted)' data-row='planted'></p></div></main><iframe src='planted.html'></iframe><link rel=stylesheet href=planted.css><form action=planted><svg onload=planted()></svg>";
    const { at } = await previewing(
      `Profile: P\nParent: Patient\nTitle: "${active}"\nDescription: "${active}"\n* name ^short = "${active}"\n* name ^comment = "${active}"\n\nInstance: i\nInstanceOf: P\n* text.div = "<div>${active}</div>"\n* name.text = "${active}"\n`,
      { [INDEX]: active },
    );
    for (const { html } of [at('Profile'), at('Instance:'), at('', { file: INDEX })]) {
      const [body] = tagged(html, 'body');
      assert.deepEqual(
        elementsOf(body, ({ name }) => /^(script|iframe|link|form|svg|style)$/.test(name)),
        [],
      );
      const values = elementsOf(body, () => true).flatMap(({ attribs }) =>
        Object.values({ ...attribs, title: '' }),
      );
      assert.deepEqual(
        values.filter((value) => value.includes('planted')),
        [],
      );
      assert.match(html, /default-src 'none'/);
    }
  });

  it('reads no file outside the guide', async () => {
    const outside = folder({ 'secret.md': 'The secret', 'secret.png': 'The secret' });
    const { at, root } = await previewing(undefined, {
      [INDEX]: `{% include ../../../${path.basename(outside)}/secret.md %} {% render "${outside}/secret.md" %}`,
      'input/pagecontent/usage.md': `{% include linked.md %} ![](linked.png) ![](../../../${path.basename(outside)}/secret.png)`,
    });
    fs.symlinkSync(path.join(outside, 'secret.md'), path.join(root, 'input/pagecontent/linked.md'));
    fs.symlinkSync(path.join(outside, 'secret.png'), path.join(root, 'input/images/linked.png'));
    for (const page of ['index.html', 'usage.html']) {
      const { html } = at('', { page });
      assert.doesNotMatch(html, /The secret/);
      assert.deepEqual(tagged(html, 'img'), []);
    }
  });
});
