import { isLocal } from '../../compiler/core/definitions';
import type { CodeMention } from '../../compiler/core/record';
import type { Declaration } from '../../source/declaration';
import { runOf } from '../../source/places';
import type { Edit, Fix } from '../../source/problem';
import { lineEnd } from '../../syntax/characters';
import { Lexer } from '../../syntax/lexer';
import { stringAt } from '../../syntax/literals';
import { printRule, type RuleParts } from '../../syntax/print';
import { printCode } from '../../syntax/print-values';
import { Quoted } from '../../syntax/tokens';
import { capitalised, linesBelow, wordsOf } from '../common/placement';
import { creation, type Missing } from './missing';

/** The rule that declares a code, with the display that is written after it, or else one made from the code. */
export function conceptRule({ site, word }: Pick<CodeMention, 'site' | 'word'>): RuleParts {
  const { text } = runOf(site);
  const next = new Lexer(text.slice(word.end, lineEnd(text, word.end)), 0).next();
  const written = next?.tokenType === Quoted && !next.fault ? stringAt(text.slice(word.end), next).value : '';
  const display = written || capitalised(wordsOf(word.text).join(' ')) || word.text;
  return { kind: 'concept', code: { code: word.text, display } };
}

/** A stated number of concepts stays true. */
function countEdits({ item }: Declaration): Edit[] {
  return item.runs.flatMap((run) =>
    run.rules.flatMap((rule) => {
      const isCount = rule.kind === 'caret' && rule.caretPath.text === 'count' && rule.indent === 0;
      if (!isCount || rule.value?.kind !== 'number') return [];
      const { start, end, text } = rule.value;
      return [{ run, start, end, text: String(Number(text) + 1) }];
    }),
  );
}

export function createCode({ user, mention }: Missing<CodeMention>): Fix[] {
  const { system, word } = mention;
  if (!system || !isLocal(system) || system.declaration.kind !== 'CodeSystem') return [];
  // Its own rules need the concept above them.
  if (system.declaration === user) return [];
  const code = printCode(word.text);
  const edit = linesBelow(system.declaration, [printRule(conceptRule(mention))]);
  return [creation(`Add ${code} to ${system.name}`, ...countEdits(system.declaration), edit)];
}
