// Valid FSH in a value set that SUSHI drops or refuses.
import { isObject } from '../../fhir/assigned-values';
import { replacement } from '../../source/suggestions';
import type { Checker } from '../core/checker';
import { peek } from '../core/names';
import { byUrl } from '../core/other-version';
import type { ItemCarets } from '../values/item-carets';
import type { Assignment } from '../values/value-node';

/** SUSHI applies the caret rules first, and then replaces the whole compose with what the other rules say. */
export function warnOfLostCompose(checker: Checker, { assignments }: ItemCarets): void {
  for (const { stops, source } of assignments) {
    if (stops[0]?.element.name !== 'compose') continue;
    const message =
      'This is valid FSH, but SUSHI drops it, since the value set also has rules that include or exclude codes. To keep it, write those as ^compose rules too.';
    checker.report('sushi-limitation', source.site, source.span, message);
  }
}

/** In a value set's caret rules, SUSHI looks up neither a code system's name nor the name in a reference. */
export function warnOfNames(checker: Checker, assignment: Assignment | undefined): void {
  const json = assignment?.assigned.value;
  if (!assignment || !isObject(json)) return;
  const { site, value } = assignment.source;
  const limit = "This is valid FSH, but in a value set's caret rule SUSHI";
  if (value?.kind === 'code' && value.system) {
    const repairs = byUrl(peek(checker.model, site, value.system, 'codeSystem'));
    const message = `${limit} finds a code system only by its URL or an alias.`;
    if (repairs) checker.report('sushi-limitation', site, value.system, message, { repairs });
  }
  const [target] = value?.kind === 'reference' ? value.targets : [];
  const { reference } = json;
  if (!target || typeof reference !== 'string' || reference === checker.model.withoutAlias(target.text))
    return;
  const message = `${limit} does not resolve the name in a reference. Write ${reference}.`;
  checker.report('sushi-limitation', site, target, message, { repairs: [replacement(target, reference)] });
}
