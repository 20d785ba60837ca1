// Codes, quantities and ratios.
import { currentValue, isObject } from '../../fhir/assigned-values';
import { isUri, splitVersion, withoutVersion } from '../../fhir/canonicals';
import type { JsonObject } from '../../fhir/resources';
import { UCUM } from '../../fhir/well-known-systems';
import { printString } from '../../syntax/print-values';
import type { CodeValue, QuantityValue, RatioValue } from '../../syntax/tree';
import { nameOf } from '../core/definitions';
import { lookUp, mayBeInMissingPackage, resolveUrl, type Resolved } from '../core/names';
import { label } from '../paths/label';
import { quote, replacement } from '../../source/suggestions';
import { checkLocalCode } from '../codes/local-codes';
import {
  CODED_TEXT,
  converted,
  isQuantity,
  present,
  reportMismatch,
  type Converted,
  type Target,
} from './target';

function recordCode({ checker, site, element }: Target, value: CodeValue): Resolved | undefined {
  const system = value.system && lookUp(checker, site, value.system, 'codeSystem', { element });
  checker.mentions.push({
    kind: 'code',
    site,
    word: value.code,
    system: system?.definition,
    hasSystem: system !== undefined,
    element,
  });
  return system;
}

/** Undefined where the system is at fault. */
function systemUrl({ checker, site, type = '' }: Target, system: Resolved): string | undefined {
  const { definition, text, word, isUnknownAlias } = system;
  const valueSet = definition ? undefined : checker.model.definitions.find(text, ['valueSet']);
  if (isUnknownAlias) return undefined;
  if (CODED_TEXT.includes(type) && (valueSet || (!definition && !isUri(withoutVersion(text))))) {
    const message = `${quote(text)} is not a code system. SUSHI keeps only the code here, since the element is a ${type}.`;
    if (!mayBeInMissingPackage(checker.model, text)) checker.report('ignored-system', site, word, message);
    return text;
  }
  if (!valueSet) return resolveUrl(checker, system);
  if (mayBeInMissingPackage(checker.model, text) && !isUri(text)) return undefined;
  const message = `${nameOf(valueSet)} is a value set. Before the #, write the code system that defines the code.`;
  checker.report('invalid-value', site, word, message);
  return undefined;
}

/** An address with a # in it reads as a code, of which an element of this type keeps only the end. */
function warnOfLostAddress(
  { checker, site, type, element }: Target,
  value: CodeValue,
  system: Resolved,
): void {
  const isAddress = type === 'uri' || (type === 'string' && !system.alias && !system.definition);
  if (!element || !isAddress || !isUri(withoutVersion(system.text))) return;
  const whole = printString(`${system.text}#${value.code.text}`);
  const message = `Without quotes this is a code, so ${label(element)} gets only ${quote(value.code.text)}. Write ${whole}.`;
  checker.report('ignored-system', site, value, message, { repairs: [replacement(value, whole)] });
}

export function convertCode(target: Target, value: CodeValue): Converted | undefined {
  const { checker, site, element, type } = target;
  const resolved = recordCode(target, value);
  const url = resolved && systemUrl(target, resolved);
  if (resolved && (url === undefined || !checkLocalCode(checker, site, value.code, resolved.definition)))
    return undefined;
  if (!element || type === undefined) return undefined;
  const code = value.code.text;
  if (resolved) warnOfLostAddress(target, value, resolved);
  if (CODED_TEXT.includes(type)) return converted(target, code);
  const [system, version] = url === undefined ? [] : splitVersion(url);
  const display = value.display?.value || undefined;
  const coding = present({ code, system, version, display });
  const current = currentValue(element);
  const kept: JsonObject = isObject(current) ? current : {};
  if (type === 'Coding') return converted(target, coding);
  if (type === 'CodeableConcept') return converted(target, { coding: [coding] });
  if (type === 'CodeableReference')
    return {
      ...converted(target, present({ concept: { coding: [coding] }, reference: kept.reference })),
      part: 'concept',
    };
  if (isQuantity(target))
    return converted(
      target,
      present({ code, system: url, unit: display, value: kept.value, comparator: kept.comparator }),
    );
  return reportMismatch(target, value, 'a code');
}

function quantityJson(
  target: Target,
  { number, unit, code, display }: QuantityValue,
): JsonObject | undefined {
  const system = code && recordCode({ ...target, element: undefined }, code);
  if (system?.isUnknownAlias) return undefined;
  return present({
    value: number && Number(number.text),
    code: unit?.text || code?.code.text,
    system: unit ? UCUM : system?.text,
    unit: (display ?? code?.display)?.value || undefined,
  });
}

export function convertQuantity(target: Target, value: QuantityValue): Converted | undefined {
  const json = quantityJson(target, value);
  return isQuantity(target) ? json && converted(target, json) : reportMismatch(target, value, 'a quantity');
}

export function convertRatio(target: Target, value: RatioValue): Converted | undefined {
  const [numerator, denominator] = [value.numerator, value.denominator].map(
    (part) => part && quantityJson(target, part),
  );
  if (target.type !== 'Ratio') return reportMismatch(target, value, 'a ratio');
  return numerator && denominator && converted(target, { numerator, denominator });
}
