import type { TextDocument } from 'vscode-languageserver-textdocument';
import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver-types';
import { blocksOf, contentEnd, type Block } from '../../syntax/blocks';
import type { Item, ItemKind, Span, SyntaxTree } from '../../syntax/tree';

/** An editor's outline stalls on the concepts of a large code system. */
export const MOST_CHILDREN = 2000;

export const ITEM_SYMBOL_KINDS: Readonly<Record<ItemKind, SymbolKind>> = {
  Alias: SymbolKind.Constant,
  Profile: SymbolKind.Class,
  Extension: SymbolKind.Interface,
  Logical: SymbolKind.Struct,
  Resource: SymbolKind.Struct,
  Instance: SymbolKind.Object,
  Invariant: SymbolKind.Boolean,
  ValueSet: SymbolKind.Array,
  CodeSystem: SymbolKind.Enum,
  RuleSet: SymbolKind.Function,
  Mapping: SymbolKind.Namespace,
};

/** The items, with their slices, new elements and concepts, nested as they are indented. */
export function outline(tree: SyntaxTree, document: TextDocument): DocumentSymbol[] {
  const symbols: DocumentSymbol[] = [];
  let offset = 0;
  for (const item of tree.items) {
    if (item.kind !== 'Preamble') symbols.push(new ItemOutline(item, offset, document).symbol(item.kind));
    offset += item.length;
  }
  return symbols;
}

function detailOf(item: Item, kind: ItemKind): string {
  if (item.aliasValue) return item.aliasValue.text;
  if (item.parameters) return `${kind}(${item.parameters.map(({ text }) => text).join(', ')})`;
  const base = item.runs[0].metadata.find(({ keyword }) =>
    ['Parent', 'InstanceOf', 'Source'].includes(keyword),
  );
  return base?.name ? `${kind} of ${base.name.text}` : kind;
}

class ItemOutline {
  private room = MOST_CHILDREN;
  private text = '';

  constructor(
    private readonly item: Item,
    /** Where the current run starts. */
    private offset: number,
    private readonly document: TextDocument,
  ) {}

  symbol(kind: ItemKind): DocumentSymbol {
    const { item } = this;
    const whole = { start: 0, end: contentEnd(item) };
    const symbol = this.create(
      item.name?.text ?? `${kind}:`,
      detailOf(item, kind),
      ITEM_SYMBOL_KINDS[kind],
      whole,
      item.name ?? item.header,
    );
    const children: DocumentSymbol[] = [];
    for (const run of item.runs) {
      if (this.room < 0) break;
      this.text = run.text;
      // Only an instance has blocks that cross runs, and it has no members.
      children.push(...this.symbolsIn(blocksOf([run])));
      this.offset += run.text.length;
    }
    const detail = this.room < 0 ? `${symbol.detail} (the first ${MOST_CHILDREN} entries)` : symbol.detail;
    return { ...symbol, detail, children };
  }

  private create(
    name: string,
    detail: string,
    kind: SymbolKind,
    whole: Span,
    selected: Span,
  ): DocumentSymbol {
    const rangeOf = ({ start, end }: Span): DocumentSymbol['range'] => ({
      start: this.document.positionAt(this.offset + start),
      end: this.document.positionAt(this.offset + end),
    });
    // Editors refuse a symbol whose name is blank.
    return {
      name: name.trim() || '?',
      detail,
      kind,
      range: rangeOf(whole),
      selectionRange: rangeOf(selected),
    };
  }

  private written(...spans: (Span | undefined)[]): string {
    return spans.flatMap((span) => (span ? [this.text.slice(span.start, span.end)] : [])).join(' ');
  }

  private symbolsIn(blocks: readonly Block[]): DocumentSymbol[] {
    return blocks.flatMap((block) => {
      if (this.room < 0) return [];
      const own = this.memberAt(block);
      if (!own) return [...this.slicesAt(block), ...this.symbolsIn(block.children)];
      return --this.room < 0 ? [] : [{ ...own, children: this.symbolsIn(block.children) }];
    });
  }

  private memberAt(block: Block): DocumentSymbol | undefined {
    const { rule } = block;
    if (rule.kind === 'addElement' && rule.path && rule.short) {
      const types = rule.contentReference?.text ?? rule.types.map((type) => this.written(type)).join(' or ');
      return this.create(
        rule.path.text,
        `${this.written(rule.cardinality)} ${types}`,
        SymbolKind.Field,
        block,
        rule.path,
      );
    }
    if (rule.kind !== 'concept' || this.item.kind === 'ValueSet') return undefined;
    const name = rule.codes.map((code) => this.written(code)).join(' ');
    return this.create(
      name,
      rule.display?.value ?? '',
      SymbolKind.EnumMember,
      block,
      rule.codes[rule.codes.length - 1],
    );
  }

  private slicesAt({ rule }: Block): DocumentSymbol[] {
    if (rule.kind !== 'contains') return [];
    return rule.items.flatMap((slice) => {
      if (!slice.name || --this.room < 0) return [];
      const name = `${rule.path?.text ?? ''}[${slice.name.text}]`;
      return [
        this.create(
          name,
          this.written(slice.cardinality, slice.extension),
          SymbolKind.Property,
          slice,
          slice.name,
        ),
      ];
    });
  }
}
