// The FHIRPath expressions that an item holds or obeys, each with what it starts from.
import type { Element } from '../../fhir/element';
import type { ExtensionContext } from '../../fhir/library';
import { contextElement } from '../../fhirpath/context-elements';
import type { PathDefinitions } from '../../fhirpath/path-types';
import { specializationsAmong } from '../../fhirpath/specializations';
import type { Setting } from '../../fhirpath/type-check';
import type { Declaration } from '../../source/declaration';
import type { Step } from '../../source/expansion/expanded-rule';
import { textAt, type Site } from '../../source/places';
import { expressionOf } from '../core/invariant-parts';
import type { Queries } from '../core/queries';
import type { ExpressionRule, ItemRecord } from '../core/record';
import type { WrittenString } from './string-offsets';

export interface WrittenExpression {
  readonly site: Site;
  readonly value: WrittenString;
  readonly setting: Setting;
}

export type Applied = Pick<ItemRecord, 'rules' | 'expressionRules' | 'root' | 'contexts'>;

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

function ofElement(model: Queries, { expanded, element }: ExpressionRule): WrittenExpression[] {
  const { rule, site, caretSteps } = expanded;
  if (rule.kind === 'obeys') {
    return rule.invariants
      .flatMap(({ text }) => model.named('Invariant', text).slice(0, 1))
      .flatMap((invariant) => ofInvariant(model, invariant, on([element])));
  }
  return rule.kind === 'caret' && rule.value?.kind === 'string' && ON_AN_ELEMENT.test(dotted(caretSteps))
    ? [{ site, value: rule.value, setting: on([element]) }]
    : [];
}

function ofContextInvariants(model: Queries, { rules, contexts = [] }: Applied): WrittenExpression[] {
  const hostOf = (context: ExtensionContext): Element | undefined =>
    contextElement(context, pathDefinitions(model));
  return rules.flatMap(({ rule, site, caretSteps, hasPath }) =>
    rule.kind === 'caret' &&
    rule.value?.kind === 'string' &&
    !hasPath &&
    dotted(caretSteps) === 'contextInvariant'
      ? { site, value: rule.value, setting: on(contexts.map(hostOf)) }
      : [],
  );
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
  const found = (item.expressionRules ?? []).flatMap((rule) => ofElement(model, rule));
  if (kind === 'Extension') found.push(...ofContextInvariants(model, item));
  for (const { type, expression, site, span } of item.contexts ?? []) {
    if (type === 'fhirpath' && site && span && textAt(site, span).startsWith('"'))
      found.push({ site, value: { ...span, value: expression }, setting: { kind: 'context' } });
  }
  return found;
}
