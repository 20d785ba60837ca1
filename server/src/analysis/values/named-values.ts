// Values that name something else: instances, references and canonicals.
import { currentValue, isObject } from '../../fhir/assigned-values';
import { isUri, splitVersion, withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { STRING_FORMATS } from '../../fhir/primitives';
import type { CanonicalValue, ReferenceValue, Word } from '../../syntax/tree';
import { isLocal, nameOf, type Definition } from '../definitions';
import type { Model } from '../model';
import {
  canonicalUrl,
  checkAmbiguity,
  lookUp,
  mayBeInMissingPackage,
  nearestNames,
  reportUnknown,
  ROLES,
  type Resolved,
} from '../names';
import { textAt } from '../places';
import { didYouMean, listed, quote, replacement, replacements, withArticle } from '../suggestions';
import { holds } from './inline-circles';
import { convertText, literalRepairs } from './primitive-values';
import { converted, reportMismatch, type Converted, type Target } from './target';
import { label } from '../paths/label';

function typeLabel(model: Model, type: string): string {
  return type.includes(':')
    ? nameOf(model.definitions.type(type) ?? { kind: 'logical', resourceType: '', url: type })
    : type;
}

/** The types of the element's targets, if they are known and the type is none of them. */
function targetsRulingOut(model: Model, element: Element, type: string | undefined): string[] | undefined {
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
    `${word.text} is ${actual}, but ${element && label(element)} can only point at ${listed(allowed)}.`,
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
      'This is valid FSH, but SUSHI takes it for a code, because of the #. Put a space after the (.',
      { repairs },
    );
  }
  if (others.length === 0) return first;
  checker.report(
    'invalid-value',
    site,
    value,
    'A value points at one target. A list with "or" belongs in an "only" rule.',
  );
  return undefined;
}

function warnOfUnresolved({ checker, site, contained }: Target, { word, text }: Resolved): void {
  if (/[/:]|^#/.test(text) || contained?.has(text) || mayBeInMissingPackage(checker.model, text)) return;
  const near = nearestNames(checker.model, text, 'reference');
  const message = `No instance is named ${quote(text)}, so this reference leads nowhere.${didYouMean(near) || ' For a resource outside the guide, write Type/id.'}`;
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
  const reference = !isKnown
    ? undefined
    : definition && !text.includes('/')
      ? `${targetType}/${definition.id}`
      : text;
  const json = { reference, display: value.display?.value || undefined };
  if (type === 'Reference') return converted(target, json, !isKnown);
  const current = currentValue(element);
  return converted(
    target,
    { reference: json, concept: isObject(current) ? current.concept : undefined },
    !isKnown,
  );
}

/** An instance of the project by the URL that SUSHI gives it. */
function instanceAt(model: Model, url: string): Definition | undefined {
  if (!url.startsWith(model.settings.canonical)) return undefined;
  return model.definitions.local
    .get(url.slice(url.lastIndexOf('/') + 1))
    .find((one) => canonicalUrl(model, one) === url);
}

export function convertCanonical(target: Target, value: CanonicalValue): Converted | undefined {
  const { checker, element, contained } = target;
  const { model } = checker;
  const resolved = onlyTarget(target, value, 'canonical', element);
  if (!resolved) return undefined;
  const [bare, version] = splitVersion(resolved.text);
  if (contained?.has(bare))
    return convertText(target, value, `#${bare}`, 'a canonical') && converted(target, {}, true);
  const first = resolved.definition ?? instanceAt(model, bare);
  if (!first) {
    reportUnknown(checker, resolved, isUri(bare) ? [replacement(value, `"${resolved.text}"`)] : []);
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

/** Whether an instance of this type can stand in the element. Unknown types can. */
function fits(model: Model, { facts }: Element, type: string): boolean {
  const definition = model.definitions.type(type);
  if (!definition || facts.types.length === 0 || model.definitions.lineage(definition).end !== 'root')
    return true;
  const ancestry = model.definitions.ancestryOf(type);
  return facts.types.some(({ code }) => ancestry.includes(code));
}

export function isAssignableInstance({ checker, element }: Target, word: Word): boolean {
  const { model } = checker;
  const type = model.definitions.local.get(word.text).map((one) => model.definitions.resourceTypeOf(one))[0];
  return type !== undefined && element !== undefined && fits(model, element, type);
}

function warnOfExample({ checker, site }: Target, word: Word, instance: Definition): void {
  const { declaration, definition } = checker;
  if (
    !isLocal(instance) ||
    instance.usage !== 'example' ||
    (declaration.kind === 'Instance' && definition?.usage !== 'definition')
  )
    return;
  if (
    checker.model.definitions
      .ancestryOf(checker.model.definitions.resourceTypeOf(instance) ?? '')
      .includes('Resource')
  ) {
    checker.report(
      'doubtful-usage',
      site,
      word,
      `${word.text} is an example, yet this puts it inside a definition. Give it "Usage: #inline".`,
    );
  }
}

/** A bare name: an alias, or an instance to put in whole. */
export function convertName(target: Target, word: Word): Converted | undefined {
  const { checker, site, element } = target;
  const { model } = checker;
  const resolved = lookUp(checker, site, word, 'instance', { element });
  const { definition, alias } = resolved;
  if (resolved.isUnknownAlias) return undefined;
  if (alias && word.text === alias.name) return convertText(target, word, resolved.text, 'an alias');
  const isText = target.namesAreText && STRING_FORMATS.has(target.type ?? '');
  if (word.text.startsWith('""')) {
    const message = `This string has two pairs of quotes${isText ? ', which SUSHI keeps as a part of its text' : ''}. Use one.`;
    checker.report(isText ? 'stray-quotes' : 'invalid-value', site, word, message, {
      repairs: [replacement(word, word.text.slice(1, -1), true)],
    });
    if (!isText) return undefined;
  }
  if (isText) return convertText(target, word, word.text);
  const type = definition && model.definitions.resourceTypeOf(definition);
  if (definition && element && type !== undefined && !fits(model, element, type)) {
    const asCanonical = /^(canonical|uri|url)$/.test(target.type ?? '')
      ? [replacement(word, `Canonical(${word.text})`)]
      : [];
    const repairs = [...(isLocal(definition) ? asCanonical : []), ...literalRepairs(target, word, word.text)];
    const given = isLocal(definition)
      ? `${withArticle(typeLabel(model, type), 'a')} instance`
      : 'a bare name';
    return reportMismatch(
      { ...target, type: target.type ?? listed(element.facts.types.map(({ code }) => code)) },
      word,
      given,
      repairs,
    );
  }
  if (!definition) {
    const repairs = literalRepairs(target, word, word.text);
    const isLiteral =
      /^[a-z]|^Cod/.test(target.type ?? '') &&
      nearestNames(model, word.text, 'instance').every((name) => !model.alias(name));
    if (isLiteral) return reportMismatch(target, word, `the bare name ${word.text}`, repairs);
    reportUnknown(checker, resolved, repairs);
    return undefined;
  }
  if (
    checker.declaration.kind === 'Instance' &&
    resolved.declaration?.kind === 'Instance' &&
    holds(model, resolved.declaration, checker.declaration)
  ) {
    const fault =
      resolved.declaration === checker.declaration
        ? 'An instance cannot hold itself'
        : `${word.text} holds ${checker.declaration.name}, so it cannot also be inside it`;
    checker.report('invalid-value', site, word, `${fault}. To point at it, write Reference(${word.text}).`);
    return undefined;
  }
  warnOfExample(target, word, definition);
  if (!element || type === undefined) return undefined;
  if (target.namesAreText) {
    const message = `This is valid FSH, but SUSHI cannot assign an instance in a rule about an element's definition. Set its elements one by one.`;
    checker.report('sushi-limitation', site, word, message);
  }
  // What a whole resource holds is its own check's matter, and reading it would tie the two items together.
  const isDataType = isLocal(definition) && !model.definitions.ancestryOf(type).includes('Resource');
  const record = isDataType ? model.buildOf(definition.declaration) : undefined;
  const json = /^[A-Z]/.test(type) ? record?.json?.() : undefined;
  // A profile, or an extension, implies values that no rule states.
  const isWhole =
    record?.root?.tree.owner.kind === 'type' &&
    record.problems.length === 0 &&
    !/xtension"|\{\}/.test(JSON.stringify(json ?? {}));
  return converted({ type }, json ?? {}, !isWhole);
}
