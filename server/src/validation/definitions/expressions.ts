// FHIRPath in definitions, checked against the types that it is written for.
import type { Element } from '../../fhir/element';
import type { Summary } from '../../fhir/library';
import { withEdits } from '../../fhirpath/expression';
import type { PathDefinitions } from '../../fhirpath/path-types';
import { specializationsAmong } from '../../fhirpath/specializations';
import { fhirPathFaults, type Setting } from '../../fhirpath/type-check';
import type { Node } from '../core/node';
import type { Scope } from '../core/scope';

const TYPE_KINDS = ['resource', 'type', 'logical'] as const;

export function pathDefinitions({ types, store }: Scope): PathDefinitions {
  const allTypes = (): Summary[] => [
    ...store.library.packages.flatMap((source) => TYPE_KINDS.flatMap((kind) => source.entries(kind))),
    ...store.allOwn('StructureDefinition').map(({ summary }) => summary),
  ];
  return {
    rootOf: (codeOrUrl) => {
      const named = (): Summary | undefined =>
        allTypes().find(
          ({ kind, name, id }) =>
            (kind === 'logical' || kind === 'resource') && (name === codeOrUrl || id === codeOrUrl),
        );
      // An expression names a logical model without its URL.
      const structure =
        types.find(codeOrUrl) ??
        (codeOrUrl.includes(':') ? undefined : types.find(named()?.url ?? codeOrUrl));
      return structure?.isSound === false ? undefined : structure?.root.element;
    },
    ancestryOf: (code) => types.ancestryOf(code),
    specializationsOf: (code) => specializationsAmong(allTypes(), code),
    isIncomplete: store.library.missing.length > 0,
  };
}

/** Whether it has no fault. */
export function checkExpression(node: Node | undefined, setting: Setting, scope: Scope): boolean {
  const text = node?.value;
  if (!node || typeof text !== 'string' || text === '') return false;
  const faults = fhirPathFaults(text, setting, pathDefinitions(scope));
  for (const { start, end, message, fixes } of faults) {
    const remedies = fixes.map(({ title, edits }) => ({
      title,
      mends: [{ kind: 'replace', path: node.path, value: withEdits(text, edits) } as const],
    }));
    scope.report(node, 'invalid-fhirpath', message, { within: { start, end }, remedies });
  }
  return faults.length === 0;
}

export function onElement(element: Element | undefined): Setting {
  return element ? { kind: 'elements', elements: [element] } : { kind: 'unknown' };
}

/** Whether an invariant has a fault that is shown in its definition, so that it proves nothing of an example. */
export function isBroken(expression: string, element: Element, scope: Scope): boolean {
  return fhirPathFaults(expression, onElement(element), pathDefinitions(scope)).length > 0;
}
