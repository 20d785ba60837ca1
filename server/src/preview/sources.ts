// The way between the rows of an item's page and its rules.
import type { BuiltResource } from '../compiler/core/built-resource';
import type { Element } from '../fhir/element';
import type { JsonPath } from '../fhir/json-path';
import type { Json } from '../fhir/resources';
import { land } from '../project/findings/landing';
import type { Model } from '../project/model';
import type { Declaration } from '../source/declaration';
import type { ExpandedRule } from '../source/expansion/expanded-rule';
import { shownAt, templatePlace, type Place, type Site } from '../source/places';
import type { Span } from '../syntax/tree';
import { keyOfPath } from './core/table';

/** Asking for the source of more values would hold up the typing. */
const MOST_VALUES = 20_000;

/** A rule, and the row that it is about. */
interface Tie {
  readonly key: string;
  readonly site: Site;
  readonly span: Span;
  /** A caret rule or a path says least about its row. */
  readonly isMinor?: boolean;
}

/** The rule's own text, and then each `insert` that brought it in. */
function placesOf({ site, span }: Pick<Tie, 'site' | 'span'>): Place[] {
  const { insert } = site;
  return insert
    ? [templatePlace(site, span), ...placesOf({ site: insert.site, span: insert.rule })]
    : [shownAt(site, span)];
}

function elementTies(model: Model, declaration: Declaration): Tie[] {
  const { rules, mentions, root } = model.recordOf(declaration);
  // A rule set's words are shared by all its inserts, so a word names an element only together with its site.
  const named = new Map<Site, Map<Span, Element>>();
  for (const mention of mentions)
    if ((mention.kind === 'element' || mention.kind === 'slice') && mention.element)
      named.set(
        mention.site,
        (named.get(mention.site) ?? new Map<Span, Element>()).set(mention.word, mention.element),
      );
  const elementAt = (steps: ExpandedRule['steps']): Element | undefined =>
    steps
      .flatMap(({ segment, site }) =>
        [segment.name, ...segment.brackets].map((word) => named.get(site)?.get(word)),
      )
      .findLast(Boolean);
  return rules.flatMap(({ rule, site, steps, hasPath }): Tie[] => {
    if (rule.kind === 'insert' || (rule.kind === 'caret' && !hasPath)) return [];
    const tie = (element: Element | undefined, span: Span = rule): Tie[] =>
      element
        ? [{ key: element.id, site, span, isMinor: rule.kind === 'caret' || rule.kind === 'path' }]
        : [];
    const slices =
      rule.kind === 'contains'
        ? rule.items.flatMap((item) => tie(item.name && named.get(site)?.get(item.name), item))
        : [];
    const others =
      rule.kind === 'flag'
        ? rule.morePaths.flatMap(({ segments }) =>
            tie(elementAt(segments.map((segment) => ({ segment, site })))),
          )
        : [];
    return [...tie(elementAt(steps) ?? root), ...slices, ...others];
  });
}

function valueTies(built: BuiltResource): Tie[] {
  const ties: Tie[] = [];
  let count = 0;
  const visit = (value: Json | undefined, path: JsonPath): void => {
    if (++count > MOST_VALUES) return;
    const source = path.length > 0 ? built.sourceOf(path) : undefined;
    const isLeaf = typeof value !== 'object' || value === null || source?.kind === 'inline';
    if (isLeaf && source && source.kind !== 'implied')
      ties.push({ key: keyOfPath(path), site: source.site, span: source.span });
    if (isLeaf) return;
    for (const [key, part] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (count > MOST_VALUES) break;
      visit(part, [...path, key]);
    }
  };
  visit(built.json, []);
  return ties;
}

const isStructure = ({ kind }: Declaration): boolean =>
  ['Profile', 'Extension', 'Logical', 'Resource'].includes(kind);

export class Sources {
  private known?: Tie[];

  constructor(
    private readonly model: Model,
    private readonly declaration: Declaration,
  ) {}

  /** The keys of the rows that the statement round a place is about. */
  rowsAt({ run, start }: Pick<Place, 'run' | 'start'>): string[] {
    const holds = (span: Span): boolean => span.start <= start && start <= span.end;
    const statement = run.rules.find(holds) ?? run.metadata.find(holds);
    if (!statement) return [];
    const isInside = (place: Place): boolean =>
      place.run === run && statement.start <= place.start && place.start < statement.end;
    const ties = this.ties.filter((tie) => placesOf(tie).some(isInside));
    // One slice of a `contains` rule is meant, where the place is in its name.
    const exact = ties.filter(
      ({ site, span }) =>
        !site.insert && isStructure(this.declaration) && span.start > statement.start && holds(span),
    );
    return [...new Set((exact.length > 0 ? exact : ties).map(({ key }) => key))];
  }

  /** The rule that says most about a row. Undefined where the item has none for it. */
  ruleOf(key: string): Place | undefined {
    if (key.startsWith('/')) {
      const path = key
        .split('/')
        .slice(1)
        .map((step) => (/^\d+$/.test(step) ? Number(step) : step));
      const source = land(this.model, this.declaration, path)?.source;
      return source && placesOf(source)[0];
    }
    const own = this.ties.filter((tie) => tie.key === key);
    const tie = own.find(({ isMinor }) => !isMinor) ?? own[0];
    return tie && placesOf(tie)[0];
  }

  /** The first rule about anything below a row. */
  ruleBelow(key: string): Place | undefined {
    const tie = this.ties.find((one) => one.key.startsWith(`${key}.`) || one.key.startsWith(`${key}:`));
    return tie && placesOf(tie)[0];
  }

  private get ties(): Tie[] {
    const { model, declaration } = this;
    if (isStructure(declaration)) return (this.known ??= elementTies(model, declaration));
    const built = model.resourceOf(declaration);
    return (this.known ??= built ? valueTies(built) : []);
  }
}
