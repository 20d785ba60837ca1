// The one walker of FSH paths, for constraints, values, carets and contexts alike.
import type { Element } from '../../fhir/element';
import { formatCardinality } from '../../fhir/facts';
import type { Checker } from '../checker';
import { isIndex, type Step } from '../expansion/expanded-rule';
import type { PathMode } from '../record';
import { enterSlices } from './slices';
import { reportUnknownElement } from './unknown-element';
import { label } from './label';

export interface Stop {
  readonly step: Step;
  readonly element: Element;
  readonly index: number;
  /** In `subject[Patient]`: the URL of the one target that the path is about. */
  readonly target?: string;
}

export interface Walk {
  /** One for each step, as far as the path resolved. */
  readonly stops: readonly Stop[];
  /** Absent where it did not resolve to its end. */
  readonly element?: Element;
}

/** Gives the root of the resource that stands at the last of these stops, where a rule has put one. */
export type InlineResources = (stops: readonly Stop[], next: Step) => Element | undefined;

export function holdsValues(mode: PathMode): boolean {
  return mode === 'instance' || mode === 'caret';
}

export function walk(
  checker: Checker,
  root: Element,
  steps: readonly Step[],
  mode: PathMode,
  inline?: InlineResources,
): Walk {
  const stops: Stop[] = [];
  const { muted, mentions } = checker;
  let scope = root;
  for (const step of steps) {
    const isRepeat = checker.walked.has(step);
    const mentionCount = mentions.length;
    checker.walked.add(step);
    checker.muted = muted || isRepeat;
    if (stops.length > 0) scope = inline?.(stops, step) ?? scope;
    const stop = takeStep(checker, scope, step, mode);
    checker.muted = muted;
    if (isRepeat) mentions.length = mentionCount;
    if (!stop) return { stops };
    stops.push(stop);
    scope = stop.element;
  }
  return { stops, element: scope };
}

function takeStep(checker: Checker, scope: Element, step: Step, mode: PathMode): Stop | undefined {
  const { site, segment } = step;
  const word = segment.name;
  const list = scope.child(word.text) ?? typedChoice(checker, scope, step);
  checker.mentions.push({ kind: 'element', mode, site, word, scope, element: list });
  if (!list) {
    reportUnknownElement(checker, scope, step, mode);
    return undefined;
  }
  let stop: Stop | undefined = { step, element: list, index: 0 };
  if (segment.brackets.length > 0) {
    const names = segment.brackets.filter(({ text }) => !holdsValues(mode) || !isIndex(text));
    const entered = names.length > 0 ? enterSlices(checker, list, step, names, mode) : { element: list };
    const written = segment.brackets.findLast(({ text }) => isIndex(text));
    stop = entered && { step, ...entered, index: checker.indexes.get(step) ?? (Number(written?.text) || 0) };
  }
  return stop && holdsValues(mode) && !hasRoom(checker, stop) ? undefined : stop;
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
  const slicing = choice.facts.slicing ?? {
    discriminator: [{ type: 'type', path: '$this' }],
    ordered: false,
    rules: 'open',
  };
  choice.facts = { ...choice.facts, slicing };
  const origin = checker.origin(choice, site, segment.name, `${choice.id}:${name}`);
  return choice.addSlice(name, { types: [type], min: choice.onlyType ? choice.facts.min : 0 }, origin);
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
      `${label(element)} takes no value: it is ${cardinality} in ${name}.`,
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
