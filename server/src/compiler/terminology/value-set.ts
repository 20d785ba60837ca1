import { splitVersion, withoutVersion } from '../../fhir/canonicals';
import type { ValueSetJson } from '../../fhir/resources';
import type { CodeValue, ConceptRule, Span, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, type Definition } from '../core/definitions';
import { isItemCaret, type ExpandedRule } from '../../source/expansion/expanded-rule';
import { ItemCarets } from '../values/item-carets';
import { canonicalUrl, lookUp, peek, resolveUrl } from '../core/names';
import type { Site } from '../../source/places';
import type { Build } from '../core/record';
import { containsAnything } from '../structures/binding';
import { warnOfOtherVersion } from '../core/other-version';
import { warnOfLostCompose, warnOfNames } from './value-set-limits';
import { Compose, type Component, type ComponentSyntax } from './compose';
import { valueSetResource, watchEntries } from './terminology-resource';
import { ConceptCarets } from './concept-carets';
import { checkFilter } from './filters';
import { checkLocalCode } from '../codes/local-codes';

interface System {
  readonly url?: string;
  /** For a contained system, which has no URL to go by here. */
  readonly name?: string;
  readonly definition?: Definition;
}

class Composer {
  readonly components: Component[] = [];
  /** Whether there is a rule on each side, sound or not. */
  readonly has = { include: false, exclude: false };
  /** `system#code` of each listed concept, and whether it is included. */
  private readonly listed = new Map<string, boolean>();
  /** A component is at fault or unresolved, so the content is unknown. */
  isUncertain = false;

  constructor(private readonly checker: Checker) {}

  addConcept(site: Site, rule: ConceptRule): void {
    const extra = rule.codes[1] ?? rule.definition;
    if (extra)
      this.fault(
        site,
        extra,
        'In a value set, each rule has one code and an optional display. Hierarchies and definitions belong in the code system.',
      );
    else
      this.add(site, {
        ...rule,
        exclude: false,
        code: rule.codes[0] && {
          ...rule.codes[0],
          display: rule.display,
          end: (rule.display ?? rule.codes[0]).end,
        },
        valueSets: [],
        filters: [],
      });
  }

  add(site: Site, component: ComponentSyntax): void {
    const { checker } = this;
    const { code, exclude, filters } = component;
    const systemWord = code?.system ?? component.system;
    const system = systemWord && this.resolveSystem(site, systemWord);
    const valueSet = component.valueSets.map((word) => this.resolveValueSet(site, word));
    if (code) this.recordCode(site, code, system);
    if (code?.system && component.system)
      return this.fault(
        site,
        component.system,
        'This code already has a system. Write the system only once.',
      );
    if (code && !system)
      return this.fault(
        site,
        code,
        `A code in a value set needs its code system. Write system#${code.code.text}.`,
      );
    if (filters.length > 0 && !system)
      return this.fault(site, filters[0], 'A filter needs a code system: add "from system …".');
    const filter = filters.map((one) => checkFilter(checker, site, one, system?.definition));
    this.isUncertain ||=
      checker.muted || (system !== undefined && system.url === undefined) || valueSet.includes(undefined);
    if (code && system) this.list(site, code, system, exclude);
    this.has[exclude ? 'exclude' : 'include'] = true;
    const url = system?.url ?? system?.name;
    const valueSets = valueSet.flatMap((one) => one ?? []);
    const isWhole =
      (system ? url !== undefined : valueSets.length > 0) && valueSets.length === valueSet.length;
    if (!isWhole || checker.muted) return;
    const systemId = system?.definition?.id;
    const names = [systemWord, ...component.valueSets].map((word) =>
      checker.model.withoutAlias(word?.text ?? ''),
    );
    const spelling =
      code && !site.insert ? [exclude, names[0], ...names.slice(1).sort()].join(' ') : undefined;
    this.components.push({
      spelling,
      site,
      syntax: component,
      system: url,
      systemId,
      valueSets,
      filters: filter,
    });
  }

  /** The concept that a caret rule or an insert is about. */
  keyAt({ codes, rule }: ExpandedRule): string {
    const { checker } = this;
    const { code, site } = codes[codes.length - 1];
    const isOwn = 'codes' in rule && rule.codes.includes(code);
    const system =
      code.system &&
      (isOwn
        ? lookUp(checker, site, code.system, 'codeSystem')
        : peek(checker.model, site, code.system, 'codeSystem'));
    if (isOwn) this.recordCode(site, code, system);
    if (codes.length > 1 && isOwn)
      this.fault(
        site,
        code,
        'A value set has no hierarchy, so write only one code before the ^ or the insert.',
      );
    const [bare, version] = splitVersion(system?.text ?? '');
    const url = system?.definition ? canonicalUrl(checker.model, system.definition) : bare;
    const key = `${url}#${code.code.text}`;
    if (
      isOwn &&
      codes.length === 1 &&
      !this.listed.has(key) &&
      !this.isUncertain &&
      !checker.incomplete &&
      !system?.isUnknownAlias
    ) {
      checker.report(
        'unknown-code',
        site,
        code,
        `This value set does not list ${code.system?.text ?? ''}#${code.code.text}. Include or exclude the code itself first.`,
      );
    }
    return version === undefined ? key : `${url}|${version}#${code.code.text}`;
  }

  private recordCode(site: Site, { code: word }: CodeValue, system: System | undefined): void {
    const hasSystem = system !== undefined;
    this.checker.mentions.push({ kind: 'code', site, word, system: system?.definition, hasSystem });
  }

  private list(site: Site, code: CodeValue, { url, definition }: System, exclude: boolean): void {
    if (!checkLocalCode(this.checker, site, code.code, definition) || url === undefined) return;
    const key = `${withoutVersion(url)}#${code.code.text}`;
    // A bare repeat may only be giving the rules below it their context.
    if (!exclude && this.listed.get(key) && !url.includes('|') && !this.checker.rule?.isContext) {
      this.checker.report(
        'redundant-rule',
        site,
        code,
        `This value set already includes #${code.code.text}.`,
      );
    }
    this.listed.set(key, !exclude || this.listed.get(key) === true);
  }

  private resolveSystem(site: Site, word: Word): System {
    const { checker } = this;
    const resolved = lookUp(checker, site, word, 'codeSystem');
    const { definition } = resolved;
    const isInline = definition !== undefined && isLocal(definition) && definition.usage === 'inline';
    if (isInline && definition.url === undefined && containsAnything(checker))
      this.fault(site, word, `${definition.name} needs a url, so that the value set can refer to it.`);
    if ((isInline || (!definition && !resolved.text.includes(':'))) && containsAnything(checker))
      return { definition, name: definition?.url ?? resolved.text };
    if (isInline)
      this.fault(
        site,
        word,
        `${definition.name} is an inline instance, so it must be contained: add "* ^contained[+] = ${definition.name}".`,
      );
    warnOfOtherVersion(checker, resolved);
    return { url: resolveUrl(checker, resolved), definition };
  }

  private resolveValueSet(site: Site, word: Word): string | undefined {
    const resolved = lookUp(this.checker, site, word, 'valueSet');
    if (resolved.definition !== this.checker.definition) return resolveUrl(this.checker, resolved);
    this.fault(site, word, 'A value set cannot include or exclude itself.');
    return undefined;
  }

  private fault(site: Site, span: Span, message: string): void {
    this.isUncertain = true;
    this.checker.report('invalid-component', site, span, message);
  }
}

export function checkValueSet(checker: Checker, rules: readonly ExpandedRule[]): Partial<Build> {
  const composer = new Composer(checker);
  const carets = new ItemCarets(checker, 'ValueSet', rules);
  const conceptCarets = new ConceptCarets(checker, () =>
    checker.model.trees.openType('ValueSet')?.find('ValueSet.compose.include.concept'),
  );
  checker.forEachRule(rules, (expanded) => {
    const { rule, site } = expanded;
    if (rule.kind === 'concept') composer.addConcept(site, rule);
    else if (rule.kind === 'component') composer.add(site, rule);
    else if (isItemCaret(expanded)) carets.apply(expanded);
  });
  // A caret rule may come before the rule that lists its concept.
  checker.forEachRule(rules, (expanded) => {
    const { rule, codes } = expanded;
    if ((rule.kind !== 'caret' && rule.kind !== 'insert') || codes.length === 0) return;
    const key = composer.keyAt(expanded);
    if (rule.kind === 'caret') warnOfNames(checker, conceptCarets.apply(key, expanded, rule));
  });
  for (const assignment of carets.assignments) warnOfNames(checker, assignment);
  conceptCarets.finish();
  const { has, isUncertain } = composer;
  const isKnown =
    !isUncertain &&
    !checker.incomplete &&
    !rules.some(({ caretSteps }) =>
      /^compose\.(in|ex)clude/.test(caretSteps.map(({ segment }) => segment.name.text).join('.')),
    );
  if (isKnown && !has.include && has.exclude) {
    checker.report(
      'invalid-component',
      checker.home,
      checker.nameSpan,
      'This value set only excludes codes. Add a rule that includes codes.',
    );
  }
  const json = carets.finish();
  watchEntries(checker, carets);
  const compose = new Compose(composer.components);
  if (!compose.isEmpty) warnOfLostCompose(checker, carets);
  const { definition } = checker;
  const all = { ofItem: carets, ofConcepts: conceptCarets };
  return {
    json,
    compose: isKnown ? (compose.toJson([]) as ValueSetJson['compose']) : undefined,
    toResource: definition && (() => valueSetResource(checker, definition, compose, all)),
  };
}
