// An extension's contexts, from the keyword, from caret rules, or from its parent.
import { CORE_STRUCTURES, isUri } from '../../fhir/canonicals';
import { contextFor } from '../../fhir/extension-contexts';
import type { ExtensionContext } from '../../fhir/library';
import { parsePath } from '../../syntax/path';
import type { ContextTarget, Path, Span, StringValue, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isConstraint, isLocal, nameOf, type Definition } from '../core/definitions';
import { stepsOf } from '../../source/expansion/expanded-rule';
import { contextElement } from '../../fhirpath/context-elements';
import { checkFhirPath } from '../fhirpath/check';
import { peek, resolve } from '../core/names';
import { walk } from '../paths/walk';
import { textAt, type Site } from '../../source/places';
import type { ResolvedContext } from '../core/record';
import { didYouMean, nearest, quote, replacement, replacements } from '../../source/suggestions';
import type { ValueNode } from '../values/value-node';
import { contextsOf } from '../paths/extension-use';

const EVERYWHERE: ExtensionContext = { type: 'element', expression: 'Element' };

/** An id or an alias may hold dots, so the shortest start of the entry that names something is its target. */
function splitEntry(
  checker: Checker,
  entry: ContextTarget,
): { target: Word; path?: Path; tripsSushi?: boolean } {
  const isKnown = (word: Word): boolean =>
    peek(checker.model, checker.home, word, 'context').definition !== undefined;
  if (entry.text.includes('#') || isUri(entry.text) || isKnown(entry.target)) return entry;
  for (const { end } of entry.path?.segments ?? []) {
    const target = { start: entry.start, end, text: entry.text.slice(0, end - entry.start) };
    if (isKnown(target))
      return {
        target,
        path: end < entry.end ? parsePath(entry.text.slice(target.text.length + 1), end + 1) : undefined,
        tripsSushi: true,
      };
  }
  return entry;
}

/**
 * SUSHI builds an extension as soon as a profile takes it in, and with it the profile that its context names.
 * If that derives from the first, it gets a parent whose later rules are not applied yet.
 */
function warnOfEarlyChild(checker: Checker, word: Word, target: Definition): void {
  const { model, definition: own } = checker;
  const takesItIn = (ancestor: Definition): boolean | undefined =>
    isLocal(ancestor) &&
    ancestor.declaration.kind === 'Profile' &&
    model
      .buildOf(ancestor.declaration)
      ?.mentions.some((one) => one.kind === 'name' && one.role === 'extension' && one.definition === own);
  const user = model.definitions.lineage(target).line.slice(1).find(takesItIn);
  if (!user) return;
  const message = `This is valid FSH, but ${nameOf(user)} contains this extension, so SUSHI builds ${nameOf(target)} before that parent is finished. Set this context with ^context rules.`;
  checker.report('sushi-limitation', checker.home, word, message);
}

function resolveEntry(checker: Checker, entry: ContextTarget): ExtensionContext | undefined {
  const { home, model } = checker;
  const { target, path, tripsSushi } = splitEntry(checker, entry);
  const { definition } = resolve(checker, home, target, 'context');
  const root = definition && model.trees.open(definition);
  if (!root) return undefined;
  warnOfEarlyChild(checker, target, definition);
  const { element } = walk(checker, root, path?.text ? stepsOf(path, home) : [], 'context');
  if (tripsSushi && definition.url) {
    const text = `${definition.url}${path ? `#${path.text}` : ''}`;
    const repairs = [{ title: 'Use the URL', edits: [{ start: entry.start, end: entry.end, text }] }];
    checker.report(
      'sushi-limitation',
      home,
      target,
      `This is valid FSH, but SUSHI ends the name at its first dot. Write the URL instead.`,
      { repairs },
    );
  }
  return element && contextFor(element);
}

/** An element context holds an element id: `Patient.contact`, or `url#Observation.component:slice`. */
function checkElementId(checker: Checker, site: Site, span: Span, expression: string): void {
  const { model } = checker;
  const cut = expression.lastIndexOf('#');
  const [typeName, ...parts] =
    cut < 0 && isUri(expression) ? [expression] : expression.slice(cut + 1).split('.');
  const definition = model.definitions.type(cut < 0 ? typeName : expression.slice(0, cut));
  const start = span.start + textAt(site, span).indexOf(expression);
  const spanOf = (part: string, offset: number): Span =>
    start < span.start ? span : { start: start + offset, end: start + offset + part.length };
  if (!definition) {
    if (model.library.missing.length > 0 || /^(Canonical|Metadata)Resource$/.test(typeName)) return;
    const target = cut < 0 ? typeName : expression.slice(0, cut);
    const near = nearest(
      target,
      model.definitions.all(['resource', 'type']).flatMap(({ type }) => type ?? []),
    );
    const message = `No resource, type or profile is named ${quote(target)}.${didYouMean(near)}`;
    return checker.report('unknown-context', site, spanOf(target, 0), message, {
      repairs: replacements(spanOf(target, 0), target, near),
    });
  }
  if (
    cut < 0 &&
    !isUri(expression) &&
    isConstraint(definition) &&
    !definition.url?.startsWith(CORE_STRUCTURES)
  ) {
    const meant = `${definition.url}#${model.definitions.typeOf(definition)}`;
    const message = `An element context must start with a type or a URL, not with a profile's name. Write ${quote(meant)}.`;
    const repairs = start < span.start ? [] : [replacement(spanOf(typeName, 0), meant)];
    return checker.report('unknown-context', site, spanOf(typeName, 0), message, { repairs });
  }
  const root = model.trees.open(definition);
  if (!root || parts.length === 0) return;
  // Each part is as long in FSH's form as in an id, but for the closing bracket, so the spans are set by hand.
  let offset = cut + 1 + typeName.length + 1;
  const steps = parts.map((part) => {
    const [name, slice] = part.split(':');
    const brackets = slice === undefined ? [] : [{ ...spanOf(slice, offset + name.length + 1), text: slice }];
    const segment = { ...spanOf(part, offset), name: { ...spanOf(name, offset), text: name }, brackets };
    offset += part.length + 1;
    return { segment, site };
  });
  checker.softensPaths = 'unknown-context';
  // An id may name a choice without its [x], which a path may not.
  checker.muted = contextElement({ type: 'element', expression }, model.trees) !== undefined;
  walk(checker, root, steps, 'context');
  checker.muted = false;
  checker.softensPaths = undefined;
}

/** With the rule that gives its type. */
type CaretContext = ResolvedContext & { readonly typeAt?: ValueNode['assignedAt'] };

function caretContexts(carets: ValueNode): CaretContext[] {
  return carets.children.flatMap((node) => {
    if (node.element.name !== 'context') return [];
    const [type, expression] = ['type', 'expression'].map((name) =>
      node.children.find(({ element }) => element.name === name),
    );
    const [typeCode, text] = [type?.assigned?.value, expression?.assigned?.value];
    if (typeof text !== 'string') return [];
    const isKnown = typeCode === 'element' || typeCode === 'extension';
    return [
      {
        type: isKnown ? typeCode : 'fhirpath',
        expression: text,
        typeAt: type?.assignedAt,
        ...(typeCode !== undefined && expression?.assignedAt),
      },
    ];
  });
}

function checkCaretContext(checker: Checker, { type, expression, site, span, typeAt }: CaretContext): void {
  if (!site || !span) return;
  const isElementId =
    !isUri(expression) && contextElement({ type: 'element', expression }, checker.model.trees);
  if (type === 'extension' && typeAt && isElementId) {
    const message = `${quote(expression)} is an element, not the URL of an extension, so the context's type must be #element.`;
    const repairs = [replacement(typeAt.span, '#element')];
    return checker.report('unknown-context', typeAt.site, typeAt.span, message, { repairs });
  }
  if (type === 'element') checkElementId(checker, site, span, expression);
  else if (type === 'fhirpath') checkFhirPath(checker, site, { ...span, value: expression }, 'context');
  else if (
    !checker.model.definitions.find(expression.split('#')[0], ['extension']) &&
    checker.model.library.missing.length === 0
  ) {
    checker.report(
      'unknown-context',
      site,
      span,
      `No extension has the URL ${quote(expression.split('#')[0])}.`,
    );
  }
}

function warnOfTightCommas(checker: Checker, entries: readonly Span[]): void {
  entries.slice(1).forEach(({ start }, index) => {
    if (start !== entries[index].end + 1) return;
    const repairs = [{ title: 'Add a space', edits: [{ start, end: start, text: ' ' }], certain: true }];
    const message =
      'This is valid FSH, but SUSHI reads these two entries as one. Put a space after the comma.';
    checker.report('sushi-limitation', checker.home, { start: start - 1, end: start }, message, { repairs });
  });
}

function quotedContext(checker: Checker, entry: StringValue): ExtensionContext {
  checkFhirPath(checker, checker.home, entry, 'context');
  return { type: 'fhirpath', expression: entry.value };
}

/** Empty where they are not known. An entry that does not resolve counts as FHIRPath, of which nothing is assumed. */
export function resolveContexts(
  checker: Checker,
  parent: Definition | undefined,
  carets: ValueNode | undefined,
): readonly ResolvedContext[] {
  const statement = checker.declaration.metadata('Context');
  const fromCarets = (carets ? caretContexts(carets) : []).map(({ typeAt, ...context }) => {
    const problemCount = checker.problems.length;
    checkCaretContext(checker, { ...context, typeAt });
    return checker.problems.length > problemCount ? { ...context, isFaulty: true } : context;
  });
  if (statement?.contexts) {
    checker.muted = statement.broken;
    warnOfTightCommas(checker, statement.contexts);
    const contexts = statement.contexts.map((entry) => {
      const context = entry.kind === 'string' ? quotedContext(checker, entry) : resolveEntry(checker, entry);
      return {
        ...(context ?? { type: 'fhirpath', expression: textAt(checker.home, entry) }),
        site: checker.home,
        span: entry,
      } as ResolvedContext;
    });
    checker.muted = false;
    return contexts;
  }
  if (!parent) return fromCarets;
  const isBase = !isLocal(parent) && parent.id === 'Extension';
  const inherited = isBase
    ? []
    : contextsOf(checker.model, parent).map(({ type, expression, isFaulty }) => ({
        type,
        expression,
        ...(isFaulty && { isFaulty }),
      }));
  // Caret rules write over the inherited list, entry by entry.
  if (fromCarets.length > 0) return [...fromCarets, ...inherited.slice(fromCarets.length)];
  return isBase || (!isLocal(parent) && inherited.length === 0) ? [EVERYWHERE] : inherited;
}
