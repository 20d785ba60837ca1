// An element's facts in a few words, as FSH would write them.
import { nameOf, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { CORE_STRUCTURES, lastPart, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { capitalized, type ElementType, type Facts } from '../../fhir/facts';
import { extensionUrlOf } from '../../fhir/relatives';

const MOST_TYPES = 12;
const MOST_TARGETS = 8;

function alternatives(names: readonly string[], most: number): string {
  const shown =
    names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.join(' or ');
}

function structureName(model: Model, url: string): string {
  // Core names are plain from the URL, which saves a look-up for each of a reference's many targets.
  const definition = url.startsWith(CORE_STRUCTURES) ? undefined : model.definitions.type(url);
  return definition ? nameOf(definition) : lastPart(withoutVersion(url));
}

export function typeText(model: Model, { code, profiles, targets }: ElementType): string {
  const names = (urls: readonly string[]): string[] => urls.map((url) => structureName(model, url));
  if (targets.length > 0) return `${capitalized(code)}(${alternatives(names(targets), MOST_TARGETS)})`;
  if (profiles.length === 0) return code.includes('/') ? structureName(model, code) : code;
  const profileNames = alternatives(names(profiles), MOST_TARGETS);
  return code === 'Extension' ? `Extension(${profileNames})` : profileNames;
}

export function typesText(model: Model, { types, contentReference }: Facts): string {
  if (contentReference && types.length === 0) return `see ${contentReference.split('#').at(-1)}`;
  return alternatives(
    types.map((type) => typeText(model, type)),
    MOST_TYPES,
  );
}

export function flagsOf({ mustSupport, isModifier, isSummary }: Facts): string[] {
  return [mustSupport && 'MS', isModifier && '?!', isSummary && 'SU'].filter(
    (flag) => typeof flag === 'string',
  );
}

/** Such as `AdministrativeGender (required)`. */
export function bindingText(model: Model, { binding }: Facts): string | undefined {
  if (!binding?.valueSet) return undefined;
  const valueSet = model.definitions.find(binding.valueSet, ['valueSet']);
  const name = valueSet ? nameOf(valueSet) : lastPart(withoutVersion(binding.valueSet));
  return binding.strength ? `${name} (${binding.strength})` : name;
}

/** The extension that a slice holds. */
export function extensionOf(model: Model, element: Element): Definition | undefined {
  const url = extensionUrlOf(element);
  return url === undefined ? undefined : model.definitions.find(url, ['extension']);
}

/** The `value[x]` of an extension or of a part of one, unless it takes no value. */
export function valueOf(extension: Element): Element | undefined {
  const isExtension = extension.parent
    ? extension.isExtensionList && extension.sliced
    : extension.name === 'Extension';
  const value = isExtension ? extension.child('value[x]') : undefined;
  return value && value.facts.max > 0 && partsOf(extension).length === 0 ? value : undefined;
}

/** The sub-extensions of an extension or of a part of one. */
export function partsOf(extension: Element): readonly Element[] {
  if (extension.parent ? !extension.isExtensionList : extension.name !== 'Extension') return [];
  return (extension.child('extension')?.slices() ?? []).filter(({ facts }) => facts.max > 0);
}

/** A slice starts with the words of the element that it slices, which say nothing of an extension. */
export function wordsOf(model: Model, element: Element): Pick<Facts, 'short' | 'definition'> {
  const { facts, sliced } = element;
  if (!sliced || !element.isExtensionList) return facts;
  const extension = extensionOf(model, element);
  const own = (fact: 'short' | 'definition'): string | undefined =>
    facts[fact] === sliced.facts[fact]
      ? extension && model.trees.sharedRoot(extension)?.facts[fact]
      : facts[fact];
  return { short: own('short'), definition: own('definition') };
}
