// What the configuration says about the site, with the spans of what it names.
import type { Span } from '../config/configuration';
import { parseYaml, type YamlValue } from '../config/yaml';
import { withoutEnding } from './site-files';

/** A key or a value. The span leaves its quotes out. */
export interface Written extends Span {
  readonly text: string;
}

export interface ListedPage {
  /** The key, such as `usage.md`. */
  readonly key: Written;
  readonly address: string;
  /** The `name` that R5 and later give the page. */
  readonly otherAddress?: string;
  /** The name of the file that the template includes. A generated page has none. */
  readonly source?: string;
  readonly title?: string;
  /** 0 for a page at the top of the list. */
  readonly depth: number;
}

export interface MenuEntry {
  readonly label: string;
  readonly link?: Written;
  readonly entries: readonly MenuEntry[];
}

export interface Group {
  readonly id: string;
  readonly name: string;
  readonly members: readonly Written[];
}

const PAGE_PROPERTY = /^(title|generation|name|source(Url|String|Markdown)|extension|modifierExtension)$/;
/** YAML's aliases can make a list hold itself, or double at each level. */
const [DEEPEST, MOST_ENTRIES] = [20, 20_000];

export class SiteConfig {
  readonly root: YamlValue;
  /** It is not valid YAML, so what it seems to lack proves nothing. */
  readonly isBroken: boolean;
  /** In the order of the list. Empty where SUSHI takes all the files of the page folders. */
  readonly pages: ListedPage[] = [];
  readonly menu: readonly MenuEntry[];
  readonly groups: readonly Group[];
  private entriesLeft = MOST_ENTRIES;

  constructor(readonly text: string) {
    const { root, problems } = parseYaml(text);
    this.root = root;
    this.isBroken = problems.some(({ severity }) => severity === 'error');
    this.addPages(root.get('pages'), 0);
    this.menu = this.menuIn(root.get('menu'), 0);
    this.groups = root
      .get('groups')
      .members()
      .map(({ key: { text: id = '' }, value }) => ({
        id,
        name: value.get('name').text ?? id,
        members: this.all(value.get('resources')),
      }));
  }

  get isFshOnly(): boolean {
    return Boolean(this.root.get('FSHOnly').scalar);
  }

  get id(): string | undefined {
    return this.root.get('id').text;
  }

  parameter(name: string): Written[] {
    return this.all(this.root.get('parameters').get(name));
  }

  /** A scalar. Where escapes or folding make its text differ from what is written, the span is the whole scalar. */
  written({ text, span }: YamlValue): Written | undefined {
    if (text === undefined) return undefined;
    const at = this.text.slice(span.start, span.end).indexOf(text);
    return at < 0 ? { text, ...span } : { text, start: span.start + at, end: span.start + at + text.length };
  }

  /** The scalars of a list, or the one scalar. */
  all(value: YamlValue): Written[] {
    return value.items().flatMap((item) => this.written(item) ?? []);
  }

  private addPages(map: YamlValue, depth: number): void {
    for (const { key: name, value } of depth < DEEPEST ? map.members() : []) {
      const key = this.written(name);
      if (!key || (depth > 0 && PAGE_PROPERTY.test(key.text)) || this.entriesLeft-- <= 0) continue;
      const stem = withoutEnding(key.text);
      const generation =
        value.get('generation').text?.replace(/^#/, '') ?? (key.text.endsWith('.md') ? 'markdown' : 'html');
      const isInline = ['sourceString', 'sourceMarkdown', 'sourceUrl'].some(
        (each) => !value.get(each).isAbsent,
      );
      const ending = isInline ? undefined : { markdown: '.md', html: '.xml' }[generation];
      this.pages.push({
        ...{ key, depth, address: `${stem}.html`, otherAddress: value.get('name').text },
        source: typeof ending === 'string' ? stem + ending : undefined,
        title: value.get('title').text,
      });
      this.addPages(value, depth + 1);
    }
  }

  private menuIn(map: YamlValue, depth: number): MenuEntry[] {
    return (depth < DEEPEST ? map.members() : []).flatMap(({ key, value }) => {
      if (this.entriesLeft-- <= 0) return [];
      const whole = this.written(value);
      const skipped = /^((new-tab|external) )*/.exec(whole?.text ?? '')![0].length;
      const link = whole && { ...whole, text: whole.text.slice(skipped), start: whole.start + skipped };
      return { label: key.text ?? '', link, entries: this.menuIn(value, depth + 1) };
    });
  }
}
