// The parameters of the rule set whose arguments are being written.
import type { ParameterInformation, Position, SignatureHelp } from 'vscode-languageserver-types';
import type { Project } from '../project/project';
import type { InsertRule, Rule, Run } from '../syntax/tree';
import { insertedRuleSets } from './common/inserts';
import { cursorOf } from './navigation/cursor';

const MOST_SHOWN_RULES = 12;

export function signatureHelp(project: Project, uri: string, position: Position): SignatureHelp | null {
  const cursor = cursorOf(project, uri, position);
  if (!cursor) return null;
  const { declaration, run, offset } = cursor;
  const rule = run.rules.findLast(({ start }) => start < offset);
  if (!rule || !isInArguments(rule, run, offset)) return null;
  const ruleSet = insertedRuleSets(project.model, declaration).get(rule.ruleSet);
  const names = ruleSet?.item.parameters?.map(({ text }) => text);
  if (!ruleSet || !names) return null;
  let start = ruleSet.name.length + '('.length;
  const parameters = names.map(({ length }): ParameterInformation => {
    const label: [number, number] = [start, start + length];
    start += length + ', '.length;
    return { label };
  });
  const label = `${ruleSet.name}(${names.join(', ')})`;
  // A comma inside an argument does not count, so look for each from where an argument ends.
  const passed = rule.arguments.filter(({ end }) => run.text.slice(end, Math.max(end, offset)).includes(','));
  return {
    signatures: [{ label, parameters, documentation: bodyOf(ruleSet.item.runs[0]) }],
    activeSignature: 0,
    activeParameter: passed.length,
  };
}

function isInArguments(rule: Rule, { text }: Run, offset: number): rule is InsertRule {
  if (rule.kind !== 'insert' || !rule.argumentList || offset <= rule.argumentList.start) return false;
  const { end } = rule.argumentList;
  const isClosed = text[end - 1] === ')' && end > (rule.arguments.at(-1)?.end ?? 0);
  return offset < end || (!isClosed && /^[ \t]*$/.test(text.slice(end, offset)));
}

function bodyOf({ text, rules }: Run): string {
  const shown = rules
    .slice(0, MOST_SHOWN_RULES)
    .map(({ start, end, indent }) => ' '.repeat(indent) + text.slice(start, end));
  return [...shown, ...(rules.length > shown.length ? ['…'] : [])].join('\n');
}
