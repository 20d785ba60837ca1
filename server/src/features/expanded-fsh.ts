// An item as plain FSH: with its rule sets, indentation, soft indexes and aliases resolved.
import type { Position } from 'vscode-languageserver-types';
import type { Declaration } from '../source/declaration';
import type { CodeStep, ExpandedRule, Step } from '../source/expansion/expanded-rule';
import { takesEffect } from '../compiler/for-features';
import type { Model } from '../project/model';
import { runOf, textAt, type Site } from '../source/places';
import type { Project } from '../project/project';
import type { ItemRecord } from '../compiler/core/record';
import { isUri, withoutVersion } from '../fhir/canonicals';
import { escapeSystem, printString } from '../syntax/print-values';
import type { CodeValue, InsertRule, Rule, Run, Span, Word } from '../syntax/tree';
import { cursorOf } from './navigation/cursor';

export function expandedFsh(
  project: Project,
  uri: string,
  position: Position,
): { name: string; text: string } | null {
  const declaration = cursorOf(project, uri, position)?.declaration;
  if (!declaration?.name) return null;
  const { model } = project;
  const { name, item } = declaration;
  const [run] = item.runs;
  // Without arguments, such a rule set has no meaning to resolve.
  if (item.parameters) return { name, text: `${run.text.trim()}\n` };
  const printer = new Printer(model, declaration);
  const head = [item.header, ...run.metadata].map((statement) => printer.text({ run }, statement));
  const rules = model.expansionsOf(declaration).flatMap((expansion) => expansion.rules);
  return { name, text: `${head.concat(printer.rules(rules)).join('\n')}\n` };
}

/** The rules that one `insert` yields in an item. Of a rule that takes effect many times, the first time counts. */
export function insertedRulesText(model: Model, declaration: Declaration, insertRule: InsertRule): string[] {
  for (const { rules } of model.expansionsOf(declaration)) {
    const start = rules.findIndex(({ rule }) => rule === insertRule) + 1;
    if (start === 0) continue;
    let end = start;
    while (end < rules.length && isInsertedBy(rules[end].site, insertRule)) end++;
    return new Printer(model, declaration).rules(rules.slice(start, end));
  }
  return [];
}

function isInsertedBy({ insert }: Site, rule: Rule): boolean {
  return insert !== undefined && (insert.rule === rule || isInsertedBy(insert.site, rule));
}

class Printer {
  private readonly record: ItemRecord;
  /** The words that are aliases, by their start. */
  private readonly aliases = new Map<Run, Map<number, Word>>();
  private readonly printed = new Set<Step>();
  /** The system of a code that is written as `#code from system X`. */
  private readonly systems = new Map<CodeValue, string>();

  constructor(
    private readonly model: Model,
    private readonly declaration: Declaration,
  ) {
    this.record = model.recordOf(declaration);
    for (const mention of this.record.mentions) {
      if (!('alias' in mention) || !mention.alias) continue;
      const run = runOf(mention.site);
      const words = this.aliases.get(run) ?? new Map<number, Word>();
      this.aliases.set(run, words.set(mention.word.start, mention.word));
    }
  }

  rules(rules: readonly ExpandedRule[]): string[] {
    return rules.filter((one, index) => this.isKept(one, rules[index + 1])).map((one) => this.rule(one));
  }

  text(site: Site, { start, end }: Span): string {
    const run = runOf(site);
    const aliases = this.aliases.get(run);
    let text = '';
    let copied = start;
    for (let at = start; aliases && at < end; at++) {
      const word = aliases.get(at);
      if (!word || at < copied) continue;
      const isContext = run.metadata.some((statement) => statement.start <= at && at < statement.end);
      const value = this.model.withoutAlias(word.text);
      const next = run.text[word.end];
      text += run.text.slice(copied, at) + (next === '#' && !isContext ? escapeSystem(value) : value);
      copied = word.end;
      // After a URL, a context's path follows a # and not a dot.
      if (isContext && next === '.' && isUri(withoutVersion(value))) {
        text += '#';
        copied++;
      }
    }
    return text + run.text.slice(copied, end);
  }

  /** An `insert` stays only where it failed, so that nothing is lost in silence. */
  private isKept(expanded: ExpandedRule, next: ExpandedRule | undefined): boolean {
    const { rule } = expanded;
    if (rule.kind === 'insert') return next?.site.insert?.rule !== rule;
    return rule.broken || takesEffect({ declaration: this.declaration }, expanded);
  }

  private rule(expanded: ExpandedRule): string {
    const { rule, site, steps, hasPath, codes } = expanded;
    if (rule.kind === 'component' && rule.code && rule.system) {
      this.systems.set(rule.code, this.text(site, rule.system));
    }
    const listsCodes =
      rule.kind === 'component' || (rule.kind === 'concept' && this.declaration.kind === 'ValueSet');
    if (listsCodes) return this.text(site, rule);
    const subject = hasPath ? [this.path(steps) || '.'] : codes.map((step) => this.code(step));
    return ['*', ...subject, this.predicate(expanded)].join(' ').trimEnd();
  }

  /** What follows the rule's path or codes. */
  private predicate({ rule, site, caretSteps }: ExpandedRule): string {
    if (rule.kind === 'flag') return rule.flags.map(({ text }) => text).join(' ');
    const subject = rule.path ?? ('codes' in rule ? rule.codes.at(-1) : undefined);
    const start = rule.kind === 'caret' ? rule.caretPath.end : (subject?.end ?? rule.start + 1);
    const value = 'value' in rule ? rule.value : undefined;
    const isAlias = value?.kind === 'name' && this.aliases.get(runOf(site))?.has(value.start);
    // An alias that is a whole value is a string.
    const rest = isAlias
      ? textAt(site, { start, end: value.start }) +
        printString(this.model.withoutAlias(value.text)) +
        textAt(site, { start: value.end, end: rule.end })
      : this.text(site, { start, end: rule.end });
    return rule.kind === 'caret' ? `^${this.path(caretSteps)} ${rest.trimStart()}` : rest.trimStart();
  }

  private code({ code, site }: CodeStep): string {
    const system = code.system ? '' : (this.systems.get(code) ?? '');
    return system + this.text(site, { start: code.start, end: code.code.end });
  }

  private path(steps: readonly Step[]): string {
    return steps.map((step) => this.step(step)).join('.');
  }

  private step(step: Step): string {
    const { name, brackets } = step.segment;
    // Where the index is not known, as in a rule set, a step that rules share still counts only once.
    const index = this.record.indexes.get(step) ?? (this.printed.has(step) ? '=' : undefined);
    this.printed.add(step);
    const inside = (bracket: Word): string =>
      bracket.text === '+' || bracket.text === '='
        ? String(index ?? bracket.text)
        : this.text(step.site, bracket);
    return name.text + brackets.map((bracket) => `[${inside(bracket)}]`).join('');
  }
}
