// fsh-index.txt and fsh-index.json, which say from which item each file comes.
import type { Project } from '../../project/project';
import type { Declaration } from '../../source/declaration';
import type { Place } from '../../source/places';
import { relativePath } from '../files/uris';

export interface IndexRow {
  readonly outputFile: string;
  readonly fshName: string;
  readonly fshType: string;
  readonly fshFile: string;
  readonly startLine: number;
  readonly endLine: number;
}

const HEADINGS = ['Output File', 'Name', 'Type', 'FSH File', 'Lines'];
/** Those that can span lines come first. */
const TOKEN = /"""[^]*?"""|"(?:[^"\\]|\\[^])*"|\/\*[^]*?\*\/|\/\/.*|(?:Reference|Canonical)\s*\([^)]*\)|\S+/g;

/** For SUSHI an item ends on the line where its last token starts. */
function lastToken({ item }: Declaration): Place {
  const run = item.runs.findLast(({ rules, metadata }) => rules.length + metadata.length > 0) ?? item.runs[0];
  const rule = run.rules.at(-1);
  const { start, end } = rule ?? run.metadata.at(-1) ?? item.header;
  if (rule?.kind === 'insert' && rule.argumentList) {
    // The last argument takes in the white space before it.
    const before = run.text.slice(0, rule.arguments.at(-1)?.start ?? end).replace(/\s*(\[\[)?$/, '');
    return { run, start: before.length, end };
  }
  return { run, start: start + ([...run.text.slice(start, end).matchAll(TOKEN)].at(-1)?.index ?? 0), end };
}

/** `writers` has the item of each file, by the file's name. */
export function indexRows(
  project: Project,
  sourceFolder: string,
  writers: ReadonlyMap<string, Declaration>,
): IndexRow[] {
  return [...writers.keys()].sort().map((outputFile) => {
    const declaration = writers.get(outputFile)!;
    const { name, kind, uri, item } = declaration;
    const lineOf = (place: Place): number => project.file(uri)!.rangeOf(place).start.line + 1;
    return {
      ...{ outputFile, fshName: name, fshType: kind, fshFile: relativePath(sourceFolder, uri) },
      startLine: lineOf({ run: item.runs[0], ...item.header }),
      endLine: lineOf(lastToken(declaration)),
    };
  });
}

export function indexTable(rows: readonly IndexRow[]): string {
  const cells = rows.map((row) => [
    row.outputFile,
    row.fshName,
    row.fshType,
    row.fshFile,
    `${row.startLine} - ${row.endLine}`,
  ]);
  const widths = HEADINGS.map(({ length }, at) =>
    cells.reduce((most, row) => Math.max(most, row[at].length), length),
  );
  return [HEADINGS, ...cells]
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
