import type { Position, Range } from 'vscode-languageserver-types';
import type { Declaration } from '../../source/declaration';
import type { Place } from '../../source/places';
import type { Project } from '../../project/project';
import type { ProjectFile } from '../../source/project-file';
import { cursorAt, type Cursor } from '../../project/record-queries';
import type { Run } from '../../syntax/tree';

export function cursorOf(project: Project, uri: string, position: Position): Cursor | undefined {
  const file = project.file(uri);
  return file && cursorAt(project, uri, file.document.offsetAt(position));
}

export function overlaps(a: Place, b: Place): boolean {
  return a.run === b.run && a.start < b.end && b.start < a.end;
}

export function isSamePlace(a: Place, b: Place): boolean {
  return a.run === b.run && a.start === b.start && a.end === b.end;
}

/** The part of a file that an editor shows. */
export class Viewport {
  readonly declarations: readonly Declaration[];
  private readonly start: number;
  private readonly end: number;

  constructor(
    private readonly file: ProjectFile,
    range?: Range,
  ) {
    this.start = range ? file.document.offsetAt(range.start) : 0;
    this.end = range ? file.document.offsetAt(range.end) : Infinity;
    this.declarations = file.declarations.filter(({ item }) => item.runs.some((run) => this.showsRun(run)));
  }

  showsRun(run: Run): boolean {
    return this.shows({ run, start: 0, end: run.text.length });
  }

  shows({ run, start, end }: Place): boolean {
    const offset = this.file.startOf(run);
    return offset !== undefined && offset + start <= this.end && this.start <= offset + end;
  }
}
