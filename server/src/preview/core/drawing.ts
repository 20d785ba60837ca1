// What the parts of one page are given.
import type { Summary } from '../../fhir/library';
import type { Site } from '../../guide/site/site';
import type { Model } from '../../project/model';
import { oncePer } from '../../wording/name-index';
import { catalogOf, type Catalog } from './catalog';
import { Links } from './links';

/** What a page needs from the layers above. It serves one request or one site, so the guide does not change under it. */
export interface Surroundings {
  readonly model: Model;
  /** Absent where there is no sushi-config.yaml. */
  readonly site?: Site;
  /** The page is in an editor, which can draw a package's page and unfold an element. */
  readonly isLive: boolean;
  /** The web address of a package's definition. */
  publishedPage(summary: Summary): string | undefined;
  /** What the `src` of an image is, by the name that its file has in the site. */
  imageSource(name: string): string | undefined;
}

export interface Finding {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** Where it is in the item's file, from 0. */
  readonly line: number;
  /** The keys of the rows that it is about. */
  readonly rows: readonly string[];
}

/** What the editor adds to a page. A row's key is an element's id, or a path in the JSON such as `/name/0`. */
export interface Marks {
  readonly findings: readonly Finding[];
  /** The rows of the rule at the cursor. */
  readonly current: readonly string[];
  /** The elements whose children the reader has asked for. */
  readonly unfolded: ReadonlySet<string>;
  /** The label of the view that the reader has chosen for structures. */
  readonly view?: string;
}

export const NO_MARKS: Marks = { findings: [], current: [], unfolded: new Set() };

const linksOf = oncePer(
  (surroundings: Surroundings) => new Links(catalogOf(surroundings.model), surroundings),
);

export class Drawing {
  readonly model: Model;
  readonly catalog: Catalog;
  readonly links: Links;
  /** Sentences on what the page lacks, for its status bar. */
  readonly notices = new Set<string>();
  private groups = 0;

  constructor(
    readonly surroundings: Surroundings,
    readonly marks: Marks = NO_MARKS,
  ) {
    this.model = surroundings.model;
    this.catalog = catalogOf(this.model);
    this.links = linksOf(surroundings);
  }

  /** A name that no other group of tabs on the page has. */
  nextGroup(): string {
    return `tabs${++this.groups}`;
  }
}
