// Projects for tests, from FSH with marks in it: ‸ is the cursor, «…» an error, ‹…› a warning, ⟦…⟧ a target.
import { Project } from '../src/project/project';
import { DEFAULT_SETTINGS } from '../src/compiler/core/settings';
import { builtInLibrary } from './built-in';

export const URI = 'file:///guide/input/fsh/main.fsh';
export const CANONICAL = 'http://example.org/fhir';

export function unmark(marked: string) {
  const spans = { '»': [], '›': [], '⟧': [] } as Record<string, [number, number][]>;
  let text = '';
  let start = 0;
  let cursor: number | undefined;
  for (const character of marked) {
    if (character === '‸') cursor = text.length;
    else if ('«‹⟦'.includes(character)) start = text.length;
    else if (character in spans) spans[character].push([start, text.length]);
    else text += character;
  }
  return { text, cursor, errors: spans['»'], warnings: spans['›'], targets: spans['⟧'] };
}

/** `files` are further files, by name. */
export function open(
  marked: string,
  { release = 'r4', files = {}, library = undefined, settings = {} } = {},
) {
  const marks = unmark(marked);
  const project = new Project(
    { ...DEFAULT_SETTINGS, canonical: CANONICAL, version: '1.0.0', ...settings },
    library ?? builtInLibrary(release),
  );
  project.onFault = (error) => {
    throw error;
  };
  for (const [name, text] of Object.entries(files)) project.setText(new URL(name, URI).href, text);
  project.setText(URI, marks.text);
  const { document } = project.file(URI);
  return { ...marks, project, uri: URI, document, position: document.positionAt(marks.cursor ?? 0) };
}
