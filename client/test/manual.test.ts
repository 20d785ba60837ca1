import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import GithubSlugger from 'github-slugger';
import MarkdownIt from 'markdown-it';
import { contributes } from '../../package.json';

const ROOT = path.resolve(__dirname, '../..');
const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith('.md'))
  .map((name) => path.join(ROOT, name));

/** Installed versions, and their README, link to these. */
const RELEASED_PAGES =
  `architecture code-actions command-line configuration contributing diagnostics differences editors
  features json navigation packages performance terminology typing validation`.split(/\s+/);

function read(file) {
  const text = fs.readFileSync(file, 'utf8');
  const tokens = new MarkdownIt({ html: true }).parse(text, {});
  const slugger = new GithubSlugger();
  const headings = tokens
    .filter((_, at) => tokens[at - 1]?.type === 'heading_open')
    .map(({ children }) => slugger.slug(children.map(({ content }) => content).join('')));
  return {
    anchors: [...headings, ...Array.from(text.matchAll(/<a id="(.+?)">/g), ([, id]) => id)],
    links: tokens
      .flatMap(({ children }) => children ?? [])
      .map((token) => token.attrGet('href') ?? token.attrGet('src'))
      .filter((link) => link && !/^https?:/.test(link)),
  };
}

describe('the manual', () => {
  const pages = new Map(PAGES.map((file) => [file, read(file)]));
  const targetOf = (file, link) =>
    link.startsWith('#') ? file : path.resolve(file, '..', link.split('#')[0]);

  it('has no broken link', () => {
    const links = [...pages].flatMap(([file, { links }]) => links.map((link) => ({ file, link })));
    const broken = links.filter(({ file, link }) => {
      const [target, anchor] = [targetOf(file, link), link.split('#')[1]];
      return anchor ? !pages.get(target)?.anchors.includes(anchor) : !fs.existsSync(target);
    });
    assert.ok(links.length > 300);
    assert.deepEqual(
      broken.map(({ file, link }) => `${path.relative(ROOT, file)}: ${link}`),
      [],
    );
  });

  it('links to each page from the README or the index of diagnostics', () => {
    const indexes = ['README.md', 'docs/diagnostics.md'].map((name) => path.join(ROOT, name));
    const linked = indexes.flatMap((file) => pages.get(file).links.map((link) => targetOf(file, link)));
    assert.deepEqual(
      PAGES.slice(1).filter((file) => !linked.includes(file)),
      [],
    );
  });

  it('keeps the pages that released versions link to', () => {
    for (const name of RELEASED_PAGES) assert.ok(pages.has(path.join(ROOT, 'docs', `${name}.md`)), name);
  });

  it('has the pages and the media that the walkthrough names', () => {
    for (const { description, media } of contributes.walkthroughs[0].steps) {
      const [page] = JSON.parse(decodeURIComponent(/openManual\?(.+?)\)/.exec(description)[1]));
      assert.ok(pages.has(path.join(ROOT, 'docs', `${page}.md`)), page);
      assert.ok(fs.existsSync(path.join(ROOT, media.markdown)), media.markdown);
    }
  });
});
