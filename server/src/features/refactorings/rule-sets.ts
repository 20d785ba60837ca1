// Moves rules into a rule set, and back.
import { instantiateOnce } from '../../source/expansion/rule-sets';
import { indentAt, lineStart, skipSpaces } from '../../syntax/characters';
import { lineBreakOf } from '../../syntax/token-problems';
import type { InsertRule, Run } from '../../syntax/tree';
import { capitalised, freeName, linesBelow, wordsOf } from '../common/placement';
import {
  blockEnd,
  edited,
  editOf,
  INDENT,
  insertsNothing,
  isLonePath,
  linesOf,
  selectedHeads,
  shifts,
  type Refactoring,
  type Row,
  type Selection,
} from './rows';
import { keepsCodeOrder } from './code-order';
import { subjectsOf } from './subjects';

function hasCodes({ rule }: Row): boolean {
  return rule.kind === 'component' || ('codes' in rule && rule.codes.length > 0);
}

/** Whether SUSHI reads these rules alike in the item and in a rule set that it inserts, at this indent. */
function meanTheSame(
  { declaration: { kind } }: Selection,
  rows: readonly Row[],
  isInContext: boolean,
): boolean {
  const level = rows[0].rule.indent;
  if (rows.some((_, at) => isLonePath(rows, at))) return false;
  // In a rule set, a value set's concept loses its system as a context, and an insert below a concept its codes.
  if (kind === 'ValueSet' || (kind === 'RuleSet' && rows.some(hasCodes))) {
    const isAboutConcept = (row: Row): boolean =>
      row.rule.indent > level || (hasCodes(row) && (row.rule.kind === 'caret' || row.rule.kind === 'insert'));
    return !isInContext && !rows.some(isAboutConcept);
  }
  if (kind !== 'CodeSystem') return true;
  return !rows.some(
    ({ rule }) =>
      rule.path || (rule.kind === 'insert' && (isInContext || rule.indent > level || rule.codes.length > 0)),
  );
}

export function extractRuleSet(selection: Selection): Refactoring | undefined {
  const { project, declaration, text, rows, from, to } = selection;
  const heads = selectedHeads(selection);
  // A word that is selected inside one rule is not a wish to move that rule.
  const isWhole = to - from > 1 || (selection.start <= rows[from].start && rows[from].end <= selection.end);
  if (heads.length === 0 || !isWhole) return undefined;
  const end = blockEnd(rows, heads[heads.length - 1]);
  const moved = rows.slice(from, end);
  const { indent } = moved[0].rule;
  if (!meanTheSame(selection, moved, indent > 0) || insertsNothing(selection, moved)) return undefined;
  const leaving = new Set(moved.map(({ rule }) => rule));
  if (!keepsCodeOrder(selection, ({ rule }) => leaving.has(rule))) return undefined;
  const stem = `${wordsOf(declaration.name).map(capitalised).join('')}Rules`;
  const name = freeName(stem, (one) => project.model.namesakes(one).length > 0);
  const lines = linesOf(text, rows, from, end);
  const insert = `${indentAt(text, moved[0].start)}* insert ${name}`;
  const ruleSet = linesBelow(declaration, [
    '',
    `RuleSet: ${name}`,
    edited(text, lines, shifts(text, lines, -indent)),
  ]);
  const edits =
    end === rows.length
      ? [editOf(selection, lines, insert + ruleSet.text)]
      : [editOf(selection, lines, insert), ruleSet];
  return { title: `Extract the rule set ${name}`, kind: 'extract', edits };
}

/** The rule set's rules, with the arguments filled in. */
function bodyOf({ project }: Selection, rule: InsertRule): Run | undefined {
  const [ruleSet, twin] = project.model.named('RuleSet', rule.ruleSet?.text ?? '');
  if (!ruleSet || twin || (ruleSet.item.parameters?.length ?? 0) !== rule.arguments.length) return undefined;
  const { item } = ruleSet;
  const run = item.parameters
    ? instantiateOnce(
        item,
        rule.arguments.map(({ text }) => text),
      ).run
    : item.runs[0];
  const isSound = run.problems.length === 0 && run.metadata.length === 0 && run.rules[0]?.indent === 0;
  return isSound ? run : undefined;
}

export function inlineRuleSet(selection: Selection): Refactoring | undefined {
  const { text, rows, from, to } = selection;
  const row = rows[from];
  const { rule } = row;
  const body = to - from === 1 && rule.kind === 'insert' ? bodyOf(selection, rule) : undefined;
  if (!body || rule.kind !== 'insert') return undefined;
  const inner = body.rules.map((one): Row => ({ rule: one, base: 0, start: one.start, end: one.end }));
  const [parts] = subjectsOf(row);
  const subject = parts.length > 0 ? text.slice(parts[0].start, parts[parts.length - 1].end) : '';
  // Only a path rule can stay as the context of the rules below the insert.
  if ((blockEnd(rows, from) > to && !rule.path) || (rule.path && !subject)) return undefined;
  if (!meanTheSame(selection, inner, rule.indent > 0 || subject !== '') || insertsNothing(selection, [row]))
    return undefined;
  if (!keepsCodeOrder(selection, ({ site }) => site.insert?.rule === rule)) return undefined;

  const lines = linesOf(body.text, inner, 0, inner.length);
  const comment = body.comments.find(
    ({ start }) => start < lines.start && skipSpaces(body.text, lineStart(body.text, start)) === start,
  );
  const span = { start: comment ? lineStart(body.text, comment.start) : lines.start, end: lines.end };
  const withCodes = inner.filter((one) => one.rule.indent === 0 && rule.codes.length > 0);
  const edits = [
    ...shifts(body.text, span, rule.indent + (rule.path ? INDENT : 0)),
    ...withCodes.map(({ start }) => ({ start: start + 1, end: start + 1, text: ` ${subject}` })),
  ];
  const own = linesOf(text, rows, from, to);
  const note = text.slice(row.end, own.end).trim();
  const lead = [rule.path ? `* ${subject}` : '', note].filter(Boolean).join(' ');
  const lineBreak = lineBreakOf(text);
  const rules = edited(body.text, span, edits);
  // A string that spans lines keeps its own line ends.
  const isOneLineEach = inner.every(({ start, end }) => !body.text.slice(start, end).includes('\n'));
  const inlined = isOneLineEach ? rules.replace(/\r?\n/g, lineBreak) : rules;
  return {
    title: `Inline the rule set ${rule.ruleSet?.text}`,
    kind: 'inline',
    edits: [editOf(selection, own, (lead && indentAt(text, row.start) + lead + lineBreak) + inlined)],
  };
}
