// The tables of all pages. Their rows can nest, and show the editor's cursor and findings.
import type { JsonPath } from '../../fhir/json-path';
import type { Finding, Marks } from './drawing';
import { h, Html, isEmpty, markupOf, type Content } from './html';
import { cutNote, MOST_ROWS } from './widgets';

export type Icon =
  | 'resource'
  | 'group'
  | 'datatype'
  | 'primitive'
  | 'choice'
  | 'reference'
  | 'extension'
  | 'slicing'
  | 'slice'
  | 'reuse';

export interface Row {
  /** See `Marks`. A row without one has no rule. */
  readonly key?: string;
  readonly anchor?: string;
  readonly icon?: Icon;
  readonly cells: readonly Content[];
  readonly children?: readonly Row[];
  /** `closed` hides its children at first. `folded` has children that the editor can ask for. */
  readonly state?: 'closed' | 'folded';
  readonly isStruck?: boolean;
}

export interface TableOptions {
  /** The headings, or none. A column with nothing in it is left out, except from the table of elements. */
  readonly columns: readonly string[];
  readonly kind?: 'elements' | 'outline';
  /** What the rows are, for the note that says the table is cut. */
  readonly noun?: string;
  readonly most?: number;
}

interface Placed {
  readonly row: Row;
  /** The lines that lead to it from its ancestors. */
  readonly lines: string;
  readonly depth: number;
  readonly isHidden: boolean;
}

/** The style sheet indents this far. */
export const DEEPEST_INDENT = 14;
const [BLANK, PASSING, BRANCH, LAST_BRANCH] = ['', 'v', 't', 'l'].map((name) => h('i', name).markup);

export const keyOfPath = (path: JsonPath): string => path.map((step) => `/${step}`).join('');

function place(rows: readonly Row[], above: Omit<Placed, 'row'>, placed: Placed[]): Placed[] {
  const { lines, depth, isHidden } = above;
  const isDrawn = depth > 0 && depth <= DEEPEST_INDENT;
  for (const [at, row] of rows.entries()) {
    const isLast = at === rows.length - 1;
    placed.push({ row, depth, isHidden, lines: isDrawn ? lines + (isLast ? LAST_BRANCH : BRANCH) : lines });
    if (!row.children) continue;
    const passing = isDrawn ? lines + (isLast ? BLANK : PASSING) : lines;
    place(
      row.children,
      { lines: passing, depth: depth + 1, isHidden: isHidden || row.state === 'closed' },
      placed,
    );
  }
  return placed;
}

/** The row with this key, or else its nearest ancestor's. */
function nearest(keys: ReadonlySet<string | undefined>, key: string): string | undefined {
  while (key && !keys.has(key)) key = key.replace(/[./:]?[^./:]*$/, '');
  return key || undefined;
}

export function findingLine({ severity, message }: Finding): Html {
  return h('div', `finding ${severity}`, h('b', '', severity === 'error' ? 'Error: ' : 'Warning: '), message);
}

function nameCell({ row, lines }: Placed): Html {
  const hasChildren = Boolean(row.children?.length);
  const toggle =
    (hasChildren || row.state === 'folded') &&
    h('button', {
      class: hasChildren ? 'toggle' : 'toggle folded',
      tabindex: -1,
      'aria-label': 'Children',
      'aria-expanded': String(hasChildren && row.state !== 'closed'),
    });
  const icon = row.icon && h('i', { class: `icon ${row.icon}`, title: row.icon });
  return h('td', 'name', lines && h('span', 'lines', new Html(lines)), toggle, icon, row.cells[0]);
}

export function table(
  marks: Marks,
  { columns, kind, noun = 'rows', most = MOST_ROWS }: TableOptions,
  rows: readonly Row[],
): Content {
  if (rows.length === 0) return undefined;
  const all = place(rows, { lines: '', depth: 0, isHidden: false }, []);
  const placed = all.slice(0, most);
  const isTree = kind !== undefined || placed.some(({ depth }) => depth > 0);
  const keys = new Set(placed.map(({ row }) => row.key));
  const current = new Set(marks.current.flatMap((key) => nearest(keys, key) ?? []));
  const findings = new Map<string | undefined, Set<Finding>>();
  for (const finding of marks.findings)
    for (const key of finding.rows.flatMap((each) => nearest(keys, each) ?? []))
      findings.set(key, (findings.get(key) ?? new Set()).add(finding));
  const shown = [...rows[0].cells.keys()].filter(
    (at) => at === 0 || kind === 'elements' || placed.some(({ row }) => !isEmpty(row.cells[at])),
  );
  const body = placed.map((one) => {
    const { key, anchor, cells, isStruck } = one.row;
    const found = [...(findings.get(key) ?? [])];
    const drawn = shown.map((at) => {
      if (at === 0 && isTree) return nameCell(one);
      return h('td', '', cells[at], at === shown.at(-1) && found.map(findingLine));
    });
    const isCurrent = key !== undefined && current.has(key);
    const classes = `${isTree ? `d${Math.min(one.depth, DEEPEST_INDENT)}` : ''}${isStruck ? ' struck' : ''}`;
    const attributes = {
      id: anchor,
      class: classes || undefined,
      'data-row': key,
      'data-depth': isTree && one.depth,
      'aria-current': isCurrent && 'true',
      hidden: one.isHidden,
    };
    return markupOf(h('tr', attributes, drawn));
  });
  const head =
    columns.length > 0 &&
    h(
      'thead',
      '',
      h(
        'tr',
        '',
        shown.map((at) => h('th', '', columns[at])),
      ),
    );
  const name = `rows${isTree ? ' tree' : ''}${kind ? ` ${kind}` : ''}`;
  return [
    h('div', 'scroll', h('table', name, head, h('tbody', '', new Html(body.join(''))))),
    cutNote(placed.length, all.length, noun),
  ];
}
