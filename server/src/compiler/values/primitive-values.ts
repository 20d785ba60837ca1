import { NUMBER_FORMATS, STRING_FORMATS } from '../../fhir/primitives';
import { canPrintCode, printCode, printReference, printString } from '../../syntax/print-values';
import type { BooleanValue, NumberValue, Span } from '../../syntax/tree';
import { textAt } from '../../source/places';
import type { Repair } from '../../source/reporter';
import { quote, replacement } from '../../source/suggestions';
import { converted, reportMismatch, type Converted, type Target } from './target';
import { compactXhtml, xmlFault } from './xhtml';

/** Rewrites bare or quoted text as the literal that the type takes. */
export function literalRepairs({ type = '' }: Target, span: Span, text: string): Repair[] {
  if (/["\\\n]/.test(text) || text === '') return [];
  // The text may be a code already, with or without its system.
  if (text.includes('#') && /^(code|Coding|CodeableConcept)$/.test(type))
    return /\s|#$/.test(text) ? [] : [replacement(span, text, text.startsWith('#') && type === 'code')];
  if (type === 'code' && canPrintCode(text)) return [replacement(span, printCode(text), true)];
  if (type === 'Coding' || type === 'CodeableConcept')
    return canPrintCode(text) ? [replacement(span, printCode(text))] : [];
  if (type === 'boolean')
    return /^(true|false)$/i.test(text) ? [replacement(span, text.toLowerCase(), true)] : [];
  if (type === 'Reference') return /\s/.test(text) ? [] : [replacement(span, printReference(text))];
  const numberFormat = NUMBER_FORMATS.get(type);
  if (numberFormat)
    return /^[+-]?\d+(\.\d+)?$/.test(text) && numberFormat.accepts(Number(text))
      ? [replacement(span, text, true)]
      : [];
  return STRING_FORMATS.get(type)?.accepts(text) ? [replacement(span, printString(text))] : [];
}

/** A string, a date, an alias's value or a canonical's URL. */
export function convertText(
  target: Target,
  span: Span,
  text: string,
  given = 'a string',
): Converted | undefined {
  const { checker, site, type } = target;
  if (type === undefined) return undefined;
  const format = STRING_FORMATS.get(type);
  if (!format)
    return reportMismatch(
      target,
      span,
      given,
      textAt(site, span).includes(text) ? literalRepairs(target, span, text) : [],
    );
  const fault = type === 'xhtml' ? xmlFault(span, text) : undefined;
  if (fault !== undefined || !format.accepts(text)) {
    const message =
      fault === undefined
        ? `${quote(text)} is not a valid ${type}: expected ${format.expected}.`
        : `This is not well-formed XHTML: ${fault}.`;
    checker.report('invalid-value', site, span, message);
    return undefined;
  }

  // SUSHI compares XHTML only after it has rewritten the spacing.
  if (type === 'xhtml') return { ...converted(target, {}, true), exact: () => compactXhtml(span, text) };
  return converted(target, text);
}

export function convertNumber(target: Target, value: NumberValue): Converted | undefined {
  const { checker, site, type = '' } = target;
  const format = NUMBER_FORMATS.get(type);
  if (STRING_FORMATS.get(type)?.accepts(value.text) && type.startsWith('date')) {
    const repairs = [replacement(value, printString(value.text), true)];
    checker.report(
      'invalid-value',
      site,
      value,
      'A year without quotes is read as a number. Put it in double quotes.',
      {
        repairs,
      },
    );
    return undefined;
  }
  if (!format) return reportMismatch(target, value, 'a number', literalRepairs(target, value, value.text));
  const number = Number(value.text);
  if (!format.accepts(number)) {
    checker.report(
      'invalid-value',
      site,
      value,
      `${value.text} is not a valid ${type}: expected ${format.expected}.`,
    );
    return undefined;
  }

  if (type !== 'integer64') return converted(target, number);
  // JSON has it as a string, since a number would lose digits.
  const digits = value.text.replace(/\.0*$/, '');
  return converted(
    target,
    /^[+-]?\d+$/.test(digits)
      ? BigInt(digits).toString()
      : number.toLocaleString('en', { useGrouping: false }),
  );
}

export function convertBoolean(target: Target, value: BooleanValue): Converted | undefined {
  if (target.type === 'boolean') return converted(target, value.text === 'true');
  return reportMismatch(target, value, 'a boolean', literalRepairs(target, value, value.text));
}
