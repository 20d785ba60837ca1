// What the base template asks of an XHTML page before Jekyll sees it.
import { visitTags, type Tag } from '../pages/html';
import { INCLUDE_FOLDERS } from '../site/site-map';
import { siteProblem, type SiteProblem } from './problem';

const NAMESPACE = 'http://www.w3.org/1999/xhtml';
const TRANSFORMED = INCLUDE_FOLDERS.filter((folder) => /intro-notes|page/.test(folder));
const EMPTY_IN_HTML = /^<[^>]*[^/]>$/s;

function rootProblem(root: Tag): SiteProblem | undefined {
  if ([...root.attributes.keys()].some((name) => /^xmlns(:|$)/.test(name))) return undefined;
  const at = root.start + 1 + root.name.length;
  const fix = {
    title: 'Add the XHTML namespace',
    edits: [{ start: at, end: at, text: ` xmlns="${NAMESPACE}"` }],
    isCertain: true,
  };
  return siteProblem(
    'page-syntax',
    root,
    `The outermost element of an XHTML page needs xmlns="${NAMESPACE}", or the Publisher stops.`,
    fix,
  );
}

/** Only the first, since the others mostly follow from it. */
export function xhtmlProblems(path: string, text: string): SiteProblem[] {
  if (!TRANSFORMED.some((folder) => path.startsWith(`${folder}/`))) return [];
  const open: Tag[] = [];
  let [problem, hasRoot]: [SiteProblem?, boolean?] = [];
  const malformed = (tag: Tag, what: string): SiteProblem =>
    siteProblem('page-syntax', tag, `${what} An XHTML page must be well-formed XML, or the Publisher stops.`);
  visitTags(text, { start: 0, end: text.length }, (tag) => {
    if (tag.kind === 'comment') return;
    if (tag.kind === 'close') {
      const last = open.pop();
      if (last?.name === tag.name) return;
      const isStray = !last || !open.some(({ name }) => name === tag.name);
      problem = isStray
        ? malformed(tag, `</${tag.name}> has no start tag.`)
        : malformed(last, `<${last.name}> is never closed.`);
    } else if (/^h[12]$/.test(tag.name)) {
      problem = siteProblem(
        'page-syntax',
        tag,
        `The template does not allow <${tag.name}> in an XHTML page, and the Publisher stops. Start with <h3>.`,
      );
    } else {
      if (!hasRoot) problem = rootProblem(tag);
      hasRoot = true;
      if (tag.kind === 'open' || EMPTY_IN_HTML.test(text.slice(tag.start, tag.end))) open.push(tag);
    }
    return problem && 'stop';
  });
  const last = open.at(-1);
  problem ??= last && malformed(last, `<${last.name}> is never closed.`);
  return problem ? [problem] : [];
}
