// Aliases, rule sets and invariants that nothing uses. Waiting for every item's check would hold up the open file, so this
// counts the names that stand in the syntax trees instead.
import { withoutVersion } from '../fhir/canonicals';
import type { Item, Path, Run } from '../syntax/tree';
import type { Declaration } from '../source/declaration';
import { dormantUntil, type Problem } from '../source/problem';
import { namesIn } from '../source/rule-names';

const FAULTS_OF_APPLYING: readonly Problem['code'][] = [
  'unknown-element',
  'unknown-slice',
  'invalid-index',
  'invalid-value',
];
const STRING_OR_WORD = /"(?:\\.|[^"\\])*"|[^\s#|,()[\]"=:\\]+/g;

/** An argument, or a rule with parameters, can hold a name anywhere outside its strings. */
function wordsIn(text: string): string[] {
  return text.match(STRING_OR_WORD)?.filter((word) => !word.startsWith('"')) ?? [];
}

function usedNames({ text, metadata, rules }: Run): Set<string> {
  const names = new Set<string>();
  const addBrackets = (path: Path | undefined): void => {
    for (const { brackets } of path?.text.includes('xtension[') ? path.segments : [])
      for (const word of brackets) names.add(withoutVersion(word.text));
  };
  for (const { keyword, name, contexts = [], codes = [] } of metadata) {
    const targets = contexts.flatMap((entry) => (entry.kind === 'target' ? [entry] : []));
    for (const word of [
      keyword === 'Id' ? undefined : name,
      ...targets,
      ...targets.map(({ target }) => target),
      ...codes.map(({ system }) => system),
    ]) {
      if (word) names.add(withoutVersion(word.text));
    }
    for (const { path } of targets) addBrackets(path);
  }
  const hasParameters = text.startsWith('RuleSet') && text.includes('{');
  for (const rule of rules) {
    if (rule.kind === 'concept' && !hasParameters && !rule.codes[0]?.system) continue;
    if (hasParameters || rule.broken)
      for (const word of wordsIn(text.slice(rule.start, rule.end))) names.add(word);
    for (const [word] of namesIn(rule)) if (word) names.add(withoutVersion(word.text));
    addBrackets(rule.path);
    if (rule.kind === 'caret') addBrackets(rule.caretPath);
    if (rule.kind === 'obeys') for (const invariant of rule.invariants) names.add(invariant.text);
    if (rule.kind === 'flag') rule.morePaths.forEach(addBrackets);
    if (rule.kind === 'addElement' && rule.contentReference)
      names.add(rule.contentReference.text.split('#')[0]);
    if (rule.kind !== 'insert') continue;
    for (const word of [
      rule.ruleSet?.text ?? '',
      ...rule.arguments.flatMap((argument) => wordsIn(argument.text)),
    ])
      names.add(word);
  }
  return names;
}

/** Whether a word with `{parameters}` in it could come to this name. */
function mayYield(template: string, name: string): boolean {
  const before = template.slice(0, template.indexOf('{'));
  const after = template.slice(template.lastIndexOf('}') + 1);
  return before + after !== '' && name.startsWith(before) && name.endsWith(after);
}

/** SUSHI applies an invariant's rules only where it is obeyed, and a rule set's inserts only where it is inserted. */
function asDormant({ kind, name }: Declaration, problem: Problem): Problem {
  const { code, place } = problem;
  const rule = place.run.rules.find(({ start, end }) => start <= place.start && place.end <= end);
  const isDormant =
    kind === 'Invariant'
      ? rule !== undefined && FAULTS_OF_APPLYING.includes(code)
      : code === 'unknown-name' && rule?.kind === 'insert' && !rule.argumentList;
  if (!isDormant) return problem;
  const use = kind === 'Invariant' ? 'obeys' : 'inserts';
  return dormantUntil(`something ${use} ${name}`, problem);
}

export class UnusedNames {
  /** How many runs hold each word. */
  private readonly counts = new Map<string, number>();
  private readonly templates = new Set<string>();
  /** +1 for a run that is not counted yet, -1 for one that still is. */
  private readonly pending = new Map<Run, number>();
  /** The items that were last shown as unused, or as used. */
  private readonly shown = new Map<Declaration, boolean>();
  private isSettled = true;

  constructor(private readonly onChange: (uri: string) => void) {}

  replace(declaration: Declaration, before: Item | undefined, after: Item | undefined): void {
    this.isSettled = false;
    if (!after) this.shown.delete(declaration);
    for (const run of before?.runs ?? []) this.note(run, -1);
    for (const run of after?.runs ?? []) this.note(run, 1);
  }

  /** Tells the listener of each file whose hints have changed. */
  settle(): void {
    if (this.isSettled) return;
    this.isSettled = true;
    for (const [declaration, wasUnused] of this.shown) {
      if (this.isUnused(declaration) !== wasUnused) this.onChange(declaration.uri);
    }
  }

  /** The problems of the item's check, as they stand given whether anything uses it. */
  problemsOf(declaration: Declaration, checked: readonly Problem[]): readonly Problem[] {
    const { kind, name } = declaration;
    if ((kind !== 'Alias' && kind !== 'RuleSet' && kind !== 'Invariant') || !name) return checked;
    const isUnused = this.isUnused(declaration);
    this.shown.set(declaration, isUnused);
    if (!isUnused) return checked;
    const problems = checked.map((problem) => asDormant(declaration, problem));
    const hint = { place: declaration.namePlace, fixes: [] };
    if (kind === 'Alias')
      problems.push({ ...hint, code: 'unused-alias', message: `The alias ${name} is never used.` });
    if (kind === 'RuleSet')
      problems.push({ ...hint, code: 'unused-rule-set', message: `The rule set ${name} is never inserted.` });
    return problems;
  }

  private note(run: Run, change: number): void {
    const total = (this.pending.get(run) ?? 0) + change;
    if (total === 0) this.pending.delete(run);
    else this.pending.set(run, total);
  }

  private isUnused({ name }: Declaration): boolean {
    this.countPending();
    if (this.counts.has(name)) return false;
    for (const template of this.templates) if (mayYield(template, name)) return false;
    return true;
  }

  private countPending(): void {
    for (const [run, change] of this.pending) {
      for (const word of usedNames(run)) {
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
