// Values that refer to something although FSH takes them as plain strings and codes: a URL in quotes, a
// sub-extension's url, a content reference, or a coding that is assigned in two rules.
import type { Declaration } from '../../source/declaration';
import { isLocal, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import { isIndex, type ExpandedRule, type Step } from '../../source/expansion/expanded-rule';
import { isTopLevel, propertySetBy, type LocalDefinition } from '../../compiler/core/identity';
import type { Model } from '../../project/model';
import { canonicalUrl } from '../../compiler/core/names';
import { textAt, type Site } from '../../source/places';
import type { ItemRecord, Mention } from '../../compiler/core/record';
import type { Element } from '../../fhir/element';
import { extensionUrlOf } from '../../fhir/relatives';
import type { StringValue, Value, Word } from '../../syntax/tree';
import { occurrence, partOf, type Occurrence } from './occurrence';
import { codeReferent, definitionReferent, elementReferent, itemReferent, ownerOf } from './referent';

type Use = Omit<Occurrence, 'place' | 'user'>;

/** What follows a resource's address in a canonical or a reference. */
const ADDRESS_END = /[|#?]|\/_history\/|$/;
/** A sub-extension's url, as FHIRPath asks for it. */
const URL_IN_FHIRPATH = /(?<=(?:\bextension\(|\burl\s*!?=)\s*')[^'\\]+(?=')/g;

/** The project's definition at `Type/id`, or at its canonical URL. An example has none, and may be on any server. */
export function definitionAt(model: Model, address: string): LocalDefinition | undefined {
  const parts = address.split('/');
  if (parts.length < 2) return undefined;
  const { definitions } = model;
  const [type, id] = parts.slice(-2);
  return [...definitions.local.get(address), ...definitions.local.get(id)].find((definition) => {
    if (address === canonicalUrl(model, definition)) return true;
    const isExample = definition.url === undefined && definition.usage !== 'definition';
    // The type is not known where a dependency is missing.
    const fits = id === definition.id && type === (definitions.resourceTypeOf(definition) ?? type);
    return fits && (parts.length === 2 || isExample);
  });
}

export function assignedUses(model: Model, user: Declaration, record: ItemRecord): Occurrence[] {
  if (!user.name) return [];
  const reader = new AssignmentReader(model, user, record);
  return [...reader.uses(), ...reader.usesInInvariants()].map((use) => occurrence({ ...use, user }));
}

function content(site: Site, { start, end, multiline }: StringValue): Word {
  const quotes = multiline ? 3 : 1;
  const span = { start: start + quotes, end: end - quotes };
  return { ...span, text: textAt(site, span) };
}

function subExtension(list: Element | undefined, url: string): Element | undefined {
  const slice = list?.isExtensionList ? list.slice(url) : undefined;
  return slice && extensionUrlOf(slice) === undefined ? slice : undefined;
}

class AssignmentReader {
  /** The project's definitions that `url` and `system` elements are set to, by path. */
  private readonly assigned = new Map<string, Definition>();
  private mentions?: Map<Site, Map<number, Mention>>;

  constructor(
    private readonly model: Model,
    private readonly user: Declaration,
    private readonly record: ItemRecord,
  ) {}

  uses(): Use[] {
    const { rules } = this.record;
    const ownProperties = new Set(rules.filter(isTopLevel));
    const uses: Use[] = [];
    const codes: [ExpandedRule, Word][] = [];
    for (const expanded of rules) {
      const { rule, site, steps, caretSteps } = expanded;
      if (rule.kind === 'addElement' && rule.contentReference)
        uses.push(...this.contentUses(site, rule.contentReference));
      const value = rule.kind === 'assignment' || rule.kind === 'caret' ? rule.value : undefined;
      const last = caretSteps.at(-1) ?? steps.at(-1);
      if (!value || !last) continue;
      const name = last.segment.name.text;
      const own = ownProperties.has(expanded) ? propertySetBy(rule, this.user.kind) : undefined;
      if (name === 'url' || name === 'system') this.remember(expanded, value, name);
      if (value.kind === 'code' && !value.system && name === 'code') codes.push([expanded, value.code]);
      if (value.kind !== 'string' || own === 'url') continue;
      const word = content(site, value);
      const use: Use | undefined =
        own === 'id'
          ? { referent: itemReferent(this.user), role: 'id', site, word }
          : (this.sliceUse(expanded, last, word) ?? this.addressUse(site, word));
      if (use) uses.push(use);
    }
    return uses.concat(codes.flatMap(([expanded, word]) => this.codeUse(expanded, word) ?? []));
  }

  /** The item's own sub-extensions, where an invariant that it obeys asks for them by url. */
  usesInInvariants(): Use[] {
    const { mentions } = this.record;
    const slices = mentions.flatMap((mention) =>
      mention.kind === 'slice' && mention.declares
        ? (subExtension(mention.scope, mention.word.text) ?? [])
        : [],
    );
    if (slices.length === 0) return [];
    const invariants = mentions.flatMap((mention) =>
      mention.kind === 'name' && mention.role === 'invariant' ? (mention.declaration ?? []) : [],
    );
    return [...new Set(invariants)].flatMap((invariant) => {
      const [run] = invariant.item.runs;
      const site = { run };
      const byRule = run.rules.find((rule) => propertySetBy(rule, invariant.kind) === 'expression');
      const value =
        (byRule?.kind === 'assignment' && byRule.value) || invariant.metadata('Expression')?.string;
      if (value?.kind !== 'string') return [];
      const expression = content(site, value);
      return [...expression.text.matchAll(URL_IN_FHIRPATH)].flatMap(({ 0: url, index }) => {
        const word = partOf(expression, index, index + url.length);
        const named = slices.filter(({ sliceName }) => sliceName === url);
        return named.map((slice): Use => ({ referent: elementReferent(slice), role: 'use', site, word }));
      });
    });
  }

  private mentionOf(site: Site, { start }: Word): Mention | undefined {
    if (!this.mentions) {
      this.mentions = new Map();
      for (const mention of this.record.mentions) {
        const byStart = this.mentions.get(mention.site) ?? new Map<number, Mention>();
        this.mentions.set(mention.site, byStart.set(mention.word.start, mention));
      }
    }
    return this.mentions.get(site)?.get(start);
  }

  /** The same for every way to write the path, without its last `levels` steps and with `name` after it. */
  private pathKey({ steps, codes, caretSteps }: ExpandedRule, levels: number, name: string): string {
    const keys = steps.concat(caretSteps).map((step) => {
      const { name, brackets } = step.segment;
      const slices = brackets.filter(({ text }) => !isIndex(text)).map(({ text }) => text);
      const index =
        this.record.indexes.get(step) ?? Number(brackets.find(({ text }) => isIndex(text))?.text ?? 0);
      return `${step === caretSteps[0] ? '^' : ''}${name.text}[${slices}][${index}]`;
    });
    return [...codes.map(({ code }) => code.code.text), ...keys.slice(0, -levels), name].join('.');
  }

  private remember(expanded: ExpandedRule, value: Value, name: string): void {
    const word = value.kind === 'canonical' ? value.targets[0] : value.kind === 'name' ? value : undefined;
    const text = value.kind === 'string' ? value.value : word && this.model.withoutAlias(word.text);
    const [definition] = text ? this.model.definitions.local.get(text.split('|')[0]) : [];
    if (definition) this.assigned.set(this.pathKey(expanded, 1, name), definition);
  }

  /** After its `#`, a content reference has an element's id, which starts with the id of its structure. */
  private contentUses(site: Site, reference: Word): Use[] {
    const { model } = this;
    const hash = reference.text.lastIndexOf('#');
    const base = model.withoutAlias(reference.text.slice(0, Math.max(hash, 0)));
    const structure = base ? model.definitions.find(base, STRUCTURE_KINDS) : model.definitionOf(this.user);
    if (hash < 0 || !structure) return [];
    let element = model.trees.open(structure);
    return [...reference.text.slice(hash).matchAll(/[^#.]+/g)].flatMap(
      ({ 0: name, index }, depth): Use | [] => {
        const word = partOf(reference, hash + index, hash + index + name.length);
        if (depth === 0)
          return name === structure.id
            ? { referent: definitionReferent(structure), role: 'address', site, word }
            : [];
        element = element?.child(name);
        return element ? { referent: elementReferent(element), role: 'use', site, word } : [];
      },
    );
  }

  private codeUse(expanded: ExpandedRule, word: Word): Use | undefined {
    const system = this.assigned.size > 0 && this.assigned.get(this.pathKey(expanded, 1, 'system'));
    if (!system || system.kind !== 'codeSystem' || word.text.length !== word.end - word.start)
      return undefined;
    const { site } = expanded;
    const referent = codeReferent(ownerOf(system), word.text);
    return { referent, role: 'use', site, word, mention: this.mentionOf(site, word) };
  }

  private sliceUse(expanded: ExpandedRule, last: Step, word: Word): Use | undefined {
    const { site, steps, caretSteps } = expanded;
    const { name } = last.segment;
    let slice: Element | undefined;
    if (name.text === 'sliceName' && caretSteps.length === 1) {
      const step = steps.at(-1);
      const bracket = step?.segment.brackets.at(-1);
      const mention = step && bracket && this.mentionOf(step.site, bracket);
      slice = mention?.kind === 'slice' ? mention.element : undefined;
    } else if (name.text === 'url' && !word.text.includes(':')) {
      const mention = this.mentionOf(last.site, name);
      const scope = mention?.kind === 'element' ? mention.scope : undefined;
      const extension = this.assigned.get(this.pathKey(expanded, 2, 'url'));
      const outer = extension && this.model.trees.open(extension)?.child('extension');
      slice = subExtension(scope?.sliced ?? scope, word.text) ?? subExtension(outer, word.text);
    }
    return slice?.sliceName === word.text
      ? { referent: elementReferent(slice), role: 'use', site, word }
      : undefined;
  }

  private addressUse(site: Site, string: Word): Use | undefined {
    if (/\s/.test(string.text)) return undefined;
    const isContained = string.text.startsWith('#');
    const word = isContained ? partOf(string, 1) : partOf(string, 0, string.text.search(ADDRESS_END));
    const target = isContained ? this.contained(word.text) : definitionAt(this.model, word.text);
    return target && { referent: definitionReferent(target), role: 'address', site, word };
  }

  /** The instance with this id that the item holds inline. */
  private contained(id: string): Definition | undefined {
    for (const mention of this.record.mentions) {
      const definition =
        mention.kind === 'name' && mention.role === 'instance' ? mention.definition : undefined;
      if (definition?.id === id && isLocal(definition)) return definition;
    }
    return undefined;
  }
}
