// The form of input/ignoreWarnings.txt, which lists the messages that the Publisher's QA leaves out.
import { readSuppressions, type Suppressions } from '../../validation/suppressions';
import type { Span } from '../config/configuration';
import type { SiteMap } from '../site/site-map';
import { plainPath } from '../site/site-files';
import { firstLineOf, siteProblem, type SiteProblem } from './problem';

export const USUAL_SUPPRESSIONS = 'input/ignoreWarnings.txt';
export const SUPPRESSIONS_HEADING = '== Suppressed Messages ==';

export function suppressionsPath(map: SiteMap): string {
  return plainPath(map.config().parameter('path-suppressed-warnings')[0]?.text ?? USUAL_SUPPRESSIONS);
}

export function suppressionsOf(map: SiteMap): Suppressions {
  const path = suppressionsPath(map);
  return readSuppressions(path.startsWith('..') ? undefined : map.files.textOf(path));
}

/** `at` is the setting that makes the Publisher look for the file. */
export function missingSuppressions(map: SiteMap, at: Span): SiteProblem[] {
  const path = suppressionsPath(map);
  if (path.startsWith('..') || map.files.exists(path)) return [];
  const message = `The Publisher reports an error without the file ${path}. Create it with the one line "${SUPPRESSIONS_HEADING}".`;
  return [siteProblem('ignore-warnings', at, message)];
}

export function suppressionProblems(text: string): SiteProblem[] {
  const lineBreak = text.includes('\r\n') ? '\r\n' : '\n';
  if (!text.toLowerCase().startsWith(SUPPRESSIONS_HEADING.toLowerCase())) {
    const first = firstLineOf(text);
    const isMisspelt = /^=+ *sup+res+ed messages *=*\s*$/i.test(text.slice(first.start, first.end));
    const edit = {
      start: 0,
      end: isMisspelt ? first.end : 0,
      text: SUPPRESSIONS_HEADING + (isMisspelt ? '' : lineBreak),
    };
    const fix = { title: `Start with ${SUPPRESSIONS_HEADING}`, edits: [edit], isCertain: true };
    return [
      siteProblem(
        'ignore-warnings',
        first,
        `The Publisher wants "${SUPPRESSIONS_HEADING}" as the first line of this file.`,
        fix,
      ),
    ];
  }
  const entries = /\S.*/g;
  entries.lastIndex = text.search(/\n|$/);
  const entry = entries.exec(text);
  if (!entry || /^# +\S/.test(entry[0])) return [];
  const span = { start: entry.index, end: entry.index + entry[0].length };
  const spaced = {
    title: 'Add a space after "#"',
    edits: [{ start: span.start + 1, end: span.start + 1, text: ' ' }],
    isCertain: true,
  };
  const message = 'The Publisher wants a reason above each suppressed message: a line that starts with "# ".';
  return [siteProblem('ignore-warnings', span, message, ...(/^#[^#\s]/.test(entry[0]) ? [spaced] : []))];
}
