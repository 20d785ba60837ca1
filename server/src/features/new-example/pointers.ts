// The values of an example that are other instances, or that point at them.
import type { Definition } from '../../compiler/core/definitions';
import type { Element } from '../../fhir/element';
import type { Model } from '../../project/model';
import type { Literal, Part } from './decisions';
import { printAssignment } from '../../syntax/print';
import { printString } from '../../syntax/print-values';

const MOST_TRIED = 3;

export interface Companions {
  /** The example is a Bundle, which holds all that its entries point at. */
  readonly isBundle: boolean;
  /** The names of the guide's instances of any of these. */
  existing(targets: readonly Definition[]): string[];
  /** The name of an instance that is written along with the example. */
  companion(structure: Definition, isHeld: boolean, part: Part): string | undefined;
}

/** An element that needs another instance. */
export interface Need {
  readonly model: Model;
  readonly companions: Companions;
  readonly element: Element;
  readonly part: Part;
  /** Gives the way to take, of this many. */
  readonly decide: (ways: number) => number;
}

/** To an instance that the guide has, or to a new one. Empty where a display or any URL will do. */
export function pointerLiterals(
  { model, companions, element, part, decide }: Need,
  wrapper: 'Reference' | 'Canonical',
): Literal[] {
  const holder = element.parent?.onlyType?.code === 'CodeableReference' ? element.parent : element;
  const targets = (holder.facts.types[0]?.targets ?? []).flatMap((url) => model.definitions.type(url) ?? []);
  const existing = companions.existing(targets);
  const isSlice = element.sliced !== undefined && !element.isChoice;
  const needsOne = isSlice || companions.isBundle || (element.child('reference')?.facts.min ?? 0) > 0;
  const manners =
    existing.length > 0 ? ['existing', 'new', 'none'] : needsOne ? ['new', 'none'] : ['none', 'new'];
  const manner = manners[decide(manners.length)];
  if (manner === 'existing')
    return existing.slice(0, MOST_TRIED).map((text) => [`${wrapper}(`, { text, options: existing }, ')']);
  const [target = model.definitions.type('Patient')] = targets.filter(({ abstract }) => !abstract);
  const name = manner === 'new' && target ? companions.companion(target, false, part) : undefined;
  return name === undefined ? [] : [[`${wrapper}(${name})`]];
}

/** A new inline instance for an element whose value is a resource. `usual` is its type where any would do. */
export function heldInstance(
  { model: { definitions }, companions, element, part, decide }: Need,
  usual = 'Patient',
): { name: string; structure: Definition } | undefined {
  const structures = element.facts.types
    .flatMap(({ code, profiles }) => (profiles.length > 0 ? profiles : code))
    .flatMap((key) => definitions.type(key) ?? [])
    .filter((one) => !definitions.baseOf(one)?.abstract)
    .slice(0, MOST_TRIED);
  const structure = structures.length > 0 ? structures[decide(structures.length)] : definitions.type(usual);
  const name = structure && companions.companion(structure, true, part);
  return structure && name !== undefined ? { name, structure } : undefined;
}

/** A Bundle's references find an entry by its address. */
export function addressRule(
  { settings, definitions }: Model,
  entry: string,
  structure: Definition,
  name: string,
): string {
  return printAssignment(
    `${entry}.fullUrl`,
    printString(`${settings.canonical}/${definitions.typeOf(structure)}/${name}`),
  );
}
