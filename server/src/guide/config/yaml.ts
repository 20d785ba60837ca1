import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  visit,
  type Alias,
  type Document,
  type Node,
  type YAMLError,
} from 'yaml';
import { configProblem, FILE_START, type ConfigProblem, type Span } from './configuration';
import { parseLeniently } from './lenient-yaml';

/** In the indent, or right after the key's colon. */
const ODD_SPACE = /^(?:[^:#\r\n]*:| *)(?! )\p{Zs}/u;

/** A value in the configuration, with aliases resolved. An absent value answers every question with nothing. */
export class YamlValue {
  readonly span: Span;
  private readonly node: Node | undefined;

  constructor(
    written: unknown,
    private readonly document: Document,
  ) {
    const range = isNode(written) ? written.range : undefined;
    this.span = range ? { start: range[0], end: range[1] } : FILE_START;
    this.node = isAlias(written) ? written.resolve(document) : isNode(written) ? written : undefined;
  }

  get isAbsent(): boolean {
    return !this.node || this.scalar === null;
  }

  get isMap(): boolean {
    return isMap(this.node);
  }

  get isList(): boolean {
    return isSeq(this.node);
  }

  get scalar(): unknown {
    return isScalar(this.node) ? this.node.value : undefined;
  }

  /** A scalar as SUSHI reads it: the number 1.0 is "1". */
  get text(): string | undefined {
    return this.scalar === undefined || this.scalar === null ? undefined : String(this.scalar);
  }

  /** A scalar as the author wrote it: the number 1.0 is "1.0". */
  get source(): string | undefined {
    return isScalar(this.node) ? this.node.source : undefined;
  }

  /** A list's items, or else the value itself. */
  items(): YamlValue[] {
    if (isSeq(this.node)) return this.node.items.map((item) => new YamlValue(item, this.document));
    return this.isAbsent ? [] : [this];
  }

  members(): { key: YamlValue; value: YamlValue }[] {
    if (!isMap(this.node)) return [];
    return this.node.items.map(({ key, value }) => ({
      key: new YamlValue(key, this.document),
      value: new YamlValue(value, this.document),
    }));
  }

  /** Undefined where its aliases would multiply without bounds. */
  toJson(): unknown {
    try {
      return this.node?.toJS(this.document);
    } catch {
      return undefined;
    }
  }

  keyOf(name: string): YamlValue | undefined {
    return this.members().find(({ key }) => key.text === name)?.key;
  }

  get(name: string): YamlValue {
    return new YamlValue(isMap(this.node) ? this.node.get(name, true) : undefined, this.document);
  }
}

export function parseYaml(text: string): { root: YamlValue; problems: ConfigProblem[] } {
  const { document, warnings } = parseLeniently(text);
  // The errors after the first mostly follow from it.
  const [error] = document.errors;
  const root = new YamlValue(document.contents, document);
  const fault = error ? syntaxProblem(error, text) : aliasProblem(document);
  return { root, problems: fault ? [fault] : warnings };
}

/** An alias may name no anchor, stand inside its own anchor, or multiply beyond any use. */
function aliasProblem(document: Document): ConfigProblem | undefined {
  const aliases: Alias[] = [];
  visit(document, { Alias: (_key, alias) => void aliases.push(alias) });
  try {
    if (aliases.length > 0) JSON.stringify(document.toJS());
    return undefined;
  } catch {
    const lost = aliases.find((alias) => !alias.resolve(document));
    const message = lost
      ? `YAML reads *${lost.source} as an alias, and no anchor above has that name. Put a value that starts with "*" in quotes.`
      : 'The aliases in this file repeat a value without end, or too often. Write the values out.';
    return configProblem('config-syntax', new YamlValue(lost ?? aliases[0], document).span, message);
  }
}

function syntaxProblem({ pos, message }: YAMLError, text: string): ConfigProblem {
  const start = Math.min(pos[0], text.length);
  const end = Math.min(pos[1], start + text.slice(start).search(/[\r\n]|$/));
  const lineStart = Math.max(text.lastIndexOf('\n', start), text.lastIndexOf('\r', start)) + 1;
  const odd = ODD_SPACE.exec(text.slice(lineStart));
  if (odd) {
    const at = { start: lineStart + odd[0].length - 1, end: lineStart + odd[0].length };
    const cause =
      'This is not valid YAML: what looks like a space here is another character, as text from a web page often has.';
    return configProblem('config-syntax', at, cause, {
      title: 'Change to a plain space',
      edits: [{ ...at, text: ' ' }],
    });
  }
  return configProblem('config-syntax', { start, end }, `This is not valid YAML: ${message}.`);
}
