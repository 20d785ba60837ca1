// Turns `[+]` and `[=]` into numbers, counting as SUSHI does.
import type { Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { replacement } from '../../source/suggestions';
import {
  isIndex,
  isSignedIndex,
  sharedLength,
  type CodeStep,
  type ExpandedRule,
  type Step,
} from '../../source/expansion/expanded-rule';

const NO_SLICES: readonly string[] = [];

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** A list that paths name, with the index that its next `[=]` means. */
class Counter {
  /** -1 until a rule has named it. */
  current = -1;
  highest = -1;
  private unindexed: Scope | undefined = undefined;
  private indexed: Scope[] | undefined = undefined;

  constructor(
    readonly name: string,
    readonly slices: readonly string[],
    /** A scope has few lists, so they are chained: a map for each would cost more than the search. */
    readonly next: Counter | undefined,
  ) {}

  /** As in SUSHI, what lies below `name` is counted apart from what lies below `name[0]`. */
  entry(isIndexed: boolean, slices: readonly string[]): Scope {
    return isIndexed
      ? ((this.indexed ??= [])[this.current] ??= new Scope(slices))
      : (this.unindexed ??= new Scope(slices));
  }
}

class Scope {
  private first: Counter | undefined = undefined;

  /** The slices on the way here. */
  constructor(readonly slices: readonly string[]) {}

  counter(name: string, slices = NO_SLICES): Counter {
    for (let counter = this.first; counter; counter = counter.next) {
      if (counter.name === name && sameNames(counter.slices, slices)) return counter;
    }
    return (this.first = new Counter(name, slices, this.first));
  }
}

function isSoft({ text }: Word): boolean {
  return text === '+' || text === '=';
}

/** SUSHI counts `[+1]` as it does a slice's name, so it moves no `[=]`. */
function isCounted(bracket: string): boolean {
  return isIndex(bracket) && !isSignedIndex(bracket);
}

function hasSoftIndex({ segment }: Step): boolean {
  return segment.brackets.some(isSoft);
}

class IndexCounters {
  private readonly root = new Scope(NO_SLICES);
  private readonly concepts = new Map<string, Scope>();
  /** The last path that was counted. The rules that share its steps read their `+` as `=`. */
  private steps: readonly Step[] = [];
  private readonly scopes: (Scope | undefined)[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly slicesCountInList: boolean,
    /** The names that have a soft index somewhere. Other lists need no counting. */
    private readonly counted: ReadonlySet<string>,
  ) {}

  count({ steps, caretSteps, codes, hasPath, isContext }: ExpandedRule): void {
    const { scopes } = this;
    const shared = sharedLength(this.steps, steps);
    const needsScope = isContext || caretSteps.length > 0;
    this.steps = steps;
    let scope = shared > 0 ? scopes[shared - 1] : this.root;
    for (let at = shared; at < steps.length; at++) {
      scopes[at] = scope = scope && this.countStep(steps[at], scope, needsScope || at < steps.length - 1);
    }
    if (caretSteps.length === 0) return;
    scope = hasPath ? scope?.counter('^').entry(false, NO_SLICES) : this.conceptScope(codes);
    for (let at = 0; at < caretSteps.length; at++)
      scope = scope && this.countStep(caretSteps[at], scope, at < caretSteps.length - 1);
  }

  /** For no codes, that of the item itself. SUSHI keeps one count for all the concepts of a value set. */
  private conceptScope(codes: readonly CodeStep[]): Scope {
    const isShared = codes.length > 0 && this.checker.declaration.kind === 'ValueSet';
    const key = isShared ? '#' : codes.map(({ code }) => `${code.system?.text}#${code.code.text}`).join(' ');
    const scope = this.concepts.get(key) ?? new Scope(NO_SLICES);
    this.concepts.set(key, scope);
    return scope;
  }

  /** SUSHI counts each index of `name[=][+]` once the list has been named, and then drops those that are 0. */
  private countSeveral(step: Step, counter: Counter): void {
    const wasNamed = counter.current >= 0;
    const indexes: number[] = [];
    for (const { text } of step.segment.brackets) {
      if (!isCounted(text)) continue;
      counter.current =
        text === '+' ? counter.current + 1 : text === '=' ? Math.max(counter.current, 0) : Number(text);
      if (counter.current > 0) indexes.push(counter.current);
    }
    if (wasNamed && indexes.length < 2) this.checker.indexes.set(step, indexes[0] ?? 0);
  }

  private countStep(step: Step, scope: Scope, needsScope: boolean): Scope | undefined {
    const { name, brackets } = step.segment;
    if (!needsScope && !this.counted.has(name.text)) return undefined;
    let { slices } = scope;
    let bracket: Word | undefined;
    let indexCount = 0;
    for (let at = 0; at < brackets.length; at++) {
      const one = brackets[at];
      if (!isCounted(one.text)) slices = [...slices, one.text];
      else if (indexCount++ === 0) bracket = one;
    }
    const counter = scope.counter(name.text, brackets.length > 0 ? slices : undefined);
    if (indexCount > 1 && hasSoftIndex(step)) {
      this.countSeveral(step, counter);
      return needsScope ? counter.entry(true, slices) : undefined;
    }
    if (bracket?.text === '=' && counter.current < 0) {
      const message = `[=] repeats the last index of ${name.text}, but none is set yet. Start with [+] or [0].`;
      this.checker.report('invalid-index', step.site, bracket, message, {
        repairs: [replacement(bracket, '+', true)],
      });
    }
    if (bracket?.text === '+') counter.current++;
    else if (bracket && bracket.text !== '=') counter.current = Number(bracket.text);
    else counter.current = Math.max(counter.current, 0);
    const added = counter.current - counter.highest;
    counter.highest = Math.max(counter.highest, counter.current);
    if (this.slicesCountInList && added > 0 && brackets.length > 0)
      addToLists(scope, name.text, slices, added);
    if (bracket && isSoft(bracket)) {
      this.checker.indexes.set(step, counter.current);
      this.checker.mentions.push({ kind: 'index', site: step.site, word: bracket, index: counter.current });
    }
    return needsScope ? counter.entry(bracket !== undefined, slices) : undefined;
  }
}

/** With manual slice ordering, an entry of a slice takes a place in the lists that hold the slice too. */
function addToLists(scope: Scope, name: string, slices: readonly string[], added: number): void {
  for (let length = 0; length < slices.length; length++) {
    const counter = scope.counter(name, slices.slice(0, length));
    counter.current += added;
    counter.highest = Math.max(counter.highest, counter.current);
  }
}

function softlyIndexedNames(rules: readonly ExpandedRule[]): Set<string> {
  const names = new Set<string>();
  let previous: readonly Step[] = [];
  const note = (steps: readonly Step[], from: number): void => {
    for (let at = from; at < steps.length; at++)
      if (hasSoftIndex(steps[at])) names.add(steps[at].segment.name.text);
  };
  rules.forEach(({ steps, caretSteps }) => {
    note(steps, sharedLength(previous, steps));
    note(caretSteps, 0);
    previous = steps;
  });
  return names;
}

/** Whether a rule does something of its own. A path rule does only where an instance itself holds it. */
export function takesEffect(checker: Pick<Checker, 'declaration'>, { rule, site }: ExpandedRule): boolean {
  if (rule.kind === 'path') return checker.declaration.kind === 'Instance' && !site.insert;
  return rule.kind !== 'insert';
}

export function resolveSoftIndexes(checker: Checker, rules: readonly ExpandedRule[]): void {
  const names = softlyIndexedNames(rules);
  if (names.size === 0) return;
  const { manualSliceOrdering } = checker.model.settings.instanceOptions;
  const counters = new IndexCounters(
    checker,
    manualSliceOrdering && checker.declaration.kind === 'Instance',
    names,
  );
  for (const expanded of rules) {
    const { rule, site, isContext } = expanded;
    // A rule that could not be inserted may have set the first index.
    checker.muted = expanded.muted || checker.incomplete;
    if (takesEffect(checker, expanded)) {
      counters.count(expanded);
    } else if (rule.kind === 'path' && !isContext && rule.path?.text.includes('[+]')) {
      checker.report(
        'unused-path',
        site,
        rule.path,
        'No rule is indented below this path, so its [+] does not advance the index.',
      );
    }
  }
  checker.muted = false;
}
