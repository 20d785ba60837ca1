// Moves rules that many items repeat into rule sets: their metadata, and the caret rules of their elements.
import { printRule, type ItemParts, type RuleParts } from '../syntax/print';
import type { Entry, Line } from './core/entry';
import { pascalCase, type FreeNames } from './core/words';

/** Neighbouring rules that set one property. */
interface Group {
  readonly entry: Entry;
  readonly lines: Line[];
}

/** With fewer uses, a reader is better served by the rules in place. */
const FEWEST_USES = 3;
/** An `insert` in place of one extension saves no line, but is easier to read and to change. */
const FEWEST_USES_OF_ONE_RULE = 10;
const MOST_METADATA_SETS = 12;
const LONGEST_NAME = 72;
/** Only the first set of metadata is worth its name for less. */
const FEWEST_LINES_SAVED = 12;

function nameOf(title: string): string {
  const words = title.split(' ').map(pascalCase);
  while (words.length > 1 && words.join('').length > LONGEST_NAME) words.pop();
  return words.join('').replace(/^(?![A-Z])/, 'Shared');
}

function groupsOf(entry: Entry, lines: readonly Line[]): Group[] {
  const groups: Group[] = [];
  lines.forEach((line, at) => {
    if (!line.block) return;
    if (line.block === lines[at - 1]?.block) groups[groups.length - 1].lines.push(line);
    else groups.push({ entry, lines: [line] });
  });
  return groups;
}

function rulesOf({ lines }: Group): RuleParts[] {
  return lines.map(({ rule, block }) => (block?.title === undefined ? rule : { ...rule, path: undefined }));
}

function textOf(group: Group): string {
  return rulesOf(group).map(printRule).join('\n');
}

function byText(groups: readonly Group[]): Group[][] {
  const alike = new Map<string, Group[]>();
  for (const group of groups) {
    const text = textOf(group);
    if (!alike.get(text)?.push(group)) alike.set(text, [group]);
  }
  return [...alike.values()].filter((uses) => uses.length >= FEWEST_USES);
}

/** The lines that a rule set saves: it has a header, and each use has an `insert`. */
function saving(size: number, uses: number): number {
  return uses < FEWEST_USES ? 0 : (size - 1) * uses - size - 1;
}

/** The properties that save the most lines as one rule set, with the items that have all of them. */
function bestMetadata(kinds: readonly Group[][], leastSaved: number): Group[][] {
  const ranked = kinds.toSorted((a, b) => b.length - a.length).slice(0, 40);
  let best = { saved: leastSaved - 1, chosen: [] as Group[][] };
  for (const seed of ranked) {
    let users = new Set(seed.map(({ entry }) => entry));
    const chosen = [seed];
    let size = seed[0].lines.length;
    for (const other of ranked) {
      const both = other === seed ? [] : other.filter(({ entry }) => users.has(entry));
      if (
        both.length < FEWEST_USES ||
        saving(size + other[0].lines.length, both.length) <= saving(size, users.size)
      )
        continue;
      users = new Set(both.map(({ entry }) => entry));
      size += other[0].lines.length;
      chosen.push(other);
    }
    const saved = saving(size, users.size);
    if (saved > best.saved)
      best = { saved, chosen: chosen.map((uses) => uses.filter(({ entry }) => users.has(entry))) };
  }
  return best.chosen;
}

export interface Sharing {
  readonly ruleSets: readonly ItemParts[];
  /** Only for the items that change. */
  readonly lines: ReadonlyMap<Entry, readonly Line[]>;
}

export function shareRules(
  items: ReadonlyMap<Entry, readonly Line[]>,
  freeNames: FreeNames,
  metadataName: string,
): Sharing {
  const groups = [...items].flatMap(([entry, lines]) => groupsOf(entry, lines));
  const ruleSets: ItemParts[] = [];
  const replaced = new Map<Line, Line | undefined>();
  const changed = new Set<Entry>();
  /** Each list holds the same rules in several places. An item's `insert` takes the place of the first list's. */
  const extract = (kinds: readonly Group[][], names: readonly string[]): void => {
    const name = freeNames.take(names.map(nameOf));
    ruleSets.push({ kind: 'RuleSet', name, rules: kinds.flatMap(([first]) => rulesOf(first)) });
    for (const { lines } of kinds.flat()) for (const line of lines) replaced.set(line, undefined);
    for (const {
      entry,
      lines: [first],
    } of kinds[0]) {
      const path = first.block?.title === undefined ? undefined : first.rule.path;
      replaced.set(first, { rule: { kind: 'insert', path, ruleSet: name }, at: first.at });
      changed.add(entry);
    }
  };
  const isMetadata = ({ lines }: Group): boolean => lines[0].block?.title === undefined;
  let kinds = byText(groups.filter(isMetadata));
  for (let count = 0; count < MOST_METADATA_SETS; count++) {
    const chosen = bestMetadata(kinds, count === 0 ? 1 : FEWEST_LINES_SAVED);
    if (chosen.length === 0) break;
    const [main, second = ''] = chosen
      .map(([group]) => group)
      .sort((a, b) => textOf(b).length - textOf(a).length)
      .map(({ lines }) => lines[0].block?.property);
    extract(chosen, [metadataName, `shared ${main}`, `shared ${main} ${second && 'and'} ${second}`]);
    kinds = kinds
      .map((uses) => uses.filter(({ lines }) => !replaced.has(lines[0])))
      .filter((uses) => uses.length >= FEWEST_USES);
  }
  for (const uses of byText(groups.filter((group) => !isMetadata(group)))) {
    const [{ lines }] = uses;
    const title = lines[0].block?.title ?? '';
    const isFrequentMark = lines[0].block?.property === 'extension' && uses.length >= FEWEST_USES_OF_ONE_RULE;
    if (isFrequentMark || saving(lines.length, uses.length) > 0) extract([uses], [title, `with ${title}`]);
  }
  const rewritten = (entry: Entry): Line[] =>
    (items.get(entry) ?? []).flatMap((line) => (replaced.has(line) ? (replaced.get(line) ?? []) : line));
  return { ruleSets, lines: new Map([...changed].map((entry) => [entry, rewritten(entry)])) };
}
