// The FHIRPath expressions that an item holds or obeys, each with what it starts from.
import type { Element } from '../../fhir/element';
import type { ExtensionContext } from '../../fhir/library';
import { contextElement } from '../../fhirpath/context-elements';
import type { PathDefinitions } from '../../fhirpath/path-types';
import { specializationsAmong } from '../../fhirpath/specializations';
import type { Setting } from '../../fhirpath/type-check';
import type { Declaration } from '../../source/declaration';
import type { ExpandedRule, Step } from '../../source/expansion/expanded-rule';
import { textAt, type Site } from '../../source/places';
import { expressionOf } from '../core/invariant-parts';
import type { Queries } from '../core/queries';
import type { ItemRecord, Mention } from '../core/record';
import type { WrittenString } from './string-offsets';

export interface WrittenExpression {
  readonly site: Site;
  readonly value: WrittenString;
  readonly setting: Setting;
}

export type Applied = Pick<ItemRecord, 'rules' | 'mentions' | 'root' | 'contexts'>;

const ON_AN_ELEMENT = /^(slicing\.discriminator\.path|constraint\.expression)$/;

export function pathDefinitions({ definitions, trees, library }: Queries): PathDefinitions {
  return {
    rootOf: (codeOrUrl) => trees.rootOf(codeOrUrl),
    ancestryOf: (code) => definitions.ancestryOf(code),
    specializationsOf: (code) => specializationsAmong(definitions.all(['resource', 'type', 'logical']), code),
    isIncomplete: library.missing.length > 0,
  };
}

function on(elements: readonly (Element | undefined)[]): Setting {
  return elements.every((element) => element !== undefined)
    ? { kind: 'elements', elements }
    : { kind: 'unknown' };
}

function ofInvariant(model: Queries, invariant: Declaration, setting: Setting): WrittenExpression[] {
  const written = expressionOf(model, invariant);
  return written ? [{ ...written, setting }] : [];
}

function dotted(steps: readonly Step[]): string {
  return steps.map(({ segment }) => segment.name.text).join('.');
}

/** The element that a rule's path came to. */
function elementOf({ steps }: ExpandedRule, { root, mentions }: Applied): Element | undefined {
  const step = steps.at(-1);
  if (!step) return root;
  const word = step.segment.brackets.at(-1) ?? step.segment.name;
  const isIt = (mention: Mention): boolean => mention.word === word && mention.site === step.site;
  const mention = mentions.find(isIt);
  return mention && 'element' in mention ? mention.element : undefined;
}

function ofCaret(model: Queries, expanded: ExpandedRule, item: Applied): WrittenExpression[] {
  const { rule, site, caretSteps, hasPath } = expanded;
  const last = caretSteps.at(-1)?.segment.name.text;
  if (rule.kind !== 'caret' || rule.value?.kind !== 'string') return [];
  if (last === 'contextInvariant' && !hasPath) {
    const hostOf = (context: ExtensionContext): Element | undefined =>
      contextElement(context, pathDefinitions(model));
    return [{ site, value: rule.value, setting: on(item.contexts?.map(hostOf) ?? []) }];
  }
  const holdsPath =
    hasPath && (last === 'path' || last === 'expression') && ON_AN_ELEMENT.test(dotted(caretSteps));
  return holdsPath ? [{ site, value: rule.value, setting: on([elementOf(expanded, item)]) }] : [];
}

function ofSearchParameter({ rules }: Applied): WrittenExpression[] {
  const bases = rules.flatMap(({ rule, steps }) =>
    rule.kind === 'assignment' && rule.value?.kind === 'code' && dotted(steps) === 'base'
      ? rule.value.code.text
      : [],
  );
  return rules.flatMap(({ rule, site, steps }) =>
    rule.kind === 'assignment' && rule.value?.kind === 'string' && dotted(steps) === 'expression'
      ? { site, value: rule.value, setting: { kind: 'search', bases } as const }
      : [],
  );
}

export function expressionsIn(model: Queries, declaration: Declaration, item: Applied): WrittenExpression[] {
  const { kind } = declaration;
  if (kind === 'Invariant') return ofInvariant(model, declaration, { kind: 'unknown' });
  if (kind === 'Instance') return item.root?.name === 'SearchParameter' ? ofSearchParameter(item) : [];
  if (!item.root || kind === 'Mapping') return [];
  const found: WrittenExpression[] = [];
  for (const mention of item.mentions) {
    if (mention.kind === 'name' && mention.role === 'invariant' && mention.declaration)
      found.push(...ofInvariant(model, mention.declaration, on([mention.element])));
  }
  for (const rule of item.rules) if (rule.caretSteps.length > 0) found.push(...ofCaret(model, rule, item));
  for (const { type, expression, site, span } of item.contexts ?? []) {
    if (type === 'fhirpath' && site && span && textAt(site, span).startsWith('"'))
      found.push({ site, value: { ...span, value: expression }, setting: { kind: 'context' } });
  }
  return found;
}
