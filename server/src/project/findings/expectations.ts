// Some examples fail on purpose, to test an invariant. A comment says so: // expect-failure: KEY, KEY
import type { Declaration } from '../../source/declaration';
import { lineEndOf, type Place } from '../../source/places';
import type { Edit } from '../../source/problem';
import type { Run, Span } from '../../syntax/tree';
import type { Project } from '../project';

const MARKER = 'expect-failure:';

export interface Expectation {
  readonly key: string;
  readonly place: Place;
}

/** The comments at a run's end that are directly above the next item, and so are about that one. */
function commentsAboveNext({ text, comments }: Run): Span[] {
  const above: Span[] = [];
  let end = text.length;
  for (const comment of comments.toReversed()) {
    const startsLine = /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, comment.start - 200), comment.start));
    if (!startsLine || !/^[ \t]*\r?\n?[ \t]*$/.test(text.slice(comment.end, end))) break;
    above.push(comment);
    end = comment.start;
  }
  return above;
}

function expectedIn(run: Run, comments: readonly Span[]): Expectation[] {
  return comments.flatMap(({ start, end }) => {
    const list = /^(\/[/*]\s*expect-failure:\s*)([\w.-]+(?:\s*,\s*[\w.-]+)*)/.exec(
      run.text.slice(start, end),
    );
    if (!list) return [];
    return [...list[2].matchAll(/[\w.-]+/g)].map(({ 0: key, index }) => {
      const at = start + list[1].length + index;
      return { key, place: { run, start: at, end: at + key.length } };
    });
  });
}

export function expectationsOf(project: Project, declaration: Declaration): Expectation[] {
  const siblings = project.file(declaration.uri)?.declarations ?? [];
  const { runs } = declaration.item;
  const before = siblings[declaration.order - 1]?.item.runs.at(-1);
  const own = runs.flatMap((run) => {
    if (!run.text.includes(MARKER)) return [];
    const others = run === runs.at(-1) && siblings[declaration.order + 1] ? commentsAboveNext(run) : [];
    return expectedIn(
      run,
      run.comments.filter((comment) => !others.includes(comment)),
    );
  });
  return before?.text.includes(MARKER) ? [...expectedIn(before, commentsAboveNext(before)), ...own] : own;
}

/** Puts the comment below the item's first line. */
export function expecting({ item: { runs, header } }: Declaration, key: string): Edit {
  const [run] = runs;
  const end = header.end + run.text.slice(header.end).search(/\r?\n|$/);
  return { run, start: end, end, text: `${lineEndOf(run)}// ${MARKER} ${key}` };
}
