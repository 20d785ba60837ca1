import { type Finding, linesAndColumns, type Place, type Severity } from '../workspace/service';
import { listed, type Outcome } from './findings';
import { count, printable, shownPath, usesColour } from './terminal';

/** How much of a long line is shown on each side of the place where the fault starts. */
const REACH = 100;
const MOST_UNCHECKED = 20;
const STYLES = { error: '1;31', warning: '1;33', info: '1;36', place: '1', aside: '2' };
const WIDE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;

function paint(style: keyof typeof STYLES, text: string): string {
  return usesColour() ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

const display = (text: string): string => printable(text).replaceAll('\t', '  ');

/** The columns that a text takes in a terminal. */
function widthOf(text: string): number {
  return [...text.replace(/[\p{Mn}\p{Cf}]/gu, '')].reduce(
    (sum, letter) => sum + (WIDE.test(letter) ? 2 : 1),
    0,
  );
}

function placeOf({ file, range }: Place): string {
  const { line, column } = linesAndColumns(range);
  return `${printable(shownPath(file))}:${line}:${column}`;
}

function excerpt({ sourceLine, range: { start, end }, severity }: Finding): string[] {
  if (!sourceLine?.trim()) return [];
  const from = Math.max(0, start.character - REACH);
  const to = Math.min(sourceLine.length, start.character + REACH);
  const faultEnd = Math.min(to, end.line === start.line ? end.character : to);
  const before = (from > 0 ? '…' : '') + display(sourceLine.slice(from, start.character));
  const fault = display(sourceLine.slice(start.character, faultEnd));
  const after = display(sourceLine.slice(faultEnd, to)) + (to < sourceLine.length ? '…' : '');
  const number = String(start.line + 1).padStart(5);
  const underline = ' '.repeat(widthOf(before)) + paint(severity, '^'.repeat(Math.max(1, widthOf(fault))));
  return [
    `${paint('aside', `${number} |`)} ${before}${fault}${after}`,
    `${paint('aside', `${' '.repeat(number.length)} |`)} ${underline}`,
  ];
}

function describe(finding: Finding): string {
  const { severity, code, message, related } = finding;
  return [
    `${paint('place', placeOf(finding))}: ${paint(severity, severity === 'info' ? 'hint' : severity)}: ${printable(message)} ${paint('aside', `[${code}]`)}`,
    ...excerpt(finding),
    ...related.map((other) => `      see ${placeOf(other)}: ${printable(other.message)}`),
    '',
  ].join('\n');
}

/** A heading, and each distinct text with its count, the commonest first. */
function tally(heading: string, texts: readonly string[], most = Infinity): string[] {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  const rows = [...counts]
    .sort(([a, first], [b, second]) => second - first || (a < b ? -1 : 1))
    .map(([text, total]) => `${String(total).padStart(5)} ${printable(text)}`);
  const rest = rows.length > most ? [`      and ${rows.length - most} more, which --hints lists`] : [];
  return rows.length === 0 ? [] : [heading, ...rows.slice(0, most), ...rest];
}

function accepted({ acceptedCount }: Outcome): string[] {
  const verb = acceptedCount === 1 ? 'is' : 'are';
  return acceptedCount === 0
    ? []
    : [`${count(acceptedCount, 'finding')} ${verb} accepted by fsh-ignore comments or the baseline.`];
}

export function textReport(outcome: Outcome): string {
  const { findings, fileCount } = outcome;
  const total = (wanted: Severity): number => findings.filter(({ severity }) => severity === wanted).length;
  const totals = [count(total('error'), 'error'), count(total('warning'), 'warning')];
  if (total('info') > 0) totals.push(count(total('info'), 'hint'));
  return [
    ...listed(outcome).map(describe),
    ...tally(
      'By code:',
      listed(outcome).map(({ code }) => code),
    ),
    ...tally(
      'Not checked:',
      outcome.unchecked.map(({ subject, reason }) => `${subject}: ${reason}`),
      outcome.listsHints ? Infinity : MOST_UNCHECKED,
    ),
    ...accepted(outcome),
    `Checked ${count(fileCount, 'file')}: ${totals.join(', ')}.\n`,
  ].join('\n');
}
