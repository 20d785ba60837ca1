// Values that refer to something although FSH takes them as plain strings and codes: a URL in quotes, a
// sub-extension's url, a content reference, or a code whose system is in another rule.
import type { Declaration } from '../../source/declaration';
import { isLocal, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import type { ExpandedRule, Step } from '../../source/expansion/expanded-rule';
import { isTopLevel, propertySetBy } from '../../compiler/core/identity';
import type { Model } from '../../project/model';
import type { Site } from '../../source/places';
import type { ItemRecord } from '../../compiler/core/record';
import type { Element } from '../../fhir/element';
import { extensionUrlOf } from '../../fhir/relatives';
import type { Word } from '../../syntax/tree';
import { ADDRESS_END, definitionAt } from './addresses';
import { assignedValue, Assignments, localNamed } from '../common/assignments';
import { CodeReader } from './code-uses';
import { usesInExpression, usesInKeywords } from './expression-uses';
import { contentOf, occurrence, partOf, type Occurrence, type Use } from './occurrence';
import { definitionReferent, elementReferent, itemReferent } from './referent';

/** A sub-extension's url, as FHIRPath asks for it. */
const URL_IN_FHIRPATH = /(?<=(?:\bextension\(|\burl\s*!?=)\s*')[^'\\]+(?=')/g;

export function assignedUses(model: Model, user: Declaration, record: ItemRecord): Occurrence[] {
  if (!user.name) return [];
  const reader = new AssignmentReader(model, user, record);
  return [...reader.uses(), ...reader.usesInInvariants(), ...usesInKeywords(model, user)].map((use) =>
    occurrence({ ...use, user }),
  );
}

function subExtension(list: Element | undefined, url: string): Element | undefined {
  const slice = list?.isExtensionList ? list.slice(url) : undefined;
  return slice && extensionUrlOf(slice) === undefined ? slice : undefined;
}

class AssignmentReader {
  private readonly assignments: Assignments;

  constructor(
    private readonly model: Model,
    private readonly user: Declaration,
    private readonly record: ItemRecord,
  ) {
    this.assignments = new Assignments(model, record);
  }

  uses(): Use[] {
    const { rules } = this.record;
    const ownProperties = new Set(rules.filter(isTopLevel));
    const uses: Use[] = [];
    const codes = new CodeReader(this.assignments, this.user);
    for (const expanded of rules) {
      const { rule, site, steps, caretSteps } = expanded;
      if (rule.kind === 'addElement' && rule.contentReference)
        uses.push(...this.contentUses(site, rule.contentReference));
      for (const use of codes.usesIn(expanded)) uses.push(use);
      const value = assignedValue(expanded);
      const last = caretSteps.at(-1) ?? steps.at(-1);
      const own = ownProperties.has(expanded) ? propertySetBy(rule, this.user.kind) : undefined;
      if (!last || value?.kind !== 'string' || own === 'url') continue;
      const word = contentOf(site, value);
      const use: Use | undefined =
        own === 'id'
          ? { referent: itemReferent(this.user), role: 'id', site, word }
          : (this.sliceUse(expanded, last, word) ?? this.addressUse(site, word));
      for (const one of use ? [use] : usesInExpression(this.model, site, word)) uses.push(one);
    }
    return uses;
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
      const expression = contentOf(site, value);
      return [...expression.text.matchAll(URL_IN_FHIRPATH)].flatMap(({ 0: url, index }) => {
        const word = partOf(expression, index, index + url.length);
        const named = slices.filter(({ sliceName }) => sliceName === url);
        return named.map((slice): Use => ({ referent: elementReferent(slice), role: 'use', site, word }));
      });
    });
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

  private sliceUse(expanded: ExpandedRule, last: Step, word: Word): Use | undefined {
    const { site, steps, caretSteps } = expanded;
    const { name } = last.segment;
    let slice: Element | undefined;
    if (name.text === 'sliceName' && caretSteps.length === 1) {
      const step = steps.at(-1);
      const bracket = step?.segment.brackets.at(-1);
      const mention = step && bracket && this.assignments.mentionOf(step.site, bracket);
      slice = mention?.kind === 'slice' ? mention.element : undefined;
    } else if (name.text === 'url' && !word.text.includes(':')) {
      const mention = this.assignments.mentionOf(last.site, name);
      const scope = mention?.kind === 'element' ? mention.scope : undefined;
      const extension = localNamed(this.model, this.assignments.near(expanded, 2, 'url'), 'extension');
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

  /** The instance with this id that the item contains inline. */
  private contained(id: string): Definition | undefined {
    for (const mention of this.record.mentions) {
      const definition =
        mention.kind === 'name' && mention.role === 'instance' ? mention.definition : undefined;
      if (definition?.id === id && isLocal(definition)) return definition;
    }
    return undefined;
  }
}
