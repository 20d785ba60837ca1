// The words that a guide's authors have written, each with the place where it is written. Read from syntax alone,
// so that ranking never waits for other items to be checked.
import { namesIn } from '../../../source/rule-names';
import type { NameRole } from '../../../source/name-role';
import type { Metadata, Path, Rule, Run, Word } from '../../../syntax/tree';

/** A kind of place. `operator` is what follows a rule's path, and `value` a name or a system after `=`. */
export type Slot = 'element' | 'slice' | 'itemCaret' | 'elementCaret' | 'operator' | 'value' | NameRole;

/** The path that leads to a word, in four degrees of detail. */
interface Lead {
  /** With its indexes, so that it identifies one value. */
  readonly entry: string;
  /** With its slices. */
  readonly path: string;
  /** Element names alone. */
  readonly bare: string;
  /** The last name, or all of a caret path. */
  readonly last: string;
}

export interface Use extends Lead {
  readonly slot: Slot;
  readonly word: string;
  readonly start: number;
  /** The word that the item last had in this slot, after the same path. */
  readonly previous: string;
  /** It ends the path of a rule that sets a value, or is a name that is given only once. */
  readonly isFinal: boolean;
}

const ROOT: Lead = { entry: '', path: '', bare: '', last: '' };
const KEYWORD_SLOTS: Partial<Record<Metadata['keyword'], Slot>> = {
  Parent: 'parent',
  InstanceOf: 'instanceOf',
  Source: 'source',
};
const OPERATOR = /\s+(\^|\S+)/y;

class UseReader {
  readonly uses = new Map<Slot, Use[]>();
  private readonly lastWords = new Map<string, string>();
  private readonly indexes = new Map<string, number>();
  /** The path of the latest rule at each indent. */
  private readonly contexts: { readonly indent: number; readonly lead: Lead }[] = [];

  constructor(private readonly run: Run) {
    for (const { keyword, name, contexts = [] } of run.metadata) {
      const slot = KEYWORD_SLOTS[keyword];
      if (slot && name) this.add(slot, name, ROOT);
      for (const entry of contexts) if (entry.kind === 'target') this.add('context', entry.target, ROOT);
    }
    for (const rule of run.rules) if (rule.kind !== 'concept') this.read(rule);
  }

  private add(slot: Slot, { text, start }: Omit<Word, 'end'>, lead: Lead, isFinal = false): void {
    const key = `${slot} ${lead.path}`;
    const { entry, path, bare, last } = lead;
    const previous = this.lastWords.get(key) ?? '';
    const use: Use = { entry, path, bare, last, slot, word: text, start, previous, isFinal };
    this.lastWords.set(key, text);
    if (!this.uses.get(slot)?.push(use)) this.uses.set(slot, [use]);
  }

  private read(rule: Rule): void {
    const { contexts } = this;
    while (contexts.length > 0 && contexts[contexts.length - 1].indent >= rule.indent) contexts.pop();
    let lead = this.walk('element', contexts.at(-1)?.lead ?? ROOT, rule.path, rule.kind === 'assignment');
    contexts.push({ indent: rule.indent, lead });
    if (rule.path) {
      OPERATOR.lastIndex = rule.path.end;
      const text = rule.kind === 'path' ? '' : (OPERATOR.exec(this.run.text)?.[1] ?? '');
      this.add('operator', { text, start: rule.path.end }, lead);
    }
    if (rule.kind === 'caret') {
      const slot = rule.path || rule.indent > 0 ? 'elementCaret' : 'itemCaret';
      const { entry, path, bare } = lead;
      lead = { entry: `${entry}^`, path: `${path}^`, bare: `${bare}^`, last: '^' };
      lead = this.walk(slot, lead, rule.caretPath, true);
    }
    this.readNames(rule, lead);
  }

  private readNames(rule: Rule, lead: Lead): void {
    for (const [word, role] of namesIn(rule)) {
      const isValue = role === 'instance' || (role === 'codeSystem' && 'value' in rule);
      if (word) this.add(isValue ? 'value' : role, word, lead, role === 'extension');
    }
    if (rule.kind === 'insert' && rule.ruleSet) this.add('ruleSet', rule.ruleSet, lead, !rule.argumentList);
    if (rule.kind === 'obeys') for (const word of rule.invariants) this.add('invariant', word, lead, true);
    if (rule.kind !== 'contains') return;
    // Until "named" is typed, an extension reads as a slice's name.
    for (const { name, cardinality, extension } of rule.items)
      if (name && !cardinality && !extension) this.add('extension', name, lead);
  }

  private walk(slot: Slot, from: Lead, written: Path | undefined, setsValue: boolean): Lead {
    let lead = from;
    for (const segment of written?.segments ?? []) {
      const { name, brackets } = segment;
      this.add(slot, name, lead, setsValue && brackets.length === 0 && segment === written?.segments.at(-1));
      const step = `.${name.text}`;
      const [bare, last] = [lead.bare + step, slot === 'element' ? name.text : lead.last + step];
      let [entry, path] = [lead.entry + step, lead.path + step];
      for (const bracket of brackets) {
        const index = this.indexIn(entry, bracket.text);
        if (index === undefined) {
          this.add('slice', bracket, { entry, path, bare, last });
          path += `[${bracket.text}]`;
        }
        if (index !== 0) entry += `[${index ?? bracket.text}]`;
      }
      lead = { entry, path, bare, last };
    }
    return lead;
  }

  /** Undefined for a slice's name. */
  private indexIn(list: string, text: string): number | undefined {
    if (!/^(?:[+=]|\d+)$/.test(text)) return undefined;
    const latest = this.indexes.get(list) ?? -1;
    const index = text === '+' ? latest + 1 : text === '=' ? latest : Number(text);
    this.indexes.set(list, index);
    return index;
  }
}

const known = new WeakMap<Run, ReadonlyMap<Slot, readonly Use[]>>();

/** By slot, in the order of the text. A run keeps its identity while its text is unchanged. */
export function usesIn(run: Run): ReadonlyMap<Slot, readonly Use[]> {
  let uses = known.get(run);
  if (!uses) known.set(run, (uses = new UseReader(run).uses));
  return uses;
}
