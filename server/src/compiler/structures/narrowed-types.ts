// The types that a list of names gives an element, as a definition states them.
import { CORE_STRUCTURES, splitVersion } from '../../fhir/canonicals';
import type { ElementType } from '../../fhir/facts';
import { inReadingOrder } from '../../source/declaration';
import type { Checker } from '../core/checker';
import { isConstraint, isLocal, type Definition } from '../core/definitions';

/** A name from a rule, with the one of the element's types that it narrows. */
export interface Narrowing {
  readonly from: ElementType;
  readonly definition: Definition;
  /** The name, with its alias replaced. */
  readonly text: string;
  /** It is inside `Reference(…)` or its like. */
  readonly isTarget: boolean;
}

/** SUSHI knows of a model's `^type` only once it has built that model. Until then the URL is the type. */
function writtenType({ declaration }: Checker, model: Definition): string | undefined {
  if (!isLocal(model)) return model.type;
  const isTarget = declaration
    .metadata('Characteristics')
    ?.codes?.some(({ code }) => code.text === 'can-be-target');
  const isBuilt =
    model.declaration === declaration
      ? isTarget
      : declaration.kind === 'Resource' ||
        (declaration.kind === 'Logical' && inReadingOrder(model.declaration, declaration) < 0);
  return (isBuilt && model.exportedType) || model.type;
}

/** SUSHI tells the type Extension from an extension by its base, Element. From R5 on, that is DataType. */
function isTakenForProfile({ url, baseDefinition }: Definition): boolean {
  return url === `${CORE_STRUCTURES}Extension` && baseDefinition !== `${CORE_STRUCTURES}Element`;
}

function urlOf({ definition, text, isTarget }: Narrowing): string {
  const [, version] = splitVersion(text);
  // Only a target keeps its version.
  return `${definition.url}${isTarget && version !== undefined ? `|${version}` : ''}`;
}

function narrowedType(checker: Checker, code: string, group: readonly Narrowing[]): ElementType {
  const [{ from, definition }] = group;
  const targets = group.filter(({ isTarget }) => isTarget).map(urlOf);
  const types = group.filter(({ isTarget }) => !isTarget);
  const isPlain = ({ definition: one }: Narrowing): boolean =>
    one.kind === 'logical' || (group.length === 1 && (!isConstraint(one) || one.id === 'Extension'));
  // Beside a profile of it, a plain type is named as a profile too, so that all of the type stays allowed.
  const profiles = types.filter((one) => !isPlain(one)).map(urlOf);
  const type = {
    code,
    profiles: profiles.length > 0 ? profiles : from.profiles,
    targets: targets.length > 0 ? targets : from.targets,
  };
  if (isTakenForProfile(definition) && type.profiles.length === 0)
    return { ...type, written: { code, profiles: [definition.url ?? ''] } };
  const written = types.length > 0 && definition.kind === 'logical' && writtenType(checker, definition);
  if (!written || written === definition.url) return type;
  const isFound = written === definition.id || profiles.length > 0;
  return { ...type, written: { code: written, profiles: isFound ? type.profiles : [definition.url ?? ''] } };
}

/** In the order of the types that the element had. An abstract one, such as Resource, gives way to several. */
export function narrowedTypes(
  checker: Checker,
  before: readonly ElementType[],
  narrowings: readonly Narrowing[],
): ElementType[] {
  return before.flatMap((from) => {
    const groups = new Map<string, Narrowing[]>();
    for (const one of narrowings) {
      if (one.from !== from) continue;
      const code = one.isTarget ? from.code : (checker.model.definitions.typeOf(one.definition) ?? from.code);
      const group = groups.get(code) ?? [];
      if (!group.some(({ text }) => text === one.text)) groups.set(code, [...group, one]);
    }
    return [...groups].map(([code, group]) => narrowedType(checker, code, group));
  });
}
