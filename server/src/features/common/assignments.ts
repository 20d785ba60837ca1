// What an item's rules assign next to a value: the system beside a code, or the url above a sub-extension.
import type { DefinitionKind } from '../../fhir/library';
import type { LocalDefinition } from '../../compiler/core/identity';
import type { ItemRecord, Mention } from '../../compiler/core/record';
import type { Model } from '../../project/model';
import { isIndex, type ExpandedRule } from '../../source/expansion/expanded-rule';
import type { Site } from '../../source/places';
import type { Value, Word } from '../../syntax/tree';

export function assignedValue({ rule }: ExpandedRule): Value | undefined {
  return rule.kind === 'assignment' || rule.kind === 'caret' ? rule.value : undefined;
}

export function lastName({ steps, caretSteps }: ExpandedRule): string | undefined {
  return (caretSteps.at(-1) ?? steps.at(-1))?.segment.name.text;
}

/** An alias is replaced by its value, and a `Canonical(…)` by the name in it. */
export function textOf(model: Model, value: Value | undefined): string | undefined {
  if (value?.kind === 'string') return value.value;
  if (value?.kind === 'code') return value.code.text;
  const word = value?.kind === 'canonical' ? value.targets.at(0) : value?.kind === 'name' ? value : undefined;
  return word && model.withoutAlias(word.text);
}

export function localNamed(
  model: Model,
  text: string | undefined,
  kind: DefinitionKind,
): LocalDefinition | undefined {
  return text ? model.definitions.local.get(text.split('|')[0]).find((one) => one.kind === kind) : undefined;
}

export class Assignments {
  /** For each element name that was asked for, the values by path. */
  private readonly byName = new Map<string, Map<string, Value>>();
  private mentions?: Map<Site, Map<number, Mention>>;

  constructor(
    readonly model: Model,
    readonly record: ItemRecord,
  ) {}

  /** The text that is assigned to the element `name`, `levels` steps up from the end of the rule's path. */
  near(expanded: ExpandedRule, levels: number, name: string): string | undefined {
    let values = this.byName.get(name);
    if (!values) {
      this.byName.set(name, (values = new Map()));
      for (const rule of this.record.rules) {
        const value = assignedValue(rule);
        if (value && lastName(rule) === name) values.set(this.pathKey(rule, 1), value);
      }
    }
    return values.size > 0 ? textOf(this.model, values.get(this.pathKey(expanded, levels))) : undefined;
  }

  mentionOf(site: Site, { start }: Word): Mention | undefined {
    if (!this.mentions) {
      this.mentions = new Map();
      for (const mention of this.record.mentions) {
        const byStart = this.mentions.get(mention.site) ?? new Map<number, Mention>();
        this.mentions.set(mention.site, byStart.set(mention.word.start, mention));
      }
    }
    return this.mentions.get(site)?.get(start);
  }

  /** The path without its last `levels` steps. It is the same for every way to write the path. */
  private pathKey({ steps, codes, caretSteps }: ExpandedRule, levels: number): string {
    const keys = steps.concat(caretSteps).map((step) => {
      const { name, brackets } = step.segment;
      const slices = brackets.filter(({ text }) => !isIndex(text)).map(({ text }) => text);
      const index =
        this.record.indexes.get(step) ?? Number(brackets.find(({ text }) => isIndex(text))?.text ?? 0);
      return `${step === caretSteps[0] ? '^' : ''}${name.text}[${slices}][${index}]`;
    });
    return [...codes.map(({ code }) => code.code.text), ...keys.slice(0, -levels)].join('.');
  }
}
