// Writes an example of the profile at the cursor.
import type { Position } from 'vscode-languageserver-types';
import type { Findings } from '../../project/findings/findings';
import type { Project } from '../../project/project';
import { cursorAt } from '../../project/record-queries';
import type { Declaration } from '../../source/declaration';
import { placeItem } from '../common/placement';
import { plainText, snippetLines } from './decisions';
import { bestExample } from './search';
import type { NewExample } from './types';

/** The item at the cursor, if it can have instances. With `isOnHeading`, the cursor must be above its rules. */
export function exampleSubject(
  project: Project,
  uri: string,
  position: Position,
  isOnHeading = false,
): Declaration | undefined {
  const file = project.file(uri);
  const cursor = file && cursorAt(project, uri, file.document.offsetAt(position));
  if (!cursor || !/^(Profile|Extension|Logical|Resource)$/.test(cursor.declaration.kind)) return undefined;
  const { declaration, run, offset } = cursor;
  const { header, runs } = declaration.item;
  if (
    isOnHeading &&
    (run !== runs[0] || offset < header.start || offset > (run.metadata.at(-1) ?? header).end)
  )
    return undefined;
  const { model } = project;
  const definition = model.definitionOf(declaration);
  const base = definition && model.definitions.baseOf(definition);
  return base && !base.abstract ? declaration : undefined;
}

export function newExample(findings: Findings, subject: Declaration): NewExample | undefined {
  const { project } = findings;
  const profile = project.model.definitionOf(subject);
  const best = profile && bestExample(findings, profile);
  if (!best?.lines.length) return undefined;
  const [plain, withStops] = [best.lines.map(plainText), snippetLines(best.lines)].map(
    (lines) => placeItem(project, subject, 'Instance', lines).edit,
  );
  const location = project.locate(plain);
  const faults = best.faults.map(({ message }) => message);
  return location && { ...location, text: plain.text, snippet: withStops.text, faults };
}
