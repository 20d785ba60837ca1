import type { Item, ItemKind, Metadata, MetadataKeyword } from '../syntax/tree';
import { Signal } from '../incremental/memo';
import type { Place } from './places';

/** An item of the project. It is the same object through edits, for as long as its kind and name stay. */
export class Declaration {
  readonly kind: ItemKind | 'Preamble';
  /** Empty while the author has not written one. */
  readonly name: string;
  /** Its position among the file's items. */
  order = 0;
  private readonly signal = new Signal();

  constructor(
    readonly uri: string,
    private current: Item,
  ) {
    this.kind = current.kind;
    this.name = current.name?.text ?? '';
  }

  get item(): Item {
    this.signal.track();
    return this.current;
  }

  set item(item: Item) {
    if (item === this.current) return;
    this.current = item;
    this.signal.notify();
  }

  get namePlace(): Place {
    const { name, header, runs } = this.item;
    const { start, end } = name ?? header;
    return { run: runs[0], start, end };
  }

  get fileName(): string {
    return fileNameOf(this.uri);
  }

  /** The first statement with this keyword. */
  metadata(keyword: MetadataKeyword): Metadata | undefined {
    return this.item.runs[0].metadata.find((statement) => statement.keyword === keyword);
  }
}

/** The order in which SUSHI meets items, which decides the winner among namesakes. */
export function inReadingOrder(a: Declaration, b: Declaration): number {
  return a.uri === b.uri ? a.order - b.order : a.uri < b.uri ? -1 : 1;
}

export function fileNameOf(uri: string): string {
  const name = uri.slice(uri.lastIndexOf('/') + 1);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
