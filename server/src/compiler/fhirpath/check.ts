// FHIRPath in strings. SUSHI reads none of it, so every fault is a warning.
import type { Element } from '../../fhir/element';
import type { Span } from '../../syntax/tree';
import { fhirPathFaults, formFaults, walkFhirPath } from '../../fhirpath/type-check';
import { writtenAt, type Site } from '../../source/places';
import type { Checker } from '../core/checker';
import { repairIn, spanIn, writtenOffsets, type WrittenString } from './string-offsets';
import { pathDefinitions, type WrittenExpression } from './written';

/** An invariant's types depend on where it is obeyed, so validation checks those, in the profile's JSON. */
export function checkFhirPath(
  checker: Checker,
  site: Site,
  string: WrittenString,
  of: 'context' | 'invariant',
): void {
  const faults =
    of === 'context'
      ? fhirPathFaults(string.value, { kind: 'context' }, pathDefinitions(checker.model))
      : formFaults(string.value);
  if (of === 'context') recordNames(checker, { site, value: string, setting: { kind: 'context' } });
  for (const fault of faults) {
    checker.report('invalid-fhirpath', site, spanIn(site, string, fault), fault.message, {
      repairs: fault.fixes.map((fix) => repairIn(site, string, fix)),
    });
  }
}

/** Records the elements that an expression names, for hovers and navigation. */
function recordNames({ model, mentions }: Checker, { site, value, setting }: WrittenExpression): void {
  const offsets = writtenOffsets(site, value);
  for (const { name, scopes } of walkFhirPath(value.value, setting, pathDefinitions(model)).uses) {
    const word = { ...spanIn(site, value, name, offsets), text: name.text };
    const found = scopes.filter(({ element }) => element);
    for (const { scope, element } of found.length > 0 ? found : scopes.slice(0, 1))
      mentions.push({ kind: 'element', mode: 'fhirpath', site, word, scope, element });
  }
}

/** `use` is the `obeys` that applies an invariant. The fault stands there, since it depends on the element. */
export function checkMembers(
  checker: Checker,
  site: Site,
  string: WrittenString,
  element: Element,
  use: { site: Site; word: Span },
): void {
  recordNames(checker, { site, value: string, setting: { kind: 'elements', elements: [element] } });
  if (formFaults(string.value).length > 0) return;
  for (const { message, fixes } of fhirPathFaults(
    string.value,
    { kind: 'elements', elements: [element] },
    pathDefinitions(checker.model),
  )) {
    const repairs = fixes
      .map((fix) => repairIn(site, string, fix))
      .map(({ title, edits }) => ({
        title,
        edits: edits.map((edit) => ({ ...writtenAt(site, edit), text: edit.text })),
      }));
    checker.report('invalid-fhirpath', use.site, use.word, message, { repairs });
  }
}
