// The concepts that a value set lists.
import { splitVersion } from '../../fhir/canonicals';
import type { Node } from '../core/node';
import type { Scope } from '../core/scope';
import { judgeCode } from './verdicts';

export function isListedConcept({ name, parent, resource }: Node): boolean {
  return name === 'code' && resource.type === 'ValueSet' && parent?.name === 'concept';
}

export function checkListedConcept(code: Node, scope: Scope): void {
  const concept = code.parent!;
  const component = concept.parent!;
  const written = component.text('system');
  if (written === undefined) return;
  const [system, inlineVersion] = splitVersion(written);
  const version = component.text('version') ?? inlineVersion;
  judgeCode(concept, system, version === '*' ? undefined : version, scope, {
    isListed: true,
    isLenient: code.resource.text('status') === 'retired',
    takesAnyStatus: component.name === 'exclude' || component.parent?.child('inactive')?.value === true,
  });
}
