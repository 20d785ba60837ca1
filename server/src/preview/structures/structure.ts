// The part of a page that is special to a profile, an extension or a logical model.
import { idOf } from '../../fhir/element-ids';
import type { ExtensionContext } from '../../fhir/library';
import type { StoredResource } from '../../fhir/resource-store';
import type { ElementJson, JsonObject, StructureDefinitionJson } from '../../fhir/resources';
import type { Drawing } from '../core/drawing';
import { h, separated, type Content } from '../core/html';
import type { Row } from '../core/table';
import { extensionTexts } from '../core/values';
import { code, dim, section, tabs, type Fact } from '../core/widgets';
import { bindingsTable, elementDetails, hasDetails, invariantsTable } from './details';
import { differentialOf, flattened, keyElementsOf, shownTree, type Shown } from './elements';
import { obligationsText, typesText } from './phrases';
import { ElementRows } from './rows';

export type StructurePart =
  'key' | 'differential' | 'snapshot' | 'views' | 'bindings' | 'invariants' | 'details';

function contextText({ links }: Drawing, { type, expression }: ExtensionContext): Content {
  if (type === 'fhirpath') return [code(expression), dim(' (FHIRPath)')];
  if (type === 'extension') return [links.toCanonical(expression.split('#')[0]), dim(' (extension)')];
  const [, profile, root, rest] = /^(?:(.*)#)?([^.]*)(.*)$/s.exec(expression)!;
  return [profile ? links.toCanonical(profile) : links.toType(root), rest];
}

export function structureFacts(drawing: Drawing, json: JsonObject): Fact[] {
  const { links } = drawing;
  const {
    baseDefinition,
    context = [],
    contextInvariant = [],
    abstract,
  } = json as unknown as StructureDefinitionJson;
  const linked = (url: RegExp): Content =>
    separated(extensionTexts(json, url).map((each) => links.toCanonical(each)));
  return [
    ['Parent', baseDefinition && links.toCanonical(baseDefinition)],
    ['Abstract', abstract && 'Yes'],
    ['Imposes', linked(/-imposeProfile$/)],
    ['Complies With', linked(/-compliesWithProfile$/)],
    ['Contexts', separated(context.map((one) => contextText(drawing, one)))],
    ['Context Invariants', separated(contextInvariant.map(code))],
    ['Obligations', obligationsText(links, json)],
  ];
}

const VIEWS = [
  ['Key Elements', 'key'],
  ['Differential', 'differential'],
  ['Snapshot', 'snapshot'],
] as const;
/** With more elements, an editor gets only the view that it shows, and the details of that view's elements. */
const MOST_IN_ALL_VIEWS = 200;

export class StructureView {
  private readonly trees: Record<(typeof VIEWS)[number][1], Shown | undefined>;
  /** The one view that is drawn, where the others wait until they are asked for. */
  private readonly only?: (typeof VIEWS)[number];
  private readonly all: Shown[];
  private readonly detailed: Shown[];
  private readonly rows: ElementRows;

  private constructor(
    private readonly drawing: Drawing,
    root: Shown,
    definition: StructureDefinitionJson,
    private readonly unplaced: readonly ElementJson[],
    isWholePage: boolean,
  ) {
    const { marks, surroundings } = drawing;
    const marked = new Set([...marks.current, ...marks.findings.flatMap(({ rows }) => rows)]);
    // In a base resource or a type, every element is a key element.
    const isBase = definition.derivation !== 'constraint' && !definition.differential;
    const key = isBase ? root : keyElementsOf(root, marked);
    this.trees = {
      key,
      differential: definition.differential && differentialOf(root, marked),
      snapshot: root,
    };
    if (isWholePage && surroundings.isLive && flattened(root).length > MOST_IN_ALL_VIEWS)
      this.only = VIEWS.find(([label, name]) => label === marks.view && this.trees[name]) ?? VIEWS[0];
    this.all = flattened(this.only ? this.trees[this.only[1]]! : root);
    const keyIds = new Set(flattened(key).map(({ id }) => id));
    this.detailed = this.all.filter((one) => hasDetails(one, keyIds));
    const detailed = new Set(isWholePage ? this.detailed.map(({ id }) => id) : []);
    this.rows = new ElementRows(drawing, definition.baseDefinition, detailed);
  }

  /** Undefined where its elements cannot be read. */
  static of(
    drawing: Drawing,
    resource: StoredResource,
    json: JsonObject,
    isWholePage = true,
  ): StructureView | undefined {
    const structure = drawing.catalog.structures.of(resource);
    if (!structure) return undefined;
    const definition = json as unknown as StructureDefinitionJson;
    const root = shownTree(structure.root.element, definition, drawing.marks.unfolded);
    return new StructureView(drawing, root, definition, structure.unplaced, isWholePage);
  }

  part(name: StructurePart): Content {
    const { drawing, rows, trees, only } = this;
    switch (name) {
      case 'key':
      case 'snapshot':
        return rows.table(trees[name]!);
      case 'differential':
        return trees.differential && rows.table(trees.differential, true, this.unplacedRows());
      case 'views': {
        const waiting = h('p', 'dim', 'Drawing…');
        const views = VIEWS.map(([label, view]): Fact => [
          label,
          only && only[1] !== view ? trees[view] && waiting : this.part(view),
        ]);
        return tabs(drawing.nextGroup(), views);
      }
      case 'bindings':
        return bindingsTable(drawing, this.all);
      case 'invariants':
        return invariantsTable(this.all);
      case 'details':
        return elementDetails(drawing, this.detailed);
    }
  }

  summaries(): Content {
    return [
      section('Terminology Bindings', this.part('bindings')),
      // The Publisher's heading, to which pages link.
      section('Constraints', this.part('invariants')),
    ];
  }

  private unplacedRows(): Row[] {
    return this.unplaced.map((json) => ({
      key: idOf(json),
      cells: [
        idOf(json),
        '',
        (json.min !== undefined || json.max !== undefined) && `${json.min ?? ''}..${json.max ?? ''}`,
        typesText(this.drawing.links, json.type),
        [json.short, h('div', 'dim', 'The parent has no such element.')],
      ],
    }));
  }
}
