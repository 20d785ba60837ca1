// Writes value sets and code systems. Where their own rules cannot give the content, caret rules do.
import { entriesOf, isObject } from '../fhir/assigned-values';
import type { Json, JsonObject } from '../fhir/resources';
import { canPrintLoneDefinition, type FilterParts } from '../syntax/print';
import { canPrintCode, canPrintWord, printCode, printString } from '../syntax/print-values';
import type { ItemContext } from './core/context';
import type { Line, Proposal } from './core/entry';
import { pointerTo, type Pointer } from './core/shortcuts';
import { textOf, without } from './core/source';
import { defaultsOf, describingKeywords, metadataLines } from './values/metadata';
import { caretLines } from './values/nodes';
import { ValueWriter } from './values/value-writer';

const CONCEPT_PROPERTIES = ['concept', 'code', 'parent', 'child'];

function hasCode(concept: Json): concept is JsonObject & { code: string } {
  return isObject(concept) && typeof concept.code === 'string' && canPrintCode(concept.code);
}

/** Writes the caret rules for what a concept has beyond `present`. */
function conceptCarets(
  context: ItemContext,
  id: string,
): (concept: JsonObject, present: JsonObject, at: Pointer, depth: number) => Line[] {
  const shape = context.shapeOf(id.split('.')[0])?.find(id);
  const writer = new ValueWriter(context);
  return (concept, present, at, depth) => {
    const keys = Object.keys(concept).filter((key) => key !== 'concept' && present[key] === undefined);
    return shape ? caretLines(writer.members(shape, concept, at, present, keys), { depth }) : [];
  };
}

function countOf(concepts: Json | undefined): number {
  return entriesOf(concepts).reduce<number>(
    (sum, one) => sum + 1 + (isObject(one) ? countOf(one.concept) : 0),
    0,
  );
}

function hasCodes(concepts: Json | undefined): boolean {
  return entriesOf(concepts).every((concept) => hasCode(concept) && hasCodes(concept.concept));
}

export function proposeCodeSystem(context: ItemContext): Proposal {
  const { json } = context.entry;
  const keywords = describingKeywords(context);
  const count = json.content === 'complete' ? countOf(json.concept) || undefined : undefined;
  const present = { ...defaultsOf(context), count };
  if (!hasCodes(json.concept) || !context.shortcuts.take('plain', '/concept'))
    return { keywords, lines: metadataLines(context, json, present, keywords) };
  const carets = conceptCarets(context, 'CodeSystem.concept');
  const linesOf = (holder: JsonObject, holderAt: Pointer, depth: number): Line[] =>
    entriesOf(holder.concept)
      .filter(hasCode)
      .flatMap((concept, index) => {
        const at = pointerTo(`${holderAt}/concept`, index);
        const { code } = concept;
        const [display, text] = [concept.display, concept.definition].map(textOf);
        const definition = text && (display || canPrintLoneDefinition(text)) ? text : undefined;
        return [
          { rule: { kind: 'concept', depth, code: { code, display }, definition }, at },
          ...carets(concept, { code, display, definition }, at, depth + 1),
          ...linesOf(concept, at, depth + 1),
        ];
      });
  return {
    keywords,
    lines: [...metadataLines(context, without(json, 'concept'), present, keywords), ...linesOf(json, '', 0)],
  };
}

function filterOf(filter: Json): FilterParts | undefined {
  if (!isObject(filter) || Object.keys(filter).length !== 3) return undefined;
  const [property, operator, value] = [filter.property, filter.op, filter.value].map(textOf);
  if (!property || !operator || !value || !canPrintWord(property) || !canPrintWord(operator))
    return undefined;
  if (operator === 'exists')
    return { property, operator, value: /^(true|false)$/.test(value) ? value : printString(value) };
  const isCode =
    operator !== 'regex' &&
    CONCEPT_PROPERTIES.includes(property) &&
    canPrintCode(value) &&
    !value.includes(',');
  return { property, operator, value: isCode ? printCode(value) : printString(value) };
}

/** Undefined where the component has something that these rules cannot say. */
function componentLines(
  context: ItemContext,
  component: Json,
  exclude: boolean,
  at: Pointer,
): Line[] | undefined {
  if (!isObject(component)) return undefined;
  const { names, entry } = context;
  const [url, version] = [component.system, component.version].map(textOf);
  const system = url && names.system(url, version === undefined && !entry.json.contained);
  const urls = entriesOf(component.valueSet).map(String);
  const filters = entriesOf(component.filter).map(filterOf);
  const concepts = entriesOf(component.concept);
  const words = [...urls, ...(version ? [version] : [])];
  if (url ? !system : urls.length === 0 || concepts.length > 0) return undefined;
  if (!words.every(canPrintWord) || !filters.every((one) => one !== undefined) || !concepts.every(hasCode))
    return undefined;
  const valueSets = urls.map((one) => names.valueSet(one));
  if (concepts.length === 0) {
    const versioned = system && version ? `${system}|${version}` : system;
    return [{ rule: { kind: 'component', exclude, system: versioned, valueSets, filters }, at }];
  }
  const carets = conceptCarets(context, 'ValueSet.compose.include.concept');
  return concepts.flatMap((concept, index): Line[] => {
    const conceptAt = pointerTo(`${at}/concept`, index);
    const code = { system, version, code: concept.code, display: textOf(concept.display) };
    const more = carets(concept, { code: code.code, display: code.display }, conceptAt, 0);
    // Only a code that is listed with nothing else around it gives the rules below it their context.
    const subject =
      exclude || valueSets.length > 0 ? { path: printCode({ ...code, display: undefined }) } : { depth: 1 };
    return [
      { rule: { kind: 'component', exclude, code, valueSets }, at: conceptAt },
      ...more.map((line) => ({ ...line, rule: { ...line.rule, ...subject } })),
    ];
  });
}

export function proposeValueSet(context: ItemContext): Proposal {
  const { json } = context.entry;
  const keywords = describingKeywords(context);
  const present = defaultsOf(context) ?? {};
  const compose = isObject(json.compose) ? json.compose : {};
  const components = (['include', 'exclude'] as const).flatMap((side) =>
    entriesOf(compose[side]).map((one, at) =>
      componentLines(context, one, side === 'exclude', `/compose/${side}/${at}`),
    ),
  );
  if (!components.every((lines) => lines !== undefined) || !context.shortcuts.take('plain', '/compose'))
    return { keywords, lines: metadataLines(context, json, present, keywords) };
  return {
    keywords,
    lines: [...metadataLines(context, without(json, 'compose'), present, keywords), ...components.flat()],
  };
}
