// Values that point at something else: references and canonicals.
import { currentValue, isObject } from '../../fhir/assigned-values';
import { isUri, splitVersion, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { JsonObject } from '../../fhir/resources';
import { printString } from '../../syntax/print-values';
import type { CanonicalValue, ReferenceValue } from '../../syntax/tree';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import type { Queries } from '../core/queries';
import {
  canonicalUrl,
  checkAmbiguity,
  lookUp,
  mayBeInMissingPackage,
  nearestNames,
  reportUnknown,
  ROLES,
  type Resolved,
} from '../core/names';
import { label } from '../paths/label';
import { textAt } from '../../source/places';
import { didYouMean, listed, quote, replacement, replacements, withArticle } from '../../source/suggestions';
import { convertText } from './primitive-values';
import { converted, present, reportMismatch, type Converted, type Target } from './target';

export function typeLabel(model: Queries, type: string): string {
  return type.includes(':')
    ? nameOf(model.definitions.type(type) ?? { kind: 'logical', resourceType: '', url: type })
    : type;
}

/** The types of the element's targets, if they are known and the type is none of them. */
function targetsRulingOut(model: Queries, element: Element, type: string | undefined): string[] | undefined {
  const { definitions } = model;
  const allowed = element.facts.types[0]?.targets.map((url) => {
    const definition = definitions.type(url);
    return definition && definitions.typeOf(definition);
  });
  const ancestry = type === undefined ? [] : definitions.ancestryOf(type);
  if (
    !allowed?.length ||
    ancestry.length === 0 ||
    allowed.some((one) => one === undefined || ancestry.includes(one))
  )
    return undefined;
  return [...new Set(allowed.map((one) => typeLabel(model, one ?? '')))];
}

function reportTarget(
  { checker, site, element }: Target,
  { word }: Resolved,
  type: string,
  allowed: readonly string[],
): undefined {
  const actual = withArticle(typeLabel(checker.model, type), 'a');
  checker.report(
    'invalid-value',
    site,
    word,
    `${word.text} is ${actual}, but ${element && label(element)} can only refer to ${listed(allowed)}.`,
  );
  return undefined;
}

function onlyTarget(
  { checker, site }: Target,
  value: ReferenceValue | CanonicalValue,
  role: 'reference' | 'canonical',
  element?: Element,
): Resolved | undefined {
  const [first, ...others] = value.targets.map((word) => lookUp(checker, site, word, role, { element }));
  if (
    first?.word.text.includes('#') &&
    !/\s/.test(textAt(site, { start: value.start, end: first.word.end + 1 }))
  ) {
    const { start } = first.word;
    const repairs = [
      { title: 'Add a space after the (', edits: [{ start, end: start, text: ' ' }], certain: true },
    ];
    checker.report(
      'sushi-limitation',
      site,
      first.word,
      'This is valid FSH, but SUSHI reads it as a code, because of the #. Put a space after the (.',
      { repairs },
    );
  }
  if (others.length === 0) return first;
  checker.report(
    'invalid-value',
    site,
    value,
    'An assigned value has only one target. A list with "or" belongs in an "only" rule.',
  );
  return undefined;
}

function warnOfUnresolved({ checker, site, inline }: Target, { word, text }: Resolved): void {
  if (/^(uuid|oid):/.test(text)) {
    const message = `The reference ${quote(text)} cannot be resolved. Write "urn:" before it.`;
    const repairs = word.text === text ? [replacement(word, `urn:${text}`)] : [];
    return checker.report('unresolved-reference', site, word, message, { repairs });
  }
  if (/\/|^urn:|^#/.test(text) || inline?.contained.has(text) || mayBeInMissingPackage(checker.model, text))
    return;
  const near = nearestNames(checker.model, text, 'reference');
  const message = `No instance is named ${quote(text)}, so this reference cannot be resolved.${didYouMean(near) || ' For a resource outside the guide, write Type/id.'}`;
  checker.report('unresolved-reference', site, word, message, { repairs: replacements(word, text, near) });
}

export function convertReference(target: Target, value: ReferenceValue): Converted | undefined {
  const { checker, element, type } = target;
  const resolved = onlyTarget(target, value, 'reference', element);
  if (!resolved || resolved.isUnknownAlias) return undefined;
  const { definition } = resolved;
  if (!definition) warnOfUnresolved(target, resolved);
  if (resolved.text.includes('|') && !resolved.text.includes('?')) {
    const repairs = [replacement(resolved.word, withoutVersion(resolved.word.text))];
    checker.report(
      'version-mismatch',
      target.site,
      resolved.word,
      'A reference has no |version, so SUSHI drops it.',
      { repairs },
    );
  }
  if (type !== 'Reference' && type !== 'CodeableReference')
    return reportMismatch(target, value, 'a reference');
  if (!element) return undefined;
  const holder = element.parent?.onlyType?.code === 'CodeableReference' ? element.parent : element;
  const targetType = definition && checker.model.definitions.resourceTypeOf(definition);
  // A missing dependency may hold an example of this name, which would win over the core definition.
  const isCertain =
    definition && (isLocal(definition) || !mayBeInMissingPackage(checker.model, resolved.text));
  const allowed = isCertain && targetsRulingOut(checker.model, holder, targetType);
  if (allowed && targetType) return reportTarget(target, resolved, targetType, allowed);
  const text = withoutVersion(resolved.text);
  const isKnown =
    text.includes('/') ||
    (definition ? targetType !== undefined : checker.model.library.missing.length === 0);
  const known = definition && targetType !== undefined && !text.includes('/');
  const reference = known ? `${targetType}/${definition.id}` : text;
  const current = currentValue(element);
  const jsonWith = (url: string | undefined): JsonObject => {
    const json = present({ reference: url, display: value.display?.value || undefined });
    return type === 'Reference'
      ? json
      : present({ reference: json, concept: isObject(current) ? current.concept : undefined });
  };
  const result = isKnown
    ? converted(target, jsonWith(reference))
    : { ...converted(target, jsonWith(undefined), true), exact: () => jsonWith(reference) };
  return type === 'Reference' ? result : { ...result, part: 'reference' };
}

/** An instance of the project by the URL that SUSHI gives it. */
function instanceAt(model: Queries, url: string): Definition | undefined {
  if (!url.startsWith(model.settings.canonical)) return undefined;
  return model.definitions.local
    .get(url.slice(url.lastIndexOf('/') + 1))
    .find((one) => canonicalUrl(model, one) === url);
}

export function convertCanonical(target: Target, value: CanonicalValue): Converted | undefined {
  const { checker, element, inline } = target;
  const { model } = checker;
  const resolved = onlyTarget(target, value, 'canonical', element);
  if (!resolved) return undefined;
  const [bare, version] = splitVersion(resolved.text);
  const first = resolved.definition ?? instanceAt(model, bare);
  const id = inline?.containedId(bare) ?? (!first && inline?.contained.has(bare) ? bare : undefined);
  if (id !== undefined) return convertText(target, value, `#${id}`, 'a canonical');
  if (!first) {
    reportUnknown(checker, resolved, isUri(bare) ? [replacement(value, printString(resolved.text))] : []);
    return undefined;
  }
  const ruledOut = (one: Definition): string[] | undefined =>
    element && targetsRulingOut(model, element, model.definitions.resourceTypeOf(one));
  const allowed = ruledOut(first);
  const definition = allowed
    ? model.definitions.findAll(bare, ROLES.canonical.kinds).find((one) => !ruledOut(one))
    : first;
  if (!definition) {
    if (!isLocal(first) && mayBeInMissingPackage(model, bare)) return undefined;
    return reportTarget(target, resolved, model.definitions.resourceTypeOf(first) ?? '', allowed ?? []);
  }
  checkAmbiguity(checker, resolved, definition, (one) => !ruledOut(one));
  if (definition !== first)
    checker.mentions[checker.mentions.lastIndexOf(resolved)] = {
      ...resolved,
      definition,
      declaration: isLocal(definition) ? definition.declaration : undefined,
    };
  if (
    version !== undefined &&
    isLocal(definition) &&
    definition.version !== undefined &&
    definition.version !== version
  ) {
    checker.report(
      'version-mismatch',
      target.site,
      resolved.word,
      `${definition.name} has the version ${definition.version}, not ${version}.`,
    );
  }
  return convertText(
    target,
    value,
    canonicalUrl(model, definition) + (version === undefined ? '' : `|${version}`),
    'a canonical',
  );
}
