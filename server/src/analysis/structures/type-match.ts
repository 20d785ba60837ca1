// Whether a type or profile narrows one of an element's types.
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { ElementType } from '../../fhir/facts';
import type { TypeChoice } from '../../syntax/tree';
import { isLocal, nameOf, type Definition } from '../definitions';
import type { Model } from '../model';

const IMPOSE_PROFILE = 'http://hl7.org/fhir/StructureDefinition/structuredefinition-imposeProfile';

export const WRAPPED_CODES = {
  Reference: 'Reference',
  Canonical: 'canonical',
  CodeableReference: 'CodeableReference',
} as const;

export type Match =
  | { readonly kind: 'narrows'; readonly type: ElementType }
  /** It is a subtype of a type that is not abstract, such as code for string. */
  | { readonly kind: 'specializes'; readonly type: ElementType }
  | { readonly kind: 'unknown' | 'none' };

function hasUrl(urls: readonly string[], { url }: Definition): boolean {
  return urls.some((one) => withoutVersion(one) === url);
}

/** A profile that imposes another conforms to that one too. */
function imposesProfile(model: Model, definition: Definition): boolean {
  if (!isLocal(definition))
    return (
      definition.kind === 'profile' &&
      (definition.read()?.extension?.some(({ url }) => url === IMPOSE_PROFILE) ?? false)
    );
  const namesIt = (text: string): boolean =>
    model.definitions.find(model.withoutAlias(text), ['extension'])?.url === IMPOSE_PROFILE;
  return model.expansionsOf(definition.declaration).some(({ rules }) =>
    rules.some(({ rule }) => {
      if (rule.kind !== 'caret' || !rule.caretPath.text.startsWith('extension')) return false;
      const value =
        rule.value?.kind === 'string' ? rule.value.value : rule.value?.kind === 'name' ? rule.value.text : '';
      return namesIt(value) || rule.caretPath.segments[0].brackets.some(({ text }) => namesIt(text));
    }),
  );
}

export function matchType(
  model: Model,
  types: readonly ElementType[],
  definition: Definition,
  wrapper: TypeChoice['wrapper'],
): Match {
  const { definitions } = model;
  const { line, end } = definitions.lineage(definition);
  // SUSHI lets Reference(…) stand for CodeableReference(…).
  const codes =
    wrapper && (wrapper === 'Reference' ? ['Reference', 'CodeableReference'] : [WRAPPED_CODES[wrapper]]);
  const ownType = definitions.typeOf(definition);
  for (const ancestor of line) {
    if (codes) {
      const candidates = codes.flatMap((code) => types.filter((type) => type.code === code));
      const type = candidates.find(({ targets }) => targets.length === 0 || hasUrl(targets, ancestor));
      if (type) return { kind: 'narrows', type };
      continue;
    }
    const isBaseType =
      ancestor.kind !== 'profile' && (ancestor.kind !== 'extension' || ancestor.id === 'Extension');
    const type = types.find(({ code, profiles }) =>
      profiles.length > 0
        ? hasUrl(profiles, ancestor)
        : isBaseType && (code === ancestor.type || code === ancestor.url),
    );
    if (!type) continue;
    const specializes =
      type.profiles.length === 0 &&
      !ancestor.abstract &&
      ancestor.type !== ownType &&
      ancestor.kind !== 'logical';
    return { kind: specializes ? 'specializes' : 'narrows', type };
  }
  return {
    kind: end !== 'root' || line.some((ancestor) => imposesProfile(model, ancestor)) ? 'unknown' : 'none',
  };
}

/** The types as an "only" rule would write them. */
export function describeTypes(model: Model, types: readonly ElementType[]): string[] {
  const label = (url: string): string => {
    const definition = url.includes(':') ? model.definitions.type(url) : undefined;
    return definition
      ? definition.kind === 'resource'
        ? (definition.type ?? '')
        : nameOf(definition)
      : lastPart(url);
  };
  return types.flatMap(({ code, profiles, targets }) => {
    if (targets.length > 0)
      return [`${code === 'canonical' ? 'Canonical' : code}(${targets.map(label).join(' or ')})`];
    return profiles.length > 0 ? profiles.map(label) : [label(code)];
  });
}
