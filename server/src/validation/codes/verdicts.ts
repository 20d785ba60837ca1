// The messages for what terminology finds wrong with a code or its display.
import { imposesLanguage, isOn } from '../../fhir/guide-parameters';
import { UCUM, wellKnownTitle } from '../../fhir/well-known-systems';
import type { Code, SystemCoding } from '../../terminology/code';
import type { CodeSystem } from '../../terminology/code-system';
import type { DisplayFault } from '../../terminology/displays';
import { gapInSystem } from '../../terminology/gaps';
import { grammarOf } from '../../terminology/grammars';
import type { GrammarFault } from '../../terminology/grammars/grammar';
import { indexedSystem } from '../../terminology/sources';
import { terminologyOf } from '../../terminology/terminology';
import { didYouMean, listed, quote } from '../../wording/phrases';
import type { Remedy } from '../core/finding';
import type { Node } from '../core/node';
import { changeTo, type Scope } from '../core/scope';
import { reportStrayId, structureAsSystem } from './element-codes';
import { adviceOn, hashed, likelyCodes, withDisplay } from './phrases';

/** A longer list of a system's codes would not help. */
const MOST_NAMED_CODES = 12;
const MOST_DISPLAYS = 3;

export interface Judging {
  /** The QA would only warn, whatever is wrong. */
  readonly isLenient?: boolean;
  /** An abstract or a retired code is in its place. */
  readonly takesAnyStatus?: boolean;
  /** It is one of a value set's. There the QA does not look into a structure that is named as the system. */
  readonly isListed?: boolean;
}

/** The resource's own language, or else the guide's. */
export function languagesOf(node: Node, { store }: Scope): string[] {
  for (let resource: Node | undefined = node.resource; resource; resource = resource.parent?.resource) {
    if (!resource.parent && imposesLanguage(store.publication)) break;
    const language = resource.text('language');
    if (language) return [language];
  }
  return terminologyOf(store).guideLanguages();
}

function containedSystem(node: Node, url: string): CodeSystem | undefined {
  const found = node.container
    .all('contained')
    .find((each) => each.type === 'CodeSystem' && each.text('url') === url);
  return found?.holder && indexedSystem(url, found.holder);
}

/** Only a difference in letter case is certain. */
export function codeRemedies(node: Node, likely: readonly string[]): Remedy[] {
  const written = String(node.value).toLowerCase();
  return likely.map((code) => changeTo(node, code, likely.length === 1 && code.toLowerCase() === written));
}

export function reportMalformed(
  node: Node,
  system: string,
  noun: string,
  fault: GrammarFault,
  scope: Scope,
): void {
  const { reason, suggestions = [], isCertain } = fault;
  const show = system === UCUM ? (unit: string): string => `'${unit}'` : hashed;
  const advice = suggestions.length > 0 ? ` Did you mean ${listed(suggestions.map(show))}?` : '';
  const message = `${show(String(node.value))} is not ${noun}${reason ? `: ${reason}` : ''}.${advice}`;
  scope.report(node, system === UCUM ? 'invalid-unit' : 'malformed-code', message, {
    remedies: suggestions.map((code) => changeTo(node, code, isCertain)),
  });
}

function reportUnknown(
  node: Node,
  coding: SystemCoding,
  system: CodeSystem | undefined,
  scope: Scope,
  { isLenient }: Judging,
): void {
  const codes = system?.codes() ?? [];
  const likely = likelyCodes(coding.code, coding.display, codes);
  const advice = codes.length > MOST_NAMED_CODES ? didYouMean(likely.map(hashed)) : adviceOn(likely, codes);
  const message = system
    ? `${system.name} has no code ${hashed(coding.code)}.${advice}`
    : `The terminology server does not find ${hashed(coding.code)} in ${wellKnownTitle(coding.system) ?? coding.system}.`;
  scope.report(node, 'code-not-in-system', message, {
    isHint: isLenient,
    remedies: codeRemedies(node, likely),
  });
}

function reportDisplay(
  display: Node,
  { code }: Code,
  fault: DisplayFault,
  language: string,
  scope: Scope,
  { isLenient }: Judging,
): void {
  const { allowed, respaced, otherLanguage } = fault;
  const offered = respaced === undefined ? allowed.slice(0, MOST_DISPLAYS) : [respaced];
  const [written, right] = [quote(String(display.value)), listed(offered.map(quote))];
  const message =
    respaced !== undefined
      ? `The display of ${hashed(code)} has different spaces. Write ${right}.`
      : offered.length === 0
        ? `${written} is not a display of ${hashed(code)}. Its code system has no display for it in the language ${language}.`
        : otherLanguage
          ? `${written} is the display of ${hashed(code)} in the language ${otherLanguage}. This resource is in ${language}, so write ${right}.`
          : `The display of ${hashed(code)} is ${right}, not ${written}.`;
  const removal: Remedy = { title: 'Remove the display', mends: [{ kind: 'remove', path: display.path }] };
  scope.report(display, 'wrong-display', message, {
    isHint: isLenient || isOn(scope.store.publication, 'display-warnings'),
    remedies: [...offered.map((text) => changeTo(display, text, respaced !== undefined)), removal],
  });
}

/** The active codes that could replace an abstract or a retired one. */
function standInsFor({ code, display, isAbstract }: Code, system: CodeSystem | undefined): Code[] {
  const concept = system?.find(code);
  if (!system || !concept) return [];
  const others = isAbstract
    ? system.childrenOf(code)
    : [
        ...['replacedBy', 'replaced-by', 'synonym'].flatMap((name) => system.valuesOf(concept, name)),
        ...(concept.extension ?? []).flatMap(({ url, valueCoding }) =>
          url?.endsWith('codesystem-replacedby')
            ? ((valueCoding as SystemCoding | undefined)?.code ?? [])
            : [],
        ),
        ...withDisplay(system.codes(), display).map((other) => other.code),
      ];
  return [...new Set(others)]
    .flatMap((other) => system.get(other) ?? [])
    .filter((other) => !other.isAbstract && !other.status);
}

function reportStatus(
  holder: Node,
  node: Node,
  code: Code,
  system: CodeSystem | undefined,
  scope: Scope,
  { isLenient }: Judging,
): void {
  const others = standInsFor(code, system);
  const display = holder.child('display');
  const remedies = others.slice(0, MOST_NAMED_CODES).map((other): Remedy => {
    const { title, mends } = changeTo(node, other.code);
    return {
      title,
      mends: [...mends, ...(display && other.display ? changeTo(display, other.display).mends : [])],
    };
  });
  const name = system?.name ?? wellKnownTitle(code.system) ?? code.system;
  const advice = others.length > 0 ? ` Use ${listed(others.map((other) => hashed(other.code)))}.` : '';
  if (code.isAbstract) {
    const message = `${hashed(code.code)} only groups other codes of ${name}, and is not meant to be used.${advice}`;
    return scope.report(node, 'abstract-code', message, { isHint: isLenient, remedies });
  }
  const message = `${hashed(code.code)} is ${code.status === 'deprecated' ? 'deprecated' : 'retired'} in ${name}.${advice}`;
  scope.report(node, 'retired-code', message, { remedies });
}

/** `holder` has the `code`, and perhaps a `display`. */
export function judgeCode(
  holder: Node,
  url: string,
  version: string | undefined,
  scope: Scope,
  judging: Judging = {},
): void {
  const node = holder.child('code');
  if (typeof node?.value !== 'string' || scope.isFaulty(node)) return;
  const terminology = terminologyOf(scope.store);
  const display = holder.child('display');
  const coding = { system: url, version, code: node.value, display: holder.text('display') || undefined };
  const system = containedSystem(holder, url) ?? terminology.codeSystem(url, version);
  const structure = system ? undefined : structureAsSystem(url, version, scope);
  if (structure)
    return void reportStrayId(
      node,
      structure,
      'code-not-in-system',
      scope,
      judging.isLenient || judging.isListed,
    );
  const languages = languagesOf(holder, scope);
  const verdict = terminology.judge(coding, languages, system);
  if (verdict.kind === 'malformed') reportMalformed(node, url, verdict.noun, verdict.fault, scope);
  if (verdict.kind === 'unknown') reportUnknown(node, coding, verdict.system, scope, judging);
  if (verdict.kind === 'open' && !system?.isComplete && !grammarOf(url)?.isExhaustive)
    scope.skip(
      node,
      `A code from ${wellKnownTitle(url) ?? url}`,
      `${gapInSystem(url)}, and no terminology server answered`,
    );
  if (verdict.kind !== 'known') return;
  const { code, wrongDisplay } = verdict;
  if (display && wrongDisplay && !scope.isFaulty(display))
    reportDisplay(display, code, wrongDisplay, languages[0], scope, judging);
  else if ((code.isAbstract || code.status) && !judging.takesAnyStatus)
    reportStatus(holder, node, code, system, scope, judging);
}
