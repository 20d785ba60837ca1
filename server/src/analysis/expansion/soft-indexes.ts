// Turns `[+]` and `[=]` into numbers, counting as SUSHI does.
import type { Checker } from '../checker';
import { replacement } from '../suggestions';
import { isIndex, type ExpandedRule, type Step } from './expanded-rule';

interface Counter {
  current: number;
  highest: number;
}

interface Prefix {
  readonly text: string;
  readonly slices: readonly string[];
}

function hasSoftIndex({ segment }: Step): boolean {
  return segment.brackets.some(({ text }) => text === '+' || text === '=');
}

class IndexCounters {
  private readonly counters = new Map<string, Counter>();
  /** A step that several rules share is counted once: for the later ones, its `+` means `=`. */
  private readonly counted = new Map<Step, Prefix>();

  constructor(
    private readonly checker: Checker,
    private readonly slicesCountInList: boolean,
  ) {}

  count(steps: readonly Step[], scope: string): string {
    let prefix: Prefix = { text: scope, slices: [] };
    for (const step of steps) {
      const next = this.counted.get(step) ?? this.countStep(step, prefix);
      this.counted.set(step, next);
      prefix = next;
    }
    return prefix.text;
  }

  private countStep(step: Step, prefix: Prefix): Prefix {
    const { name, brackets } = step.segment;
    const bracket = brackets.find(({ text }) => isIndex(text));
    const ownSlices = brackets.filter(({ text }) => !isIndex(text)).map(({ text }) => text);
    const slices = ownSlices.length > 0 ? [...prefix.slices, ...ownSlices] : prefix.slices;
    const list = `${prefix.text}.${name.text}`;
    const keySlices = brackets.length > 0 ? slices : [];
    const key = `${list}|${keySlices.join('|')}`;
    const known = this.counters.get(key);
    const counter = known ?? { current: -1, highest: -1 };
    this.counters.set(key, counter);
    if (bracket?.text === '=' && !known) {
      const message = `[=] repeats the last index of ${name.text}, but none is set yet. Start with [+] or [0].`;
      this.checker.report('invalid-index', step.site, bracket, message, {
        repairs: [replacement(bracket, '+', true)],
      });
    }
    if (bracket?.text === '+') counter.current++;
    else if (bracket && bracket.text !== '=') counter.current = Number(bracket.text);
    else counter.current = Math.max(counter.current, 0);
    if (this.slicesCountInList) this.addToLists(list, keySlices, counter.current - counter.highest);
    counter.highest = Math.max(counter.highest, counter.current);
    if (bracket && hasSoftIndex(step)) {
      this.checker.indexes.set(step, counter.current);
      this.checker.mentions.push({ kind: 'index', site: step.site, word: bracket, index: counter.current });
    }
    const written = brackets.map((one) => `[${one === bracket ? counter.current : one.text}]`);
    return { text: list + written.join(''), slices };
  }

  private addToLists(list: string, slices: readonly string[], added: number): void {
    for (let length = 0; length < slices.length && added > 0; length++) {
      const key = `${list}|${slices.slice(0, length).join('|')}`;
      const counter = this.counters.get(key) ?? { current: -1, highest: -1 };
      counter.current += added;
      counter.highest = Math.max(counter.highest, counter.current);
      this.counters.set(key, counter);
    }
  }
}

/** Whether a rule does something of its own. A path rule does only where an instance itself holds it. */
export function takesEffect(checker: Pick<Checker, 'declaration'>, { rule, site }: ExpandedRule): boolean {
  if (rule.kind === 'path') return checker.declaration.kind === 'Instance' && !site.insert;
  return rule.kind !== 'insert';
}

export function resolveSoftIndexes(checker: Checker, rules: readonly ExpandedRule[]): void {
  if (!rules.some(({ steps, caretSteps }) => steps.some(hasSoftIndex) || caretSteps.some(hasSoftIndex)))
    return;
  const { manualSliceOrdering } = checker.model.settings.instanceOptions;
  const counters = new IndexCounters(checker, manualSliceOrdering && checker.declaration.kind === 'Instance');
  for (const expanded of rules) {
    const { rule, site, steps, codes, caretSteps, hasPath, isContext } = expanded;
    // A rule that could not be inserted may have set the first index.
    checker.muted = expanded.muted || checker.incomplete;
    if (takesEffect(checker, expanded)) {
      const owner = counters.count(steps, hasPath ? '.' : '');
      const concept = codes.map(({ code }) => `${code.system?.text}#${code.code.text}`).join(' ');
      if (caretSteps.length > 0) counters.count(caretSteps, `${owner}${concept}^`);
    } else if (rule.kind === 'path' && !isContext && rule.path?.text.includes('[+]')) {
      checker.report(
        'unused-path',
        site,
        rule.path,
        'No rule is indented below this path, so its [+] moves no index on.',
      );
    }
  }
  checker.muted = false;
}
