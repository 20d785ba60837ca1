// The one walker of FSH paths, for constraints, values, carets and contexts alike.
import { addTypeSlice } from '../../fhir/type-slices';
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import type { Checker } from '../core/checker';
import { isIndex, isSignedIndex, sharedLength, type Step } from '../../source/expansion/expanded-rule';
import { replacement } from '../../source/suggestions';
import type { Word } from '../../syntax/tree';
import type { Mention, PathMode } from '../core/record';
import type { Stop } from '../core/trail';
import { warnOfEnteringProfile } from '../core/missing-snapshots';
import { label } from './label';
import { enterSlice, type Entered } from './slices';
import { isOnIdlePath, reportUnknownElement } from './unknown-element';

export interface Walk {
  /** One for each step, as far as the path resolved. The next walk reuses the list. */
  readonly stops: readonly Stop[];
  /** Absent where it did not resolve to its end. */
  readonly element?: Element;
}

export interface InlineRoots {
  /** The root of the resource that is at the last of these stops, where a rule has put one. */
  rootAt(stops: readonly Stop[], next: Step): Element | undefined;
}

export function holdsValues(mode: PathMode): boolean {
  return mode === 'instance' || mode === 'caret';
}

export function walk(
  checker: Checker,
  root: Element,
  steps: readonly Step[],
  mode: PathMode,
  inline?: InlineRoots,
): Walk {
  const isCaretPath = steps.length > 0 && steps[0] === checker.rule?.caretSteps[0];
  const shared = isCaretPath ? 0 : sharedLength(checker.trail.steps, steps);
  const stops = isCaretPath ? [] : checker.trail.stops;
  while (stops.length > shared) stops.pop();
  if (!isCaretPath) checker.trail.steps = steps;
  // A shared step that did not resolve has been reported.
  if (stops.length < shared) return { stops, element: undefined };
  let scope = shared > 0 ? stops[shared - 1].element : root;
  for (let at = shared; at < steps.length; at++) {
    if (inline && at > 0) scope = inline.rootAt(stops, steps[at]) ?? scope;
    const stop = takeStep(checker, scope, steps[at], mode);
    if (!stop) {
      if (isOnIdlePath(checker)) markAsIdle(checker.mentions);
      return { stops, element: undefined };
    }
    stops.push(stop);
    scope = stop.element;
  }
  return { stops, element: scope };
}

/** The last mention is that of the step at which a walk ended. */
function markAsIdle(mentions: Mention[]): void {
  const last = mentions.pop();
  if (last) mentions.push({ ...last, isIdle: true });
}

function takeStep(checker: Checker, scope: Element, step: Step, mode: PathMode): Stop | undefined {
  const { site, segment } = step;
  const word = segment.name;
  let element = scope.child(word.text) ?? typedChoice(checker, scope, step);
  checker.mentions.push({ kind: 'element', mode, site, word, scope, element });
  if (!element) {
    reportUnknownElement(checker, scope, step, mode);
    return undefined;
  }
  warnOfEnteringProfile(checker, site, word, scope);
  let index = 0;
  let target: string | undefined;
  let indexCount = 0;
  for (let at = 0; at < segment.brackets.length; at++) {
    const bracket = segment.brackets[at];
    if (holdsValues(mode) && isIndex(bracket.text)) {
      if (++indexCount === 2 && refusesSecondIndex(checker, step, mode)) return undefined;
      if (isSignedIndex(bracket.text) && refusesSign(checker, element, step, bracket)) return undefined;
      index = checker.indexes.get(step) ?? (Number(bracket.text) || index);
      continue;
    }
    const entered: Entered | undefined = enterSlice(checker, element, step, bracket, mode);
    if (!entered) return undefined;
    ({ element, target } = entered);
  }
  const stop = { step, element, index, target };
  return holdsValues(mode) && !hasRoom(checker, stop) ? undefined : stop;
}

/** `valueString` is the choice itself where string is its only type, and else a slice of it. */
function typedChoice(checker: Checker, scope: Element, { segment, site }: Step): Element | undefined {
  const name = segment.name.text;
  const found = scope.choiceFor(name);
  if (!found) return undefined;
  const { choice, type } = found;
  if (choice.onlyType && !choice.hasSlices) return choice;
  const slice = choice.slice(name);
  if (slice) return slice;
  const origin = checker.origin(choice, site, segment.name, `${choice.id}:${name}`);
  return addTypeSlice(choice, type, origin);
}

function refusesSign(checker: Checker, element: Element, { site }: Step, bracket: Word): boolean {
  if (!element.facts.isList) {
    checker.report('invalid-index', site, bracket, `${label(element)} is not a list, so it takes no index.`);
    return true;
  }
  const index = String(Math.abs(Number(bracket.text)));
  const message = `An index has no sign. Write [${index}] for that entry, or [+] for the next one.`;
  const repairs = [index, '+'].map((text) => replacement(bracket, text));
  checker.report('signed-index', site, bracket, message, { repairs });
  return false;
}

function refusesSecondIndex(checker: Checker, step: Step, mode: PathMode): boolean {
  const { site, segment } = step;
  const indexes = segment.brackets.filter(({ text }) => isIndex(text));
  // SUSHI drops each [0] from an instance's path, but only after it has looked for soft indexes.
  const kept = indexes.filter(({ text }) => Number(text) !== 0);
  if (mode === 'instance' && kept.length <= 1 && kept.every(({ text }) => Number(text) > 0)) return false;
  const passes = mode === 'instance' && checker.indexes.has(step);
  const message = `${segment.name.text} takes only one index, and already has [${indexes[0].text}].`;
  checker.report(passes ? 'redundant-rule' : 'invalid-index', site, indexes[1], message);
  return !passes;
}

function hasRoom(checker: Checker, { step, element, index }: Stop): boolean {
  const { max } = element.facts;
  if (index < max) return true;
  const { site, segment } = step;
  const cardinality = formatCardinality(element.facts);
  if (max === 0) {
    const { name } = element.originOf('max').owner;
    checker.report(
      'removed-element',
      site,
      segment,
      `${label(element)} cannot have a value: it is ${cardinality} in ${name}.`,
    );
  } else {
    const room = max === 1 ? 'only index 0' : `indexes up to ${max - 1}`;
    checker.report(
      'invalid-index',
      site,
      segment,
      `${label(element)} is ${cardinality}, so it has ${room}, not ${index}.`,
    );
  }
  return false;
}
