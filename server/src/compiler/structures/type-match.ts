// Whether a type or profile narrows one of an element's types.
import { lastPart, withoutVersion } from '../../fhir/canonicals';
import type { ElementType } from '../../fhir/facts';
import type { TypeChoice } from '../../syntax/tree';
import { isLocal, nameOf, STRUCTURE_KINDS, type Definition, type Lineage } from '../core/definitions';
import type { Queries } from '../core/queries';
import { unloadedParentOf } from '../core/undeclared-packages';
import { nameIn } from '../../source/rule-names';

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

/** What a profile also conforms to. Undefined means a profile that cannot be told. */
function imposedBy(model: Queries, definition: Definition): (string | undefined)[] {
  if (definition.kind !== 'profile') return [];
  if (!isLocal(definition)) {
    return (
      definition
        .read()
        ?.extension?.flatMap(({ url, valueCanonical }) =>
          url === IMPOSE_PROFILE ? [String(valueCanonical)] : [],
        ) ?? []
    );
  }
  const namesIt = (text = ''): boolean =>
    model.definitions.find(model.withoutAlias(text), ['extension'])?.url === IMPOSE_PROFILE;
  return model.expansionsOf(definition.declaration).flatMap(({ rules }) =>
    rules.flatMap(({ rule }) => {
      if (rule.kind !== 'caret' || !rule.caretPath.text.startsWith('extension')) return [];
      const named = nameIn(rule.value);
      return rule.caretPath.segments[0].brackets.some(({ text }) => namesIt(text))
        ? [named]
        : namesIt(named)
          ? [undefined]
          : [];
    }),
  );
}

/** Whether these are all the ancestors that SUSHI finds. */
function isFinal(model: Queries, lineage: Lineage): boolean {
  return lineage.end === 'root' || unloadedParentOf(model, lineage) !== undefined;
}

/** The definition's ancestors, then those of the profiles that they impose. */
function withImposed(
  model: Queries,
  line: readonly Definition[],
): { line: Set<Definition>; isWhole: boolean } {
  const all = new Set(line);
  let isWhole = true;
  for (const ancestor of all) {
    for (const name of imposedBy(model, ancestor)) {
      const imposed =
        name === undefined ? undefined : model.definitions.find(model.withoutAlias(name), STRUCTURE_KINDS);
      const lineage = imposed && model.definitions.lineage(imposed);
      isWhole &&= lineage !== undefined && isFinal(model, lineage);
      for (const one of lineage?.line ?? []) all.add(one);
    }
  }
  return { line: all, isWhole };
}

export function matchType(
  model: Queries,
  types: readonly ElementType[],
  definition: Definition,
  wrapper: TypeChoice['wrapper'],
): Match {
  const lineage = model.definitions.lineage(definition);
  const { line } = lineage;
  const ownType = model.definitions.typeOf(definition);
  const match = matchLine(line, ownType, types, wrapper);
  if (match) return match;
  const wider = withImposed(model, line);
  return (
    matchLine(wider.line, ownType, types, wrapper) ?? {
      kind: isFinal(model, lineage) && wider.isWhole ? 'none' : 'unknown',
    }
  );
}

function matchLine(
  line: Iterable<Definition>,
  ownType: string | undefined,
  types: readonly ElementType[],
  wrapper: TypeChoice['wrapper'],
): Match | undefined {
  // SUSHI lets Reference(…) mean CodeableReference(…).
  const codes =
    wrapper && (wrapper === 'Reference' ? ['Reference', 'CodeableReference'] : [WRAPPED_CODES[wrapper]]);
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
  return undefined;
}

/** The types as an "only" rule would write them. */
export function describeTypes(model: Queries, types: readonly ElementType[]): string[] {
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
