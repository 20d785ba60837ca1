// Aliases and rule sets that nothing uses. Waiting for every item's check would hold up the open file, so this
// counts words instead: a name counts as used wherever it stands outside a comment.
import type { Item, Run } from '../syntax/tree';
import type { Declaration } from './declaration';
import type { Model } from './model';
import type { Problem } from './record';

const WORD = /[^\s#|,()[\]"=:]+/g;

function wordsOf(run: Run): Set<string> {
  const pieces = [];
  let from = 0;
  for (const { start, end } of run.comments) {
    pieces.push(run.text.slice(from, start));
    from = end;
  }
  const words = new Set<string>();
  for (const word of [...pieces, run.text.slice(from)].join(' ').match(WORD) ?? []) {
    words.add(word);
    // A context may go on with a path.
    if (word.includes('.')) words.add(word.slice(0, word.indexOf('.')));
  }
  return words;
}

/** Whether a word with `{parameters}` in it could come to this name. */
function mayYield(template: string, name: string): boolean {
  const before = template.slice(0, template.indexOf('{'));
  const after = template.slice(template.lastIndexOf('}') + 1);
  return before + after !== '' && name.startsWith(before) && name.endsWith(after);
}

export class UnusedNames {
  /** How many runs hold each word. */
  private readonly counts = new Map<string, number>();
  private readonly templates = new Set<string>();
  /** +1 for a run that is not counted yet, -1 for one that still is. */
  private readonly pending = new Map<Run, number>();
  /** The items that were last shown as unused, or as used. */
  private readonly shown = new Map<Declaration, boolean>();

  constructor(private readonly onChange: (uri: string) => void) {}

  replace(declaration: Declaration, before: Item | undefined, after: Item | undefined): void {
    if (!after) this.shown.delete(declaration);
    for (const run of before?.runs ?? []) this.note(run, -1);
    for (const run of after?.runs ?? []) this.note(run, 1);
  }

  /** Tells the listener of each file whose hints have changed. */
  settle(model: Model): void {
    for (const [declaration, wasUnused] of this.shown) {
      if (this.isUnused(model, declaration) !== wasUnused) this.onChange(declaration.uri);
    }
  }

  problemsOf(model: Model, declaration: Declaration): Problem[] {
    const { kind, name } = declaration;
    if ((kind !== 'Alias' && kind !== 'RuleSet') || !name) return [];
    const isUnused = this.isUnused(model, declaration);
    this.shown.set(declaration, isUnused);
    if (!isUnused) return [];
    const place = declaration.namePlace;
    return kind === 'Alias'
      ? [{ code: 'unused-alias', message: `The alias ${name} is never used.`, place, fixes: [] }]
      : [{ code: 'unused-rule-set', message: `The rule set ${name} is never inserted.`, place, fixes: [] }];
  }

  private note(run: Run, change: number): void {
    const total = (this.pending.get(run) ?? 0) + change;
    if (total === 0) this.pending.delete(run);
    else this.pending.set(run, total);
  }

  private isUnused(model: Model, { name }: Declaration): boolean {
    this.countPending();
    if (this.counts.get(name) !== model.namesakes(name).length) return false;
    for (const template of this.templates) if (mayYield(template, name)) return false;
    return true;
  }

  private countPending(): void {
    for (const [run, change] of this.pending) {
      for (const word of wordsOf(run)) {
        const count = (this.counts.get(word) ?? 0) + change;
        if (count === 0) this.counts.delete(word);
        else this.counts.set(word, count);
        if (count === 0) this.templates.delete(word);
        else if (word.includes('{') && word.includes('}')) this.templates.add(word);
      }
    }
    this.pending.clear();
  }
}
