// The tree table of a structure: name, flags, cardinality, type, and description with constraints.
import { withoutVersion } from '../../fhir/canonicals';
import { codeOfType } from '../../fhir/element-json';
import { typeNamed } from '../../fhir/facts';
import { definitionOf } from '../../fhir/merge/definition';
import { isPrimitive } from '../../fhir/primitives';
import { extensionUrlOf } from '../../fhir/relatives';
import type { ConstraintJson, ElementJson, TypeJson } from '../../fhir/resources';
import type { Drawing } from '../core/drawing';
import { h, Html, isEmpty, markupOf, separated, type Content } from '../core/html';
import { table, type Icon, type Row } from '../core/table';
import { breakable, dim, line } from '../core/widgets';
import { canUnfold, type Shown } from './elements';
import * as phrases from './phrases';

const COLUMNS = ['Name', 'Flags', 'Card.', 'Type', 'Description & Constraints'];
/** A choice with more types lists them in its own row. */
const MOST_TYPE_ROWS = 12;
/** A longer one may not fit a narrow window, and breaks between its words. */
const LONGEST_UNBROKEN_NAME = 14;

const flag = (sign: string, title: string, name = 'flag'): Html => h('abbr', { class: name, title }, sign);
const MODIFIER = flag('?!', 'A modifier: it can change the meaning of other elements');
const SUMMARY = flag('Σ', 'Part of the summary');
const CONSTRAINED = flag('C', 'Has invariants, or is affected by some');
const OBLIGED = flag('O', 'Has obligations', 'flag must');

/** Every element, extension or resource has these. */
export const isUniversal = ({ key }: ConstraintJson): boolean => key === 'ele-1' || key === 'ext-1';

function iconOfType(type: TypeJson | undefined): Icon {
  const code = codeOfType(type);
  if (/^(Reference|canonical|CodeableReference)$/.test(code)) return 'reference';
  if (/^(|Base|Element|BackboneElement)$/.test(code)) return 'group';
  if (code === 'Resource') return 'resource';
  return isPrimitive(code) ? 'primitive' : 'datatype';
}

function iconOf({ element, json }: Shown): Icon {
  if (!element.parent) return element.name === 'Extension' ? 'extension' : 'resource';
  if (element.isExtensionList) return 'extension';
  if (element.sliced && !element.isChoice) return 'slice';
  if (json.slicing && !element.isChoice) return 'slicing';
  if (json.contentReference) return 'reuse';
  return (json.type?.length ?? 0) > 1 ? 'choice' : iconOfType(json.type?.[0]);
}

export class ElementRows {
  /** The key elements and the snapshot have the same cells. */
  private readonly cells = new Map<string, Content[]>();

  constructor(
    private readonly drawing: Drawing,
    private readonly baseUrl: string | undefined,
    /** The ids of the elements whose details are on the page. */
    private readonly detailed: ReadonlySet<string>,
  ) {}

  table(root: Shown, isDifferential = false, more: readonly Row[] = []): Content {
    const options = { columns: COLUMNS, kind: 'elements', noun: 'elements' } as const;
    return table(this.drawing.marks, options, [this.row(root, isDifferential), ...more]);
  }

  private row(shown: Shown, isDifferential: boolean): Row {
    const { id, json, parts } = shown;
    const cells = isDifferential ? this.cellsOf(shown, true) : this.sharedCells(shown);
    const typeRows = this.listsTypes(shown, isDifferential) ? this.typeRows(shown) : [];
    return {
      key: id,
      icon: iconOf(shown),
      cells,
      children: [...typeRows, ...parts.map((part) => this.row(part, isDifferential))],
      state: this.drawing.surroundings.isLive && canUnfold(shown) ? 'folded' : undefined,
      isStruck: json.max === '0',
    };
  }

  private sharedCells(shown: Shown): Content[] {
    let cells = this.cells.get(shown.id);
    if (!cells)
      this.cells.set(shown.id, (cells = this.cellsOf(shown, false).map((cell) => new Html(markupOf(cell)))));
    return cells;
  }

  private listsTypes({ element, json, stated }: Shown, isDifferential: boolean): boolean {
    const count = json.type?.length ?? 0;
    const isListed =
      element.isChoice && !element.hasSlices && json.max !== '0' && count > 1 && count <= MOST_TYPE_ROWS;
    return isListed && (!isDifferential || stated?.type !== undefined);
  }

  private typeRows({ element, json }: Shown): Row[] {
    return json.type!.map((type) => ({
      icon: iconOfType(type),
      cells: [
        element.typedName(typeNamed(codeOfType(type))),
        '',
        '',
        phrases.typeText(this.drawing.links, type),
        '',
      ],
    }));
  }

  private cellsOf(shown: Shown, isDifferential: boolean): Content[] {
    const { stated } = shown;
    const { min, max } = isDifferential ? { ...shown.json, ...stated } : shown.json;
    /** In the differential, what the structure does not itself state is dimmed. */
    const own = (key: string, content: Content, tag = 'span'): Content =>
      isDifferential && !(stated && key in stated) && !isEmpty(content)
        ? h(tag, 'inherited', content)
        : content;
    const cardinality = (min !== undefined || max !== undefined) && [
      own('min', min),
      stated?.min === undefined ? own('max', '..') : '..',
      own('max', max),
    ];
    return [
      this.name(shown),
      this.flags(shown, own),
      cardinality,
      !this.listsTypes(shown, isDifferential) && own('type', this.type(shown)),
      this.description(shown, isDifferential, own),
    ];
  }

  private name({ id, element: { name, sliceName, isChoice } }: Shown): Content {
    const isTyped = isChoice && sliceName?.startsWith(name.slice(0, -'[x]'.length));
    const own = sliceName ?? name;
    const words = own.length > LONGEST_UNBROKEN_NAME ? breakable(own, /(?<=[a-z])(?=[A-Z])/) : own;
    const label = sliceName === undefined || isTyped ? words : [dim(`${name}:`), h('wbr', ''), words];
    const isLinked = this.detailed.has(id) && !this.drawing.surroundings.isLive;
    return isLinked ? h('a', { href: `#${id}` }, label) : label;
  }

  private flags({ json }: Shown, own: (key: string, content: Content) => Content): Content {
    const isConstrained =
      json.constraint?.some((one) => !isUniversal(one)) || json.condition?.some((key) => key !== 'ele-1');
    return [
      own('isModifier', json.isModifier && MODIFIER),
      own('mustSupport', json.mustSupport && phrases.MUST_SUPPORT),
      own('extension', phrases.hasObligations(json) && OBLIGED),
      own('isSummary', json.isSummary && SUMMARY),
      own('constraint', isConstrained && CONSTRAINED),
    ];
  }

  /** The `value[x]` of a simple extension that a slice names. */
  private valueOf({ element }: Shown): ElementJson | undefined {
    const value =
      element.sliced && element.isExtensionList && !element.isUnfolded && element.child('value[x]');
    return value ? definitionOf(value) : undefined;
  }

  private type(shown: Shown): Content {
    const { links } = this.drawing;
    const { element, json } = shown;
    if (!element.parent) return this.baseUrl && links.toCanonical(this.baseUrl);
    if (json.contentReference) {
      const id = json.contentReference.slice(json.contentReference.lastIndexOf('#') + 1);
      return ['See ', this.detailed.has(id) ? h('a', { href: `#${id}` }, id) : id];
    }
    const url = extensionUrlOf(element);
    const value = url && links.hasCanonical(url) ? this.valueOf(shown) : undefined;
    if (!value || ((value.type?.length ?? 0) > MOST_TYPE_ROWS && value.max !== '0'))
      return phrases.typesText(links, json.type);
    return value.max === '0' ? links.toCanonical(url!, '(Complex)') : phrases.typesText(links, value.type);
  }

  private description(
    shown: Shown,
    isDifferential: boolean,
    own: (key: string, content: Content, tag?: string) => Content,
  ): Content {
    const { links } = this.drawing;
    const { element, json, stated } = shown;
    const url = extensionUrlOf(element);
    const binding = json.binding ?? (url ? this.valueOf(shown)?.binding : undefined);
    // The differential names its own invariants. The other views leave out those of FHIR's base resources.
    const invariants = isDifferential
      ? stated?.constraint
      : json.constraint?.filter((one) => !isUniversal(one) && !one.key?.startsWith('dom-'));
    const part = (key: string, label: string, content: Content): Content =>
      own(key, line(label, content), 'div');
    const isPlainList = element.isExtensionList && !element.hasSlices && !stated?.slicing;
    return [
      own('short', json.short && h('div', '', json.short), 'div'),
      part(
        'type',
        'URL',
        url && h('span', 'url', links.toCanonical(json.type?.[0].profile?.[0] ?? url, withoutVersion(url))),
      ),
      part('slicing', 'Slice', json.slicing && !isPlainList && phrases.slicingText(json.slicing)),
      part('binding', 'Binding', binding && phrases.bindingText(links, binding)),
      part('binding', 'Additional Bindings', phrases.additionalText(links, binding)),
      phrases.valueFacts(links, json).map(([key, label, value]) => part(key, label, value)),
      line(
        'Constraints',
        separated((invariants ?? []).map(({ key, human }) => h('abbr', { title: human }, key))),
      ),
      part('extension', 'Obligations', phrases.obligationsText(links, json)),
      line('Example', stated && phrases.examplesText(links, stated)),
    ];
  }
}
