// An obligation profile only adds obligations to its base. Other profiles of that base can inherit them.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { CORE_STRUCTURES, lastPart } from '../../fhir/canonicals';
import type { JsonObject } from '../../fhir/resources';
import type { Node } from '../core/node';
import { extensionValue, removal, textNode } from '../core/reading';
import type { Scope } from '../core/scope';
import { inherited, labelOf, type Entry } from './differential';

const TOOLS = 'http://hl7.org/fhir/tools/StructureDefinition/';
/** These extensions moved from HL7's tooling package to its extension pack, and both URLs work. */
const urlsOf = (name: string): string[] => [CORE_STRUCTURES + name, TOOLS + name];
const ALLOWED_PROPERTIES = new Set(['id', 'path', 'min', 'max', 'mustSupport']);
const RESTRICTING_PURPOSES = new Set<unknown>(['maximum', 'required', 'extensible']);

function isObligationProfile(json: JsonObject | undefined): boolean {
  return entriesOf(json?.extension)
    .filter(isObject)
    .some(({ url, valueBoolean }) => urlsOf('obligation-profile').includes(String(url)) && valueBoolean);
}

function checkInheritance(definition: Node, scope: Scope): void {
  for (const extension of urlsOf('inherit-obligations').flatMap((url) => definition.extensions(url))) {
    const stated = textNode(extension, 'value');
    const source = stated && scope.types.find(stated.value);
    if (!stated || !source?.isSound) continue;
    const [name, json] = [source.resource.summary.name ?? source.url, source.resource.json()];
    const [base, ownBase] = [String(json?.baseDefinition), definition.text('baseDefinition') ?? ''];
    const message = !isObligationProfile(json)
      ? `Obligations can only be inherited from an obligation profile, and ${name} is not marked as one. Give it the extension obligation-profile with the value true.`
      : base !== ownBase
        ? `To inherit the obligations of ${name}, this profile needs the same parent, ${base}. Its parent is ${ownBase}.`
        : undefined;
    if (message !== undefined) scope.report(stated, 'definition-mismatch', message);
  }
}

/** The parts of a binding that restrict codes. An obligation profile may only add bindings that advise. */
function restrictionsIn(binding: Node, { element }: Entry): Node[] {
  const base = element && inherited(element, 'binding');
  if (element && !base) return [binding];
  return binding.children().filter((part) => {
    if (part.name === 'strength') return base !== undefined && part.value !== base.strength;
    if (part.name === 'additional') return RESTRICTING_PURPOSES.has(part.text('purpose'));
    if (part.text('url') !== `${TOOLS}additional-binding`) return true;
    return RESTRICTING_PURPOSES.has(extensionValue(part, 'purpose')?.value);
  });
}

function forbiddenIn(entry: Entry): Node[] {
  return entry.node.children().flatMap((property) => {
    if (property.name === 'binding') return restrictionsIn(property, entry);
    const isObligation =
      property.name === 'extension' && urlsOf('obligation').includes(property.text('url') ?? '');
    return isObligation || ALLOWED_PROPERTIES.has(property.name) ? [] : property;
  });
}

export function checkObligations(definition: Node, entries: readonly Entry[], scope: Scope): void {
  checkInheritance(definition, scope);
  if (!isObligationProfile(definition.holder)) return;
  const derivation = textNode(definition, 'derivation');
  if (derivation?.value !== 'constraint')
    return scope.report(
      derivation ?? definition,
      'invalid-constraint',
      'Only a profile can be an obligation profile, and this definition is a new type.',
    );
  for (const entry of entries) {
    // One rule may set several properties, so an element gets one warning.
    const [first] = forbiddenIn(entry);
    if (!first) continue;
    const what =
      first.name === 'extension' ? `the extension ${lastPart(first.text('url') ?? '')}` : first.key;
    const message = `An obligation profile cannot set ${what} on ${labelOf(entry.id)}. It can only set obligations, cardinalities, mustSupport and additional bindings that restrict no codes. Move this rule to another profile.`;
    scope.report(first, 'invalid-constraint', message, { remedies: [removal(first)] });
  }
}
