// A bare name as a value: an alias, or an instance to put in whole.
import { isUri } from '../../fhir/canonicals';
import { reportMisquoted } from './misquoted';
import type { Element } from '../../fhir/element';
import { STRING_FORMATS } from '../../fhir/primitives';
import type { Json } from '../../fhir/resources';
import { SEVERITY_OF } from '../../source/codes';
import type { Word } from '../../syntax/tree';
import { isLocal, type Definition } from '../core/definitions';
import type { Queries } from '../core/queries';
import { lookUp, reportUnknown, type Resolved } from '../core/names';
import { listed, nearest, replacement, withArticle } from '../../source/suggestions';
import { DEEPEST_NESTING, MOST_HELD, nestingOf } from './inline-circles';
import { convertText, literalRepairs } from './primitive-values';
import { typeLabel } from './references';
import { converted, present, reportMismatch, type Converted, type Target } from './target';

/** Whether an instance of this type is allowed in the element. Unknown types can. */
function fits(model: Queries, { facts }: Element, type: string): boolean {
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
      `${word.text} is an example, but this rule puts it inside a definition. Give it "Usage: #inline".`,
    );
  }
}

/** For a primitive or a code, the author more likely left out the quotes or the #. */
function reportUnresolved(target: Target, resolved: Resolved): undefined {
  const { checker } = target;
  const { word } = resolved;
  const repairs = literalRepairs(target, word, word.text);
  const isNearAlias = (): boolean => nearest(word.text, checker.model.namesOf('Alias')).length > 0;
  if (/^[a-z]|^Cod/.test(target.type ?? '') && !isNearAlias())
    reportMismatch(
      target,
      word,
      isUri(word.text) ? 'a URL without quotes' : `the bare name ${word.text}`,
      repairs,
    );
  else reportUnknown(checker, resolved, repairs);
  return undefined;
}

function reportWrongType(target: Target, word: Word, instance: Definition, type: string): undefined {
  const takesUrl = /^(canonical|uri|url)$/.test(target.type ?? '') && isLocal(instance);
  const repairs = [
    ...(takesUrl ? [replacement(word, `Canonical(${word.text})`)] : []),
    ...literalRepairs(target, word, word.text),
  ];
  const given = isLocal(instance)
    ? `${withArticle(typeLabel(target.checker.model, type), 'a')} instance`
    : 'a bare name';
  const allowed = target.type ?? listed(target.element?.facts.types.map(({ code }) => code) ?? []);
  return reportMismatch({ ...target, type: allowed }, word, given, repairs);
}

function nestsTooFar({ checker, site }: Target, { word, declaration: inner }: Resolved): boolean {
  const outer = checker.declaration;
  if (inner?.kind !== 'Instance') return false;
  const { holdsOuter, levels, count } = nestingOf(checker.model, inner, outer);
  if (holdsOuter) {
    const fault =
      inner === outer
        ? 'An instance cannot contain itself'
        : `${word.text} contains ${outer.name}, so it cannot also be inside it`;
    checker.report('invalid-value', site, word, `${fault}. To refer to it, write Reference(${word.text}).`);
    return true;
  }
  if (levels <= DEEPEST_NESTING && count <= MOST_HELD) return false;
  // Further up a chain or above a circle, the fault is shown already.
  const fault =
    levels > DEEPEST_NESTING
      ? `Instances are nested more than ${DEEPEST_NESTING} deep here.`
      : `${word.text} contains more than ${MOST_HELD.toLocaleString('en')} instances.`;
  if (levels <= DEEPEST_NESTING + 1) checker.report('limit-exceeded', site, word, fault);
  return true;
}

function valueOfInstance(model: Queries, element: Element, instance: Definition, type: string): Converted {
  const item = isLocal(instance) ? instance.declaration : undefined;
  const exact = (): Json | undefined => {
    const json = isLocal(instance) ? model.resourceOf(instance.declaration)?.json : instance.readWhole();
    if (!json || item?.kind === 'Instance') return json;
    // A definition that is put inside another starts as an instance does.
    return Object.assign(present({ resourceType: json.resourceType, id: json.id, meta: json.meta }), json);
  };
  // Reading a whole resource ties the two items together, so that waits unless a profile has a say in it.
  const isResource = model.definitions.ancestryOf(type).includes('Resource');
  const isConstrained = element.isUnfolded && !/^(Domain)?Resource$/.test(element.onlyType?.code ?? '');
  const deferred = { ...converted({ type }, {}, true), exact, isInstance: true, item };
  if (isResource && !isConstrained) return deferred;
  const json = exact();
  const isSound = !item || !model.buildOf(item)?.problems.some(({ code }) => SEVERITY_OF[code] === 'error');
  return { ...converted({ type }, json ?? {}, !json || !isSound), isInstance: true, item };
}

export function convertName(target: Target, word: Word): Converted | undefined {
  const { checker, site, element } = target;
  const { model } = checker;
  const resolved = lookUp(checker, site, word, 'instance', { element });
  const { definition, alias } = resolved;
  if (resolved.isUnknownAlias) return undefined;
  if (alias && word.text === alias.name) return convertText(target, word, resolved.text, 'an alias');
  const isText = target.namesAreText === true && STRING_FORMATS.has(target.type ?? '');
  const isMisquoted = /^["“”„‘’]/.test(word.text);
  if (isMisquoted) reportMisquoted(target, word, isText);
  if (isText) return convertText(target, word, word.text);
  if (!definition) return isMisquoted ? undefined : reportUnresolved(target, resolved);
  const type = model.definitions.resourceTypeOf(definition);
  if (element && type !== undefined && !fits(model, element, type))
    return reportWrongType(target, word, definition, type);
  if (nestsTooFar(target, resolved)) return undefined;
  warnOfExample(target, word, definition);
  if (!element || type === undefined) return undefined;
  if (target.namesAreText) {
    const message = `This is valid FSH, but SUSHI cannot assign an instance in a rule about an element's definition. Set its elements one by one.`;
    checker.report('sushi-limitation', site, word, message);
  }
  return valueOfInstance(model, element, definition, type);
}
