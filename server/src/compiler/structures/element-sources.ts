// From a value in a differential's element back to its rule.
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import { valueAtPath, type JsonPath } from '../../fhir/json-path';
import { chainOf } from '../../fhir/relatives';
import type { Json } from '../../fhir/resources';
import type { Rule, Span, TypeChoice, Word } from '../../syntax/tree';
import type { ValueSource, WrittenSource } from '../core/built-resource';
import { peek } from '../core/names';
import type { Queries } from '../core/queries';
import { isRuleOrigin } from '../core/record';
import { builtResource, sourceAt } from '../values/resource';
import type { DifferentialEntry } from './differential';
import { sourceOfOrigin } from './element-history';

/** The path in the whole ElementDefinition, whose lists also have the inherited entries. */
function wholePath({ positions }: DifferentialEntry, path: JsonPath): JsonPath {
  const [key, index, ...rest] = path;
  const kept = positions.get(String(key));
  return kept ? [key, kept[Number(index ?? 0)], ...rest] : path;
}

function nameOfType(
  model: Queries,
  { site }: WrittenSource,
  choices: readonly TypeChoice[],
  value: Json | undefined,
): Word | undefined {
  const wanted = typeof value === 'string' ? withoutVersion(value) : undefined;
  return choices
    .flatMap(({ names }) => names)
    .find((word) => {
      const { definition } = peek(model, site, word, 'type');
      return definition !== undefined && (definition.url === wanted || definition.type === wanted);
    });
}

/** The part of a rule that gave a value. Steps that only set facts remember the rule as a whole. */
function tellingPart(
  model: Queries,
  source: WrittenSource,
  { element, json }: DifferentialEntry,
  path: JsonPath,
): WrittenSource {
  if (source.value || !('kind' in source.span && 'indent' in source.span)) return source;
  const rule = source.span as unknown as Rule;
  const at = (span: Span | undefined): WrittenSource => (span ? { ...source, span } : source);
  const [property, member] = path;
  switch (rule.kind) {
    case 'assignment':
      return /^(fixed|pattern)/.test(String(property)) ? { ...source, value: rule.value } : source;
    case 'binding':
      return at(member === 'valueSet' ? rule.valueSet : member === 'strength' ? rule.strength : undefined);
    case 'contains':
      return at(
        rule.items.find(({ name }) => name === (isRuleOrigin(element.declared) && element.declared.span))
          ?.name,
      );
    case 'addElement':
    case 'only':
      if (property === 'type') return at(nameOfType(model, source, rule.types, valueAtPath(json, path)));
      if (rule.kind === 'only' || (property !== 'short' && property !== 'definition')) return source;
      return { ...source, value: rule[property] ?? rule.short };
    default:
      return source;
  }
}

export function elementSourceOf(
  model: Queries,
  entry: DifferentialEntry,
  path: JsonPath,
): ValueSource | undefined {
  const { draft, origin } = entry;
  const isWritten = path.length > 0 && draft?.field(String(path[0]).replace(/^_/, '')) !== undefined;
  const source = (isWritten && sourceAt(draft, wholePath(entry, path))) || sourceOfOrigin(origin);
  if (source.kind === 'written') return tellingPart(model, source, entry, path);
  if (source.kind !== 'inline' || source.item.kind !== 'Invariant') return source;
  // An invariant has no resource of its own for a finding to be passed on to.
  const inInvariant = model.buildOf(source.item)?.toConstraint?.(undefined).sourceOf(source.path);
  return inInvariant ?? { kind: 'written', site: source.site, span: source.span };
}

function segmentOf({ name, sliceName, isChoice }: Element): string {
  if (sliceName === undefined) return name;
  const isTyped = isChoice && sliceName.startsWith(name.slice(0, -'[x]'.length));
  return isTyped ? sliceName : `${name}[${sliceName.replaceAll('/', '][')}]`;
}

/** `component[size].code ^short`. The root is `.`. */
export function elementPathOf(entry: DifferentialEntry, path: JsonPath): string {
  const element = chainOf(entry.element).slice(0, -1).reverse().map(segmentOf).join('.') || '.';
  if (path.length === 0) return element;
  const isWritten = entry.draft?.field(String(path[0]).replace(/^_/, '')) !== undefined;
  const caret =
    isWritten && entry.draft ? builtResource(entry.draft).fshPathOf(wholePath(entry, path)) : path[0];
  return `${element} ^${caret}`;
}
