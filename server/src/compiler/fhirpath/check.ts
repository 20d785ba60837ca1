// FHIRPath in strings. SUSHI reads none of it, so every fault is a warning.
import { fhirPathFaults, formFaults, walkFhirPath } from '../../fhirpath/type-check';
import type { Site } from '../../source/places';
import type { Checker } from '../core/checker';
import { repairIn, spanIn, writtenOffsets, type WrittenString } from './string-offsets';
import { expressionsIn, pathDefinitions, type Applied } from './written';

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
  for (const fault of faults) {
    checker.report('invalid-fhirpath', site, spanIn(site, string, fault), fault.message, {
      repairs: fault.fixes.map((fix) => repairIn(site, string, fix)),
    });
  }
}

/** Records the elements that the item's expressions name, for hovers and navigation. */
export function recordPathNames(checker: Checker, item: Applied): void {
  const { model, declaration, mentions } = checker;
  for (const { site, value, setting } of expressionsIn(model, declaration, item)) {
    const offsets = writtenOffsets(site, value);
    for (const { name, scopes } of walkFhirPath(value.value, setting, pathDefinitions(model)).uses) {
      const word = { ...spanIn(site, value, name, offsets), text: name.text };
      const found = scopes.filter(({ element }) => element);
      for (const { scope, element } of found.length > 0 ? found : scopes.slice(0, 1))
        mentions.push({ kind: 'element', mode: 'fhirpath', site, word, scope, element });
    }
  }
}
