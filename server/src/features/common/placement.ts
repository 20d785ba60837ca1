// Where a new alias or item goes: with its like, where the guide keeps those together.
import type { Project } from '../../project/project';
import type { Declaration } from '../../source/declaration';
import { lineEndOf } from '../../source/places';
import type { Edit } from '../../source/problem';
import { contentEnd } from '../../syntax/blocks';
import { tailEnd } from '../../syntax/characters';
import { printAlias } from '../../syntax/print';
import type { ItemKind } from '../../syntax/tree';

/** A file is the home of a kind when at least this share of its items is of that kind. */
const SHARE_OF_A_HOME = 0.75;

export interface Placed {
  readonly edit: Edit;
  /** For a title: empty, or ` in aliases.fsh`. */
  readonly where: string;
}

/** Lines below the item's last statement. */
export function linesBelow({ item }: Declaration, lines: readonly string[]): Edit {
  const run = item.runs[item.runs.length - 1];
  const at = tailEnd(run.text, contentEnd(item) - (item.length - run.text.length));
  const lineEnd = lineEndOf(run);
  return { run, start: at, end: at, text: lineEnd + lines.join(lineEnd) };
}

function itemsIn(project: Project, uri: string): Declaration[] {
  return project.file(uri)?.declarations.filter(({ kind }) => kind !== 'Preamble') ?? [];
}

/** The last item of the kind, in the file that is given over to it and has the most. */
function lastInHome(project: Project, kind: ItemKind): Declaration | undefined {
  let best: Declaration[] = [];
  for (const uri of project.uris()) {
    const items = itemsIn(project, uri);
    const own = items.filter((item) => item.kind === kind);
    // A file with one value set is more likely one of many such files.
    const isHome = own.length >= items.length * SHARE_OF_A_HOME && (own.length > 1 || kind === 'Alias');
    if (isHome && own.length > best.length) best = own;
  }
  return best.at(-1);
}

function placed(edit: Edit, neighbour: Declaration, user: Declaration): Placed {
  return { edit, where: neighbour.uri === user.uri ? '' : ` in ${neighbour.fileName}` };
}

export function placeItem(
  project: Project,
  user: Declaration,
  kind: ItemKind,
  lines: readonly string[],
): Placed {
  const isKeptHere = itemsIn(project, user.uri).some((item) => item.kind === kind);
  const neighbour = (isKeptHere ? undefined : lastInHome(project, kind)) ?? user;
  return placed(linesBelow(neighbour, ['', ...lines]), neighbour, user);
}

export function placeAlias(project: Project, user: Declaration, name: string, url: string): Placed {
  const line = printAlias(name, url);
  const items = itemsIn(project, user.uri);
  const neighbour = items.findLast(({ kind }) => kind === 'Alias') ?? lastInHome(project, 'Alias');
  if (neighbour) return placed(linesBelow(neighbour, [line]), neighbour, user);
  // The comments that touch the first item are about it, so the alias goes above them.
  const [{ item }] = project.file(user.uri)?.declarations ?? [user];
  const [run] = item.runs;
  const start = run.text.startsWith('\ufeff') ? 1 : 0;
  const lineEnd = lineEndOf(user.item.runs[0]);
  return { edit: { run, start, end: start, text: line + lineEnd + lineEnd }, where: '' };
}

/** The name, or else the name with the first number that makes it free. */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name;
  for (let number = 2; isTaken(free); number++) free = `${name}${number}`;
  return free;
}

/** The words of `BodyWeightVS` or `body-weight`. */
export function wordsOf(name: string): string[] {
  return name.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [];
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
