// Writes the rules, keywords and items of FSH. Paths and values come as text, from print-values.ts.
import {
  joinWords,
  printArgument,
  printCardinality,
  printCode,
  printString,
  printText,
  printTypes,
  type CardinalityParts,
  type CodeParts,
  type TypeParts,
} from './print-values';
import type { ItemKind } from './tree';

export interface SliceParts extends CardinalityParts {
  readonly name: string;
  readonly extension?: string;
}

export interface FilterParts {
  readonly property: string;
  readonly operator: string;
  readonly value?: string;
}

/** A text whose lines may go in triple quotes, at the rule's indent. */
export interface LongText {
  readonly text: string;
}

interface Subject {
  /** An element's path, or the codes of a concept, as written. */
  readonly path?: string;
  /** How many levels the rule is indented. */
  readonly depth?: number;
}

export type RuleParts = Subject &
  (
    | { readonly kind: 'path' }
    | ({ readonly kind: 'cardinality' } & CardinalityParts)
    | { readonly kind: 'binding'; readonly valueSet: string; readonly strength?: string }
    | { readonly kind: 'assignment'; readonly value: string | LongText; readonly exactly?: boolean }
    | { readonly kind: 'caret'; readonly caretPath: string; readonly value: string | LongText }
    | { readonly kind: 'contains'; readonly slices: readonly SliceParts[] }
    | { readonly kind: 'only'; readonly types: readonly TypeParts[] }
    | { readonly kind: 'obeys'; readonly invariants: readonly string[] }
    | { readonly kind: 'insert'; readonly ruleSet: string; readonly arguments?: readonly string[] }
    | ({
        readonly kind: 'addElement';
        readonly types?: readonly TypeParts[];
        readonly contentReference?: string;
        readonly short: string;
        readonly definition?: string;
      } & CardinalityParts)
    | {
        readonly kind: 'mapping';
        readonly map: string;
        readonly comment?: string;
        readonly language?: string;
      }
    | { readonly kind: 'concept'; readonly code: CodeParts; readonly definition?: string }
    | {
        readonly kind: 'component';
        readonly exclude?: boolean;
        /** Absent in `codes from …`. */
        readonly code?: CodeParts;
        readonly system?: string;
        readonly valueSets?: readonly string[];
        readonly filters?: readonly FilterParts[];
      }
  );

/** A context is a name or a URL with its path, or else a FHIRPath expression. */
export type ContextParts = string | { readonly expression: string };

/** Keywords are written in the order in which they are given. */
export interface KeywordParts {
  readonly Parent?: string;
  readonly InstanceOf?: string;
  readonly Source?: string;
  readonly Target?: string;
  readonly Id?: string;
  readonly Title?: string;
  readonly Description?: string;
  readonly Usage?: string;
  readonly Severity?: string;
  readonly Expression?: string;
  readonly XPath?: string;
  readonly Context?: readonly ContextParts[];
  readonly Characteristics?: readonly string[];
}

export interface ItemParts {
  readonly kind: Exclude<ItemKind, 'Alias'>;
  readonly name: string;
  /** Of a rule set. */
  readonly parameters?: readonly string[];
  readonly keywords?: KeywordParts;
  readonly rules?: readonly RuleParts[];
}

const INDENT = '  ';

export function printAlias(name: string, url: string): string {
  return `Alias: ${name} = ${url}`;
}

/** With no line break at its end. */
export function printItem({ kind, name, parameters, keywords = {}, rules = [] }: ItemParts): string {
  const header = `${kind}: ${name}${parameters?.length ? `(${parameters.join(', ')})` : ''}`;
  return [header, ...printKeywords(keywords), ...rules.map(printRule)].join('\n');
}

export function printKeywords(keywords: KeywordParts): string[] {
  return (Object.keys(keywords) as (keyof KeywordParts)[]).flatMap((keyword) => {
    const value = keywordValue(keywords, keyword);
    return value ? [`${keyword}: ${value}`] : [];
  });
}

export function printContext(context: ContextParts): string {
  return typeof context === 'string' ? context : printString(context.expression);
}

function keywordValue(keywords: KeywordParts, keyword: keyof KeywordParts): string | undefined {
  if (keyword === 'Context') return keywords.Context?.map(printContext).join(', ');
  if (keyword === 'Characteristics') return keywords.Characteristics?.map(printCode).join(', ');
  const value = keywords[keyword];
  if (value === undefined) return undefined;
  switch (keyword) {
    case 'Description':
      return printText(value);
    case 'Title':
    case 'Target':
    case 'Expression':
    case 'XPath':
      return printString(value);
    case 'Usage':
    case 'Severity':
      return printCode(value);
    default:
      return value;
  }
}

export function printRule(rule: RuleParts): string {
  const indent = INDENT.repeat(rule.depth ?? 0);
  return indent + joinWords('*', rule.path, predicate(rule, indent));
}

/** `* path = value`, the commonest rule. */
export function printAssignment(path: string, value: string): string {
  return printRule({ kind: 'assignment', path, value });
}

/** One entry of a `contains` rule. */
export function printSlice(slice: SliceParts): string {
  return joinWords(slice.extension && `${slice.extension} named`, slice.name, printCardinality(slice));
}

/** What follows the rule's path. */
function predicate(rule: RuleParts, indent: string): string {
  const valueOf = (value: string | LongText): string =>
    typeof value === 'string' ? value : printText(value.text, indent);
  const optionalText = (text: string | undefined): string | undefined =>
    text === undefined ? undefined : printText(text, indent);
  switch (rule.kind) {
    case 'path':
      return '';
    case 'cardinality':
      return printCardinality(rule);
    case 'binding':
      return joinWords('from', rule.valueSet, rule.strength && `(${rule.strength})`);
    case 'assignment':
      return `= ${valueOf(rule.value)}${rule.exactly ? ' (exactly)' : ''}`;
    case 'caret':
      return `^${rule.caretPath} = ${valueOf(rule.value)}`;
    case 'contains': {
      const gap = rule.slices.length > 1 ? `\n${indent}${INDENT}${INDENT}` : ' ';
      return `contains${gap}${rule.slices.map(printSlice).join(` and${gap}`)}`;
    }
    case 'only':
      return `only ${printTypes(rule.types)}`;
    case 'obeys':
      return `obeys ${rule.invariants.join(' and ')}`;
    case 'insert':
      return `insert ${rule.ruleSet}${rule.arguments?.length ? `(${rule.arguments.map(printArgument).join(', ')})` : ''}`;
    case 'addElement':
      return joinWords(
        printCardinality(rule),
        rule.contentReference ? `contentReference ${rule.contentReference}` : printTypes(rule.types ?? []),
        printString(rule.short),
        optionalText(rule.definition),
      );
    case 'mapping':
      return joinWords(
        '->',
        printString(rule.map),
        rule.comment !== undefined && printString(rule.comment),
        rule.language && printCode(rule.language),
      );
    case 'concept':
      return joinWords(printCode(rule.code), definitionAfter(rule.code, rule.definition, indent));
    case 'component':
      return component(rule);
  }
}

/** With no display before it, only triple quotes mark a text as the definition. */
function definitionAfter(
  code: CodeParts,
  definition: string | undefined,
  indent: string,
): string | undefined {
  if (definition === undefined) return undefined;
  const text = printText(definition, indent);
  return code.display !== undefined || text.startsWith('"""') ? text : `"""${definition}"""`;
}

/** Whether a concept that has no display can be given this definition in its own rule. */
export function canPrintLoneDefinition(definition: string): boolean {
  if (printText(definition).startsWith('"""')) return true;
  return /^\S/.test(definition) && printString(definition) === `"${definition}"`;
}

function component(rule: Extract<RuleParts, { kind: 'component' }>): string {
  const { exclude, code, system, valueSets = [], filters = [] } = rule;
  const sources = [
    system && `system ${system}`,
    valueSets.length > 0 && `valueset ${valueSets.join(' and ')}`,
  ];
  const from = sources.filter(Boolean).join(' and ');
  const conditions = filters.map(({ property, operator, value }) => joinWords(property, operator, value));
  return joinWords(
    exclude ? 'exclude' : !code && 'include',
    code ? printCode(code) : 'codes',
    from && `from ${from}`,
    conditions.length > 0 && `where ${conditions.join(' and ')}`,
  );
}
