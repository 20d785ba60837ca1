import { nameOf } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { isObject } from '../../fhir/assigned-values';
import type { Element } from '../../fhir/element';
import { formatCardinality, type Facts } from '../../fhir/facts';
import type { Summary } from '../../fhir/library';
import { directSlices, extensionUrlOf } from '../../fhir/relatives';
import { gapInValueSet } from '../../terminology/gaps';
import { terminologyOf } from '../../terminology/terminology';
import { definingOrigin, setterOf } from '../common/origins';
import { pageOfElement } from '../common/pages';
import {
  field,
  fshBlock,
  joined,
  paragraph,
  prose,
  shortened,
  someOf,
  type Block,
  type Card,
  type Line,
  type ListEntry,
} from './card';
import { bindingText, extensionOf, partsOf, typesText, valueOf, wordsOf } from './element-text';
import { elementObligations } from './obligations';
import { literalOf, rulesOf } from './value-text';
import { printCode } from '../../syntax/print-values';

const MOST_CODES = 12;
const MOST_SLICES = 15;
const MOST_PARTS = 40;
const DEEPEST_PART = 4;
const LONGEST_VALUE = 240;
const LONGEST_SHORT = 80;

const FACT_NAMES: readonly (readonly [string, ...(keyof Facts)[]])[] = [
  ['cardinality', 'min', 'max'],
  ['type', 'types'],
  ['binding', 'binding'],
  ['value', 'assigned'],
  ['must support', 'mustSupport'],
  ['slicing', 'slicing'],
];

export function bindingLines(model: Model, element: Element): (Line | undefined)[] {
  const { strength, valueSet } = element.facts.binding ?? {};
  if (valueSet === undefined) return [];
  const expansion = terminologyOf(model.store).expand(valueSet);
  const codes = expansion?.isComplete ? expansion.codes : [];
  // A number says nothing without its display.
  const texts = codes.map(({ code, display }) =>
    printCode({ code, display: /^[\d.-]+$/.test(code) ? display || undefined : undefined }),
  );
  const most = texts[0]?.endsWith('"') ? MOST_CODES / 2 : MOST_CODES;
  const name = model.definitions.find(valueSet, ['valueSet'])?.name;
  const isEnforced = strength === 'required' || strength === 'extensible';
  const gap = isEnforced && gapInValueSet(terminologyOf(model.store).valueSet(valueSet));
  return [
    field('Binding', joined([strength, name, { code: valueSet }])),
    field('Codes', someOf(texts, most)),
    field('Not checked offline', gap ? [`${gap}.`] : undefined),
  ];
}

/** A line, and below it the rules of a value that takes several. */
function assignedValue(model: Model, { assigned }: Facts): { line?: Line; rules?: Block } {
  // A value with a fault has no type.
  if (!assigned?.type) return {};
  const { type, value, exactly } = assigned;
  const label = exactly ? 'Fixed value' : 'Pattern';
  const literal = literalOf(model, type, value);
  if (literal !== undefined || !isObject(value))
    return { line: field(label, [{ code: shortened(literal ?? '', LONGEST_VALUE) }]) };
  return {
    line: [{ strong: `${label}:` }],
    rules: fshBlock(rulesOf(model, model.trees.rootOf(type), value)),
  };
}

function slicingLine(element: Element): Line | undefined {
  const { slicing } = element.facts;
  // Every list of extensions is sliced in the same way.
  if (!slicing || element.isExtensionList) return undefined;
  const discriminators = (slicing.discriminator ?? []).flatMap((one): Line =>
    one ? [`, by ${one.type ?? 'value'} of `, { code: one.path ?? '' }] : [],
  );
  return field('Slicing', [
    slicing.rules ?? 'open',
    slicing.ordered === true && ', ordered',
    ...discriminators,
  ]);
}

/** The definition that brought the element in, and the profiles that changed it since, each with what it set. */
function originLines(model: Model, element: Element): (Line | undefined)[] {
  const definer = definingOrigin(model, element).owner;
  const byOwner = new Map<Summary, string[]>();
  for (const [name, ...facts] of FACT_NAMES) {
    const isSet = element.facts[facts[0]] !== undefined && element.facts[facts[0]] !== false;
    const owner = isSet ? setterOf(model, element, facts) : definer;
    if (owner !== definer && owner.kind !== 'instance')
      byOwner.set(owner, [...(byOwner.get(owner) ?? []), name]);
  }
  const owners = [...byOwner].map(([owner, names]) => `${nameOf(owner)} (${names.join(', ')})`);
  const isPlain = definer.kind === 'instance' || nameOf(definer) === element.root.name;
  return [field('Defined in', [!isPlain && nameOf(definer)]), field('Constrained by', joined(owners))];
}

function partEntries(model: Model, extension: Element, depth: number, entries: ListEntry[]): void {
  for (const part of partsOf(extension)) {
    if (entries.length > MOST_PARTS) return;
    const value = valueOf(part);
    const { short } = wordsOf(model, part);
    const binding = value && bindingText(model, value.facts);
    const line: Line = [
      { strong: part.sliceName ?? '' },
      ' ',
      { code: [formatCardinality(part.facts), value && typesText(model, value.facts)].join(' ').trim() },
      binding && ` from ${binding}`,
      short && ` — ${shortened(short, LONGEST_SHORT)}`,
    ];
    entries.push({ depth, line: entries.length < MOST_PARTS ? line : ['…'] });
    if (depth + 1 < DEEPEST_PART) partEntries(model, part, depth + 1, entries);
  }
}

/** What an extension, or a part of one, holds: a value or a tree of sub-extensions. */
export function extensionContent(
  model: Model,
  extension: Element,
): { lines: (Line | undefined)[]; parts: Card } {
  const value = valueOf(extension);
  const list: ListEntry[] = [];
  partEntries(model, extension, 0, list);
  return {
    lines: value
      ? [field('Value', [{ code: typesText(model, value.facts) }]), ...bindingLines(model, value)]
      : [],
    parts: list.length > 0 ? [paragraph({ strong: 'Sub-extensions' }), { list }] : [],
  };
}

/** JSON names an inline resource's type in a property that no definition has. */
export const RESOURCE_TYPE_CARD: Card = [
  { lines: [[{ strong: 'resourceType' }], [{ code: '1..1' }, ' · ', { code: 'string' }]] },
  paragraph('The type of the resource in this element. Later paths can reach its elements.'),
];

export function takesResourceType({ parent, facts }: Element): boolean {
  return (
    parent !== undefined && facts.types.some(({ code }) => code === 'Resource' || code === 'DomainResource')
  );
}

export function elementHeading(model: Model, element: Element): Block {
  const { id, facts } = element;
  const isModifier = facts.isModifier || extensionOf(model, element)?.isModifier;
  const flags = [facts.mustSupport && 'must support', isModifier && 'modifier', facts.isSummary && 'summary'];
  const types = typesText(model, facts);
  return {
    lines: [
      [{ strong: id }],
      joined([{ code: formatCardinality(facts) }, types && { code: types }, ...flags], ' · '),
    ],
  };
}

export function elementCard(model: Model, element: Element): Card {
  const { facts } = element;
  const { short, definition } = wordsOf(model, element);
  const content = element.sliced && extensionContent(model, element);
  const url = extensionUrlOf(element);
  const slices = directSlices(element).filter(({ declared }) => declared.owner.kind !== 'instance');
  const page = pageOfElement(model, element);
  const assigned = assignedValue(model, facts);
  return [
    elementHeading(model, element),
    {
      lines: [
        field('URL', [url && { code: url }]),
        ...(content?.lines ?? []),
        ...bindingLines(model, element),
        slicingLine(element),
        field(
          'Slices',
          someOf(element.isChoice ? [] : slices.map(({ sliceName = '' }) => sliceName), MOST_SLICES),
        ),
        field('Invariants', someOf([...new Set(facts.invariants)].filter(isParticular), MOST_SLICES)),
        ...elementObligations(element),
        ...originLines(model, element),
        assigned.line,
      ],
    },
    assigned.rules,
    ...(content?.parts ?? []),
    ...prose(short),
    ...(definition?.replace(/\.$/, '') === short?.replace(/\.$/, '') ? [] : prose(definition)),
    page !== undefined && paragraph({ link: page, text: 'Documentation' }),
  ];
}

/** `ele-1` and `ext-1` hold for every element and every extension. */
function isParticular(invariant: string): boolean {
  return invariant !== 'ele-1' && invariant !== 'ext-1';
}
