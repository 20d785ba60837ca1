// The changes as text for a terminal, and as a change log in Markdown.
import difference from 'lodash-es/difference';
import intersection from 'lodash-es/intersection';
import { EXISTENCE, IMPACTS, type Impact } from '../../comparison/core/difference';
import { capitalized } from '../../fhir/facts';
import { counted } from '../../wording/counts';
import { listed, withArticle } from '../../wording/phrases';
import type { Changes } from './compare';
import type { ToldChange } from './told';

const MOST_EXAMPLES = 3;

/** One line of a report: the same change at one or more elements of a definition. */
interface Entry {
  readonly parts: readonly string[];
  readonly says: string;
  readonly first: ToldChange;
  readonly evidence: readonly string[];
}

interface Group {
  /** The definitions that have these changes. */
  readonly names: readonly string[];
  readonly first: ToldChange;
  /** The sentences of context that all its entries share. */
  readonly context: string;
  readonly entries: readonly Entry[];
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

function evidenceOf(changes: readonly ToldChange[]): string[] {
  const all = grouped(
    changes.flatMap(({ json }) => json.examples),
    ({ example }) => example,
  ).map(([first]) => first);
  const rest = all.slice(MOST_EXAMPLES).map(({ example }) => example);
  return [
    ...all
      .slice(0, MOST_EXAMPLES)
      .map(({ example, message }) => `The old example ${example} now fails: ${message}`),
    ...(rest.length > 0 ? [`These fail too: ${listed(rest, 'and')}.`] : []),
  ];
}

/** A definition's rewordings make one entry. JSON has each text. */
function editorialEntry(changes: readonly ToldChange[]): Entry {
  const [first] = changes;
  const parts = [
    ...new Set(
      changes.map(({ part, json }) => part || (json.element ? 'the root element' : `the ${json.property}`)),
    ),
  ];
  const says = changes.length === 1 ? first.says : `The wording changes in ${listed(parts, 'and')}.`;
  return { parts: changes.length === 1 ? [first.part] : [], says, first, evidence: evidenceOf(changes) };
}

function groupOf(changes: readonly ToldChange[]): Group {
  const [first] = changes;
  const names = [first.json.definition];
  if (first.json.impact === 'editorial')
    return {
      names,
      first,
      context: first.json.dependency ? first.context.join(' ') : '',
      entries: [editorialEntry(changes)],
    };
  const shared = changes.length > 1 ? intersection(...changes.map(({ context }) => context)) : [];
  const textOf = ({ says, context }: ToldChange): string => [says, ...difference(context, shared)].join(' ');
  const entries = grouped(changes, (one) => (one.part === '' ? one : textOf(one))).map((same) => ({
    parts: same.map(({ part }) => part),
    says: textOf(same[0]),
    first: same[0],
    evidence: evidenceOf(same),
  }));
  return { names, first, context: shared.join(' '), entries };
}

/** Where no line is named, definitions with the very same changes share their entries. */
function merged(groups: readonly Group[]): Group[] {
  const keyOf = ({ first, context, entries }: Group): string =>
    JSON.stringify([
      first.kind,
      context,
      entries.map(({ parts, says, evidence }) => [parts, says, evidence]),
    ]);
  return grouped(groups, (group) => (isWhole(group.first) ? group : keyOf(group))).map((same) => ({
    ...same[0],
    names: same.flatMap(({ names }) => names),
  }));
}

function sectionsOf({ changes }: Changes, namesLines: boolean): { title: string; groups: Group[] }[] {
  return grouped(changes, ({ json }) => json.impact).map((section) => {
    const groups = grouped(section, ({ json }) => `${json.definition} ${json.url}`).map(groupOf);
    return {
      title: `${capitalized(section[0].json.impact)} changes`,
      groups: namesLines ? groups : merged(groups),
    };
  });
}

const kindOf = (kind: string, names: readonly string[]): string =>
  names.length > 1 ? `each ${withArticle(kind, 'a')}` : kind;

function summaryOf({ changes, since }: Changes): string {
  if (changes.length === 0) return `Nothing has changed since ${since}.`;
  const countOf = (impact: Impact): number => changes.filter(({ json }) => json.impact === impact).length;
  const undecided = changes.filter(({ json }) => json.undecided).length;
  const counts = listed(
    IMPACTS.map((impact) => `${countOf(impact)} ${impact}`),
    'and',
  );
  const doubt = undecided > 0 ? ` Of the breaking ones, ${undecided} could not be decided.` : '';
  return `${counted(changes.length, 'change')} since ${since}: ${counts}.${doubt}`;
}

const isWhole = ({ json }: ToldChange): boolean => json.property === EXISTENCE;

/** Such a group has one entry, which stands on the line of its name. */
const isOneLine = (first: ToldChange): boolean => isWhole(first) || first.json.impact === 'editorial';

function lineOf(
  { parts, says }: Entry,
  quote: (part: string) => string,
  escape: (text: string) => string,
): string {
  const named = parts.filter((part) => part !== '');
  return `${named.length > 0 ? `${named.map(quote).join(', ')}: ` : ''}${escape(says)}`;
}

/** Without `pathOf` it names no lines, since those of a package are of no use. */
export function textReport(changes: Changes, pathOf?: (uri: string) => string): string[] {
  const placeOf = ({ location, json }: ToldChange): string =>
    pathOf && !(json.property === EXISTENCE && json.new === null)
      ? `  ${pathOf(location.uri)}:${json.line}`
      : '';
  const linesOf = ({ names, first, context, entries }: Group): string[] => {
    const name = `  ${names.join(', ')}`;
    const itemOf = (entry: Entry, start: string, end = ''): string[] => [
      `${start}${lineOf(entry, String, String)}${end}${placeOf(entry.first)}`,
      ...entry.evidence.map((line) => `      ${line}`),
    ];
    if (isOneLine(first)) return itemOf(entries[0], `${name}: `, context && ` ${context}`);
    return [
      `${name} (${kindOf(first.kind, names)})${context && `. ${context}`}`,
      ...entries.flatMap((entry) => itemOf(entry, '    ')),
    ];
  };
  return [
    ...sectionsOf(changes, pathOf !== undefined).flatMap(({ title, groups }) => [
      title,
      ...groups.flatMap(linesOf),
      '',
    ]),
    summaryOf(changes),
  ];
}

/** Text from a definition stays text, for Markdown, HTML and Liquid alike. */
function escaped(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[&<>{}]/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\\`[\]|~$]|(?<!\.\.)\*|\*(?=\w)|\b_|_\b/g, '\\$&');
}

function asCode(text: string): string {
  return /[`{}\n]/.test(text) ? escaped(text) : `\`${text}\``;
}

/** Its headings start at the third level, as those of a guide's page do. */
export function markdownReport(changes: Changes): string[] {
  const linesOf = ({ names, first, context, entries }: Group): string[] => {
    const name = `- ${names.map((one) => `**${escaped(one)}**`).join(', ')}`;
    const itemsOf = (entry: Entry, indent: string): string[] =>
      entry.evidence.map((line) => `${indent}- ${escaped(line)}`);
    if (isOneLine(first))
      return [
        `${name}: ${lineOf(entries[0], asCode, escaped)}${context && ` ${escaped(context)}`}`,
        ...itemsOf(entries[0], '  '),
      ];
    return [
      `${name} (${kindOf(first.kind, names)})${context && `. ${escaped(context)}`}`,
      ...entries.flatMap((entry) => [`  - ${lineOf(entry, asCode, escaped)}`, ...itemsOf(entry, '    ')]),
    ];
  };
  return [
    `### Changes since ${escaped(changes.since)}`,
    '',
    escaped(summaryOf(changes)),
    ...sectionsOf(changes, false).flatMap(({ title, groups }) => [
      '',
      `#### ${title}`,
      '',
      ...groups.flatMap(linesOf),
    ]),
  ];
}
