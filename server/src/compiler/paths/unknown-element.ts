// Says why a path's segment is no element, and what would be one.
import { distance } from 'fastest-levenshtein';
import {
  crossVersionPackage,
  crossVersionUrl,
  hasCrossVersionPackage,
  lastPart,
  RELEASES,
} from '../../fhir/canonicals';
import { foreignElements, undeclaredCopy } from '../../fhir/cross-version';
import type { Element } from '../../fhir/element';
import { formatMax } from '../../fhir/facts';
import type { Release } from '../../fhir/library';
import { chainOf } from '../../fhir/relatives';
import type { Span, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import type { DiagnosticCode } from '../../source/codes';
import type { Step } from '../../source/expansion/expanded-rule';
import { takesEffect } from './soft-indexes';
import { lineEndOf, textAt, type Site } from '../../source/places';
import type { PathMode } from '../core/record';
import type { Repair } from '../../source/reporter';
import { coreRoot } from '../core/structure-trees';
import { didYouMean, listed, nearest, quote, replacements } from '../../source/suggestions';
import { label } from './label';

/** Whether the rule being checked is a path that no rule builds on. SUSHI never looks at one. */
export function isOnIdlePath(checker: Checker): boolean {
  const { rule } = checker;
  return rule !== undefined && !rule.isContext && !takesEffect(checker, rule);
}

/** A fault in an idle path is only a warning. */
export function reportPathFault(
  checker: Checker,
  code: DiagnosticCode,
  site: Site,
  span: Span,
  message: string,
  repairs?: Repair[],
): void {
  const isIdle = isOnIdlePath(checker);
  // A rule set cannot be empty, so authors fill one with a path that means nothing.
  if (isIdle && site.insert && checker.rule?.rule.kind === 'path') return;
  checker.report(checker.softensPaths ?? (isIdle ? 'unused-path' : code), site, span, message, { repairs });
}

/** SUSHI keeps the children that an element had before an "only" rule, and so misses what the new profile adds. */
export function warnIfAddedTooLate(checker: Checker, scope: Element, site: Site, word: Word): boolean {
  const stale = chainOf(scope).find((link) => {
    const [profile] = link.onlyType?.profiles ?? [];
    const definition = profile === undefined ? undefined : checker.model.definitions.type(profile);
    const inProfile =
      definition && checker.model.trees.open(definition)?.find(scope.id.slice(link.id.length));
    return inProfile?.slice(word.text);
  });
  if (!stale) return false;
  const message = `This is valid FSH, but SUSHI does not find this element: the type of ${label(stale)} was narrowed after a rule on its children. Move the "only" rule above those rules.`;
  checker.report('sushi-limitation', site, word, message);
  return true;
}

/** The names that a path may use for the children of an element. */
export function childNames(scope: Element): string[] {
  return scope
    .children()
    .flatMap((child) => [
      child.name,
      ...(child.isChoice ? child.facts.types.map((type) => child.typedName(type)) : []),
    ]);
}

interface ForeignElement {
  readonly release: Release;
  readonly element: Element;
}

/** The child as another FHIR release has it. */
function inOtherRelease({ model }: Checker, scope: Element, name: string): ForeignElement | undefined {
  const chain = chainOf(scope);
  const typed = chain.findIndex(
    (link) => !link.parent || !/^(Backbone)?Element$/.test(link.onlyType?.code ?? 'Element'),
  );
  const type = chain[typed].parent ? (chain[typed].onlyType?.code ?? '') : chain[typed].name;
  if (model.library.mayHaveElement?.(type, name) === false) return undefined;
  const path = [
    type,
    ...chain
      .slice(0, typed)
      .map((link) => link.name)
      .reverse(),
  ].join('.');
  // R4B is the least used, so its package is the last resort.
  for (const release of RELEASES.toSorted((a, b) => Number(a === 'r4b') - Number(b === 'r4b'))) {
    if (release === model.library.release) continue;
    const parent = coreRoot(model.library, release, type)?.find(path);
    const element = parent?.child(name) ?? parent?.child(`${name}[x]`) ?? parent?.choiceFor(name)?.choice;
    if (element) return { release, element };
  }
  return undefined;
}

interface ExtensionOffer {
  readonly url: string;
  /** The package to declare with it. */
  readonly dependency?: string;
}

function isLoaded({ model: { library } }: Checker, { release }: ForeignElement): boolean {
  return hasCrossVersionPackage(library, release) || undeclaredCopy(library, release) !== undefined;
}

/** The element's cross-version extension, or else the one in HL7's extensions pack. */
function extensionFor(checker: Checker, foreign: ForeignElement, url: string): ExtensionOffer | undefined {
  const { library, definitions } = checker.model;
  const { release, element } = foreign;
  if (definitions.find(url, ['extension'])) return { url };
  const guess = foreignElements(library, release, element.root.name).find((one) => one.url === url);
  const exists = isLoaded(checker, foreign)
    ? !hasCrossVersionPackage(library, release) && undeclaredCopy(library, release)?.find(url).length
    : guess?.isLikely;
  if (exists) return { url, dependency: crossVersionPackage(release, library.release) };
  return guess?.substitute?.url === undefined ? undefined : { url: guess.substitute.url };
}

function containsRepair(
  checker: Checker,
  { segment, site }: Step,
  { release, element }: ForeignElement,
  { url, dependency }: ExtensionOffer,
): Repair[] {
  const rule = checker.rule?.rule;
  if (
    !rule?.path ||
    site.insert ||
    (checker.declaration.kind !== 'Profile' && checker.declaration.kind !== 'Extension')
  )
    return [];
  const name = element.name.replace('[x]', '');
  const list = element.facts.isModifier ? 'modifierExtension' : 'extension';
  const prefix = textAt(site, { start: rule.path.start, end: segment.start });
  const contains = `${list} contains ${url} named ${name}`;
  const cardinality = `0..${formatMax(element.facts.max)}`;
  const ownLine = `* ${prefix}${contains} ${cardinality}${lineEndOf(site.run)}${' '.repeat(rule.indent)}`;
  const isLast = segment.end === rule.path.end && !checker.rule?.isContext;
  const edits =
    isLast && (rule.kind === 'path' || (rule.kind === 'flag' && rule.morePaths.length === 0))
      ? [{ ...segment, text: `${contains} ${cardinality}` }]
      : isLast && rule.kind === 'cardinality'
        ? [{ ...segment, text: contains }]
        : [
            { start: rule.start, end: rule.start, text: ownLine },
            { ...segment.name, text: `${list}[${name}]` },
          ];
  const kind = url === crossVersionUrl(release, element.id) ? 'the cross-version extension' : lastPart(url);
  return [{ title: `Use ${kind} for ${element.id}`, edits, dependency }];
}

/** A property of the definition, written without its `^`. */
function caretRepair(checker: Checker, scope: Element, { segment }: Step): Repair | undefined {
  const rule = checker.rule?.rule;
  if (rule?.kind !== 'assignment' || !rule.path?.segments.includes(segment)) return undefined;
  const isPropertyOf = (type: string): boolean =>
    checker.model.trees.rootOf(type)?.child(segment.name.text) !== undefined;
  const isOfItem = !scope.parent && isPropertyOf('StructureDefinition');
  if (!isOfItem && !isPropertyOf('ElementDefinition')) return undefined;
  const isFirst = segment.start === rule.path.start;
  const text = !isFirst ? ' ^' : scope.parent || isOfItem ? '^' : '. ^';
  return {
    title: 'Add the missing ^',
    edits: [{ start: segment.start - (isFirst ? 0 : 1), end: segment.start, text }],
  };
}

export function reportUnknownElement(checker: Checker, scope: Element, step: Step, mode: PathMode): void {
  const { site, segment } = step;
  const word = segment.name;
  if (checker.muted || scope.isUncertain) return;

  const report = (advice: string, repairs: Repair[]): void =>
    reportPathFault(
      checker,
      'unknown-element',
      site,
      word,
      `${label(scope)} has no element ${quote(word.text)}.${advice}`,
      repairs,
    );
  const names = childNames(scope).filter((name) => mode !== 'instance' || !name.endsWith('[x]'));
  const near = nearest(word.text, names);
  const repairs = replacements(word, word.text, near);
  const choice = scope
    .children()
    .find((child) => child.isChoice && word.text.startsWith(child.name.slice(0, -'[x]'.length)));
  if (choice && near.length === 0) {
    const typedNames = choice.facts.types.map((type) => choice.typedName(type));
    return report(
      ` ${choice.name} can be ${listed(typedNames)}.`,
      replacements(word, word.text, typedNames.length > 3 ? [] : typedNames),
    );
  }
  const caret = mode === 'constraint' ? caretRepair(checker, scope, step) : undefined;
  if (caret)
    return report(` To set the definition's own property, write ^${word.text}.`, [caret, ...repairs]);
  const rule = checker.rule?.rule;
  if (
    rule?.kind === 'caret' &&
    scope.id === 'StructureDefinition' &&
    checker.model.trees.rootOf('ElementDefinition')?.child(word.text)
  ) {
    const start = rule.caretPath.start - 1;
    return report(` For the root element, write ". ^${word.text}".`, [
      { title: 'Set it on the root element', edits: [{ start, end: start, text: '. ' }] },
      ...repairs,
    ]);
  }
  if (mode === 'instance' && /^(Domain)?Resource$/.test(scope.onlyType?.code ?? '') && near.length === 0) {
    return report(' Assign it an instance, or a resourceType, to say which resource it is.', []);
  }
  // Most unknown names are one key away from a known one, and reading other releases takes a frame or two.
  const isSlip = near.some((name) => distance(name, word.text) < 2);
  const foreign = choice || isSlip ? undefined : inOtherRelease(checker, scope, word.text);
  if (foreign) {
    const [theirs, ours] = [foreign.release, checker.model.library.release].map((release) =>
      release.toUpperCase(),
    );
    const url = crossVersionUrl(foreign.release, foreign.element.id);
    const offer = extensionFor(checker, foreign, url);
    const advice = offer
      ? `${theirs}. In ${ours}, use the ${offer.url === url ? 'cross-version ' : ''}extension ${offer.url}`
      : isLoaded(checker, foreign)
        ? `${theirs}, and the cross-version package has no extension for it.`
        : `${theirs}. ${ours} probably has it under another name, or in another place.`;
    const contains = mode === 'constraint' && offer ? containsRepair(checker, step, foreign, offer) : [];
    return report(` It is an element of FHIR ${advice}`, [...contains, ...repairs]);
  }
  const needsType = scope.isChoice && !scope.onlyType && near.length === 0;
  const example = needsType
    ? scope.facts.types.find(({ code }) => checker.model.trees.rootOf(code)?.child(word.text))
    : undefined;
  report(
    example ? ` Name the choice's type, as in ${scope.typedName(example)}.${word.text}.` : didYouMean(near),
    repairs,
  );
}
