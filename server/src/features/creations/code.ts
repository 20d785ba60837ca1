import { isLocal } from '../../compiler/core/definitions';
import type { CodeMention } from '../../compiler/core/record';
import type { Declaration } from '../../source/declaration';
import { runOf, textAt } from '../../source/places';
import type { Edit, Fix } from '../../source/problem';
import { capitalised, linesBelow, wordsOf } from '../common/placement';
import { creation, type Missing } from './missing';

/** As it is written after the code, or else made from the code. */
export function displayOf({ site, word }: Pick<CodeMention, 'site' | 'word'>): string {
  const [, written] =
    /^[ \t]+("(?:[^"\\\r\n]|\\.)+")/.exec(runOf(site).text.slice(word.end, word.end + 1000)) ?? [];
  return written ?? JSON.stringify(capitalised(wordsOf(word.text).join(' ')) || word.text);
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
  const { system, site, word } = mention;
  if (!system || !isLocal(system) || system.declaration.kind !== 'CodeSystem') return [];
  // Its own rules need the concept above them.
  if (system.declaration === user) return [];
  const code = `#${textAt(site, word)}`;
  const edit = linesBelow(system.declaration, [`* ${code} ${displayOf(mention)}`]);
  return [creation(`Add ${code} to ${system.name}`, ...countEdits(system.declaration), edit)];
}
